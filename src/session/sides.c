#include "session/sides.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "read/pairs.h"

const Plan *sides_hand_plan(const Session *session)
{
    return session_plan(session, plan_key(SESSION_BY_HAND, 0, 0, 0));
}

Contender side_contender(const Side *side)
{
    if (strcmp(side->name, SESSION_BY_HAND) == 0)
        return (Contender){SESSION_BY_HAND, "the reservation that you edited", CONTENDER_PLANNER,
                           NULL, NULL};
    return contender_find(side->name);
}

void sides_settle(Session *session)
{
    for (int i = 0; i < 2; i++) {
        Side *side = &session->place.sides[i];
        bool lost = strcmp(side->name, SESSION_BY_HAND) == 0 && !sides_hand_plan(session);
        if (i == 1 && !*side->name)
            session->place.focus = 1;
        if (!side_contender(side).name || lost)
            *side = (Side){"uniform", i == 0 ? 1 : session->k > 1 ? session->k : 2, 0};
        side->k = side->k > 0 ? side->k : session->k;
    }
}

void side_choose(Session *session, int side, const char *name, int k)
{
    Side chosen = {.k = k};
    snprintf(chosen.name, sizeof chosen.name, "%s", name);
    session->place.sides[side] = chosen;
    session->place.focus = side;
    session_touch(session);
}

void sides_set_k(Session *session, int k)
{
    session->k = session->place.sides[session->place.focus].k = k;
    session_touch(session);
}

SideLabel side_label(const Side *side)
{
    Contender contender = side_contender(side);
    SideLabel label;
    int used = snprintf(label.text, sizeof label.text, "%s", side->name);
    if (contender_uses_k(&contender))
        used += snprintf(label.text + used, sizeof label.text - used, " k=%d", side->k);
    if (side->draw > 0)
        snprintf(label.text + used, sizeof label.text - used, " #%d", side->draw);
    return label;
}

static bool read_machines(const Roster *roster, const char *names, int *machines, int *count,
                          Error *error)
{
    for (*count = 0; *(names += strspn(names, ", ")); ++*count) {
        Name name;
        int length = (int)strcspn(names, ",");
        while (names[length - 1] == ' ')
            length--;
        snprintf(name.text, sizeof name.text, "%.*s", length, names);
        /* Spaces may part names too, where no machine has such a name. */
        if (roster_find(roster, name.text) < 0)
            name.text[strcspn(name.text, " ")] = '\0';
        if (*count == LIMIT_K)
            return FAIL(error, "a job has at most %d machines", LIMIT_K);
        if (!pairs_find(roster, name.text, &machines[*count], error))
            return false;
        names += strlen(name.text);
    }
    return *count > 0 || FAIL(error, "a job needs at least one machine");
}

static bool replace_job(Reservation *edited, const Plan *plan, int job, const int *machines,
                        int count, Error *error)
{
    const Reservation *old = &plan->reservation;
    int *widths = NEW(int, old->job_count, error);
    for (int i = 0; widths && i < old->job_count; i++)
        widths[i] = i == job ? count : old->counts[i];
    bool ok = widths && reservation_init_widths(edited, plan->instance, widths, error);
    for (int i = 0; ok && i < old->job_count; i++)
        for (int slot = 0; slot < widths[i]; slot++)
            reservation_add(edited, i, (i == job ? machines : reservation_of(old, i))[slot]);
    free(widths);
    return ok;
}

bool sides_edit_job(Session *session, const Plan *plan, int job, const char *names, Error *error)
{
    int machines[LIMIT_K];
    int count;
    Reservation edited;
    if (plan->reservation.all)
        return FAIL(error, "a reservation of every machine cannot be edited");
    if (!read_machines(&session->instance->machines, names, machines, &count, error) ||
        !replace_job(&edited, plan, job, machines, count, error))
        return false;
    const Plan *by_hand = plan_from_reservation(session->instance, &edited, error);
    bool ok = by_hand && session_keep_plan(session, plan_key(SESSION_BY_HAND, 0, 0, 0), by_hand,
                                           session->instance, error);
    plan_release(by_hand);
    if (ok)
        side_choose(session, session->place.focus, SESSION_BY_HAND, session->k);
    return ok;
}
