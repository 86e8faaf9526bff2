#include "session/sides.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum {
    PLANNED_JOBS = 2000, /* beyond, planning is too long a wait for a first screen */
};

const Plan *sides_hand_plan(const Session *session)
{
    return session_plan(session, plan_key(SESSION_BY_HAND, 0, 0, 0));
}

const Plan *side_own_plan(const Session *session, const Side *side)
{
    return session_plan(session,
                        plan_key(contender_find(side->name).name ? BY_HAND : side->name, 0, 0, 0));
}

const char *sides_own_name_at(const Session *session, int index)
{
    for (int i = session->plan_count - 1; i >= 0; i--) {
        const KeptPlan *kept = &session->plans[i];
        const char *name = kept->key.planner;
        if (session_is_current(session, kept->instance) && !contender_find(name).name &&
            strcmp(name, BY_HAND) != 0 && index-- == 0)
            return name;
    }
    return NULL;
}

OwnRows sides_own_rows(const Session *session)
{
    OwnRows own = {0};
    for (const char *name;
         own.count < MOST_OWN && (name = sides_own_name_at(session, own.count));) {
        OwnRow *row = &own.rows[own.count++];
        text_copy(row->name, sizeof row->name, name);
        row->plan = plan_retain(session_plan(session, plan_key(name, 0, 0, 0)));
    }
    return own;
}

Contender side_contender(const Side *side)
{
    Contender contender = contender_find(side->name);
    return contender.name || !*side->name ? contender : contender_own(side->name);
}

static Side opening_side(const Instance *instance, int k, int index)
{
    int several = k > 1 ? k : 2;
    /* Random choices are the point among equal machines; they ignore speeds, which a plan heeds. */
    bool planned = !instance_has_equal_speeds(instance) && instance->jobs.count <= PLANNED_JOBS;
    if (!instance_has_limits(instance))
        return planned ? (Side){"optimize", index == 0 ? 1 : several, 0}
                       : (Side){"uniform", index == 0 ? 1 : several, 0};
    Side side = {"optimize", several, 0};
    if (index == 0)
        text_copy(side.name, sizeof side.name,
                  instance->all_have_slots && contender_find("replicate").name ? "replicate"
                                                                               : "uniform");
    return side;
}

void sides_follow(Session *session, const Instance *old)
{
    const Instance *instance = session->instance;
    int before = session->k;
    if (instance->all_have_slots != old->all_have_slots || instance_lifts_k(old, before))
        session->k = instance->default_k;
    for (int i = 0; i < 2; i++) {
        Side *side = &session->place.sides[i];
        Side opening = opening_side(old, before, i);
        if (strcmp(side->name, opening.name) == 0 && side->k == opening.k &&
            (instance_has_limits(old) || instance_has_limits(instance)))
            *side = opening_side(instance, session->k, i);
        else if (side->k == before || instance_lifts_k(old, side->k))
            side->k = session->k;
    }
}

/* The families that were made to show a gap open on its two sides. */
static void open_on_gap(Session *session)
{
    static const struct {
        const char *family;
        const char *view;
        Side sides[2];
    } gaps[] = {
        {"reserve-wins", "duel", {{"exact-policy", 2, 0}, {"optimize", 2, 0}}},
        {"adapt-wins", "duel", {{"exact-policy", 2, 0}, {"optimize", 2, 0}}},
        {"hunted-gap", "duel", {{"exact-policy", 1, 0}, {"optimize", 1, 0}}},
        {"hunted-price", "bins", {{"omniscient", 2, 0}, {"optimize", 2, 0}}},
    };
    Place *place = &session->place;
    for (int i = 0; i < COUNT_OF(gaps); i++) {
        if (strcmp(session->family, gaps[i].family) != 0)
            continue;
        memcpy(place->sides, gaps[i].sides, sizeof place->sides);
        text_copy(place->view, sizeof place->view, gaps[i].view);
        place->focus = 1;
    }
}

void sides_settle(Session *session)
{
    if (!*session->place.sides[0].name && !*session->place.sides[1].name && !*session->place.lesson)
        open_on_gap(session);
    for (int i = 0; i < 2; i++) {
        Side *side = &session->place.sides[i];
        Contender contender = side_contender(side);
        bool lost = contender_is_by_hand(&contender) && !side_own_plan(session, side);
        if (i == 1 && !*side->name)
            session->place.focus = !instance_has_limits(session->instance);
        if (!contender.name || contender.k || lost)
            *side = opening_side(session->instance, session->k, i);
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

SideLabel side_label(const Side *side, const Instance *instance)
{
    Contender contender = side_contender(side);
    SideLabel label;
    const char *plan = strstr(side->name, ":on=");
    int used = plan && contender.name ? snprintf(label.text, sizeof label.text, "%s on %s",
                                                 contender.name, plan + strlen(":on="))
                                      : snprintf(label.text, sizeof label.text, "%s", side->name);
    if (contender_uses_k(&contender) && !instance_lifts_k(instance, side->k))
        used += snprintf(label.text + used, sizeof label.text - used, " k=%d", side->k);
    if (side->draw > 0)
        snprintf(label.text + used, sizeof label.text - used, " #%d", side->draw);
    return label;
}
