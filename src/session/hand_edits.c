#include "session/hand_edits.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/filling.h"
#include "read/pairs.h"

enum {
    /* Each version holds a whole plan, so large instances keep fewer: about this many jobs. */
    UNDONE_JOBS = 8 * 1000 * 1000,
};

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
    return true;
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

static void release_version(const HandVersion *version)
{
    plan_release(version->hand);
    plan_release(version->origin);
}

void hand_edits_free(HandEdits *edits)
{
    for (int i = 0; i < edits->count; i++)
        release_version(&edits->versions[i]);
    release_version(&edits->now);
    instance_release(edits->instance);
    *edits = (HandEdits){0};
}

const Plan *hand_edit_origin(const HandEdits *edits, const Plan *plan)
{
    return plan == edits->now.hand ? edits->now.origin : NULL;
}

/* NULL leaves the session without one. */
static bool keep_hand_plan(Session *session, const Plan *plan, Error *error)
{
    if (plan)
        return session_keep_plan(session, plan_key(SESSION_BY_HAND, 0, 0, 0), plan,
                                 session->instance, error);
    const Plan *old = sides_hand_plan(session);
    for (int i = session->plan_count - 1; i >= 0; i--) {
        KeptPlan *kept = &session->plans[i];
        if (kept->plan != old)
            continue;
        plan_release(kept->plan);
        instance_release(kept->instance);
        memmove(kept, kept + 1, (--session->plan_count - i) * sizeof *kept);
    }
    return true;
}

/* Makes `version` the present, and leaves in it the way back. */
static bool exchange(HandEdits *edits, Session *session, HandVersion *version, Error *error)
{
    Place *place = &session->place;
    HandVersion back = {
        place->sides[version->focus],          version->focus, version->job,
        plan_retain(sides_hand_plan(session)), NULL,           edits->now.origin_label};
    if (!keep_hand_plan(session, version->hand, error)) {
        release_version(&back);
        return false;
    }
    back.origin = plan_retain(hand_edit_origin(edits, back.hand));
    place->sides[version->focus] = version->side;
    place->focus = version->focus;
    place->job = version->job;
    place->machine = -1;
    release_version(&edits->now);
    edits->now = *version;
    *version = back;
    session_touch(session);
    return true;
}

static void remember(HandEdits *edits, HandVersion version)
{
    while (edits->count > edits->done)
        release_version(&edits->versions[--edits->count]);
    if (edits->count == SESSION_UNDO ||
        (int64_t)edits->count * edits->instance->jobs.count > UNDONE_JOBS) {
        release_version(&edits->versions[0]);
        memmove(edits->versions, edits->versions + 1, --edits->count * sizeof version);
    }
    edits->versions[edits->count++] = version;
    edits->done = edits->count;
}

static bool is_for(const HandEdits *edits, const Session *session)
{
    return edits->instance && session_is_current(session, edits->instance);
}

/* Takes the reservation. */
static bool adopt(HandEdits *edits, Session *session, const Plan *plan, int job,
                  Reservation *edited, Error *error)
{
    if (!is_for(edits, session)) {
        hand_edits_free(edits);
        edits->instance = instance_retain(session->instance);
    }
    const Side *side = &session->place.sides[session->place.focus];
    const Plan *origin = hand_edit_origin(edits, plan);
    HandVersion version = {{SESSION_BY_HAND, side->k, 0},
                           session->place.focus,
                           job,
                           plan_from_reservation(session->instance, edited, error),
                           plan_retain(origin ? origin : plan),
                           origin ? edits->now.origin_label : side_label(side, session->instance)};
    if (!version.hand || !exchange(edits, session, &version, error)) {
        release_version(&version);
        return false;
    }
    remember(edits, version);
    return true;
}

static bool edit_job(HandEdits *edits, Session *session, const Plan *plan, int job,
                     const int *machines, int count, Error *error)
{
    Reservation edited;
    if (count == 0)
        return FAIL(error, "a job needs at least one machine");
    for (int i = 0; i < count; i++)
        if (!reservation_allows(&plan->reservation, job, machines[i]) &&
            !reservation_admits(&plan->reservation, session->instance, job, machines[i], error))
            return false;
    return replace_job(&edited, plan, job, machines, count, error) &&
           adopt(edits, session, plan, job, &edited, error);
}

static bool check_editable(const Plan *plan, Error *error)
{
    return !plan->reservation.unreserved ||
           FAIL(error, "a reservation of every machine cannot be edited");
}

bool hand_edit_names(HandEdits *edits, Session *session, const Plan *plan, int job,
                     const char *names, Error *error)
{
    int machines[LIMIT_K];
    int count;
    return check_editable(plan, error) &&
           read_machines(&session->instance->machines, names, machines, &count, error) &&
           edit_job(edits, session, plan, job, machines, count, error);
}

bool hand_edit_toggle(HandEdits *edits, Session *session, const Plan *plan, int job, int machine,
                      Error *error)
{
    const Reservation *old = &plan->reservation;
    int machines[LIMIT_K];
    int count = 0;
    if (!check_editable(plan, error))
        return false;
    bool adds = !reservation_allows(old, job, machine);
    if (old->counts[job] + (adds ? 1 : -1) > LIMIT_K)
        return FAIL(error, "a job has at most %d machines", LIMIT_K);
    for (int i = 0; i < old->counts[job]; i++)
        if (reservation_of(old, job)[i] != machine)
            machines[count++] = reservation_of(old, job)[i];
    if (adds)
        machines[count++] = machine;
    return edit_job(edits, session, plan, job, machines, count, error);
}

bool hand_edit_copy(HandEdits *edits, Session *session, const Plan *plan, NewCopy copy,
                    Error *error)
{
    Reservation edited;
    return check_editable(plan, error) &&
           copy_make(&edited, session->instance, &plan->reservation, copy, error) &&
           adopt(edits, session, plan, copy.job, &edited, error);
}

bool hand_edit_undo(HandEdits *edits, Session *session, Error *error)
{
    if (!is_for(edits, session) || edits->done == 0)
        return FAIL(error, "there is no edit to undo");
    bool ok = exchange(edits, session, &edits->versions[edits->done - 1], error);
    edits->done -= ok;
    return ok;
}

bool hand_edit_redo(HandEdits *edits, Session *session, Error *error)
{
    if (!is_for(edits, session) || edits->done == edits->count)
        return FAIL(error, "there is no edit to redo");
    bool ok = exchange(edits, session, &edits->versions[edits->done], error);
    edits->done += ok;
    return ok;
}
