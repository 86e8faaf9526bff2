#include "session/session.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    USUAL_SAMPLES = 1000,
    /* Large instances keep fewer plans: about this many jobs over all of them. */
    PLANNED_JOBS = 8 * 1000 * 1000,
};

Session *session_new(const Instance *instance, const char *family, Error *error)
{
    static _Atomic int64_t identities;
    Session *session = NEW(Session, 1, error);
    if (!session)
        return NULL;
    session->name = memory_string("", error);
    session->note = memory_string("", error);
    session->family = memory_string(family ? family : "", error);
    session->instance = instance_retain(instance);
    session->seed = 1;
    session->k = instance->default_k;
    session->samples = USUAL_SAMPLES;
    session->place.machine = -1;
    session->place.job = -1;
    session->followed_job = -1;
    session->identity = ++identities;
    if (session->name && session->note && session->family)
        return session;
    session_free(session);
    return NULL;
}

static void free_versions(VersionStack *stack)
{
    for (int i = 0; i < stack->count; i++) {
        instance_release(stack->versions[i].instance);
        free(stack->versions[i].family);
    }
}

static void release_plan(const KeptPlan *kept)
{
    plan_release(kept->plan);
    instance_release(kept->instance);
}

void session_free(Session *session)
{
    if (!session)
        return;
    for (int i = 0; i < session->plan_count; i++)
        release_plan(&session->plans[i]);
    for (int i = 0; i < session->result_count; i++)
        result_release(session->results[i]);
    for (int i = 0; i < SESSION_PREPARATIONS; i++)
        preparation_release(session->preparations[i]);
    free_versions(&session->undo);
    free_versions(&session->redo);
    sample_free(&session->place.sizes);
    instance_release(session->instance);
    free(session->plans);
    free(session->family);
    free(session->note);
    free(session->name);
    free(session);
}

static bool set_text(char **field, const char *text, Error *error)
{
    char *copy = memory_string(text, error);
    if (!copy)
        return false;
    free(*field);
    *field = copy;
    return true;
}

static bool append_plan(Session *session, KeptPlan kept, Error *error)
{
    if (!GROW(session->plans, session->plan_capacity, session->plan_count + 1, error))
        return false;
    plan_retain(kept.plan);
    instance_retain(kept.instance);
    session->plans[session->plan_count++] = kept;
    return true;
}

Session *session_snapshot(const Session *session, Error *error)
{
    Session *copy = session_new(session->instance, session->family, error);
    if (!copy)
        return NULL;
    copy->seed = session->seed;
    copy->k = session->k;
    copy->samples = session->samples;
    copy->redraw = session->redraw;
    copy->place = session->place;
    copy->changes = session->changes;
    copy->edits = session->edits;
    copy->identity = session->identity;
    copy->marks = session->marks;
    for (int i = 0; i < session->result_count; i++)
        copy->results[copy->result_count++] = result_retain(session->results[i]);
    bool ok = sample_copy(&copy->place.sizes, &session->place.sizes, error) &&
              set_text(&copy->name, session->name, error) &&
              set_text(&copy->note, session->note, error);
    for (int i = 0; ok && i < session->plan_count; i++)
        ok = append_plan(copy, session->plans[i], error);
    if (ok)
        return copy;
    session_free(copy);
    return NULL;
}

bool session_set_name(Session *session, const char *name, Error *error)
{
    return set_text(&session->name, name, error);
}

bool session_set_note(Session *session, const char *note, Error *error)
{
    if (!set_text(&session->note, note, error))
        return false;
    session_touch(session);
    return true;
}

bool session_set_sizes(Session *session, const Sample *sizes, bool what_if, Error *error)
{
    Sample copy = {0};
    if (sizes && !sample_copy(&copy, sizes, error))
        return false;
    sample_free(&session->place.sizes);
    session->place.sizes = copy;
    session->place.has_sizes = sizes != NULL;
    session->place.what_if = sizes && what_if;
    session_touch(session);
    return true;
}

PlanKey plan_key(const char *planner, int k, uint64_t seed, int draw)
{
    PlanKey key = {.k = k, .seed = seed, .draw = draw};
    snprintf(key.planner, sizeof key.planner, "%s", planner);
    return key;
}

/* Edited by hand, or kept under a name: no planner could make it again. */
static bool is_by_hand(const PlanKey *key)
{
    return !planner_find(key->planner);
}

static bool keys_match(const PlanKey *a, const PlanKey *b)
{
    return strcmp(a->planner, b->planner) == 0 &&
           (is_by_hand(a) || (a->k == b->k && a->seed == b->seed && a->draw == b->draw));
}

static int find_plan(const Session *session, const PlanKey *key, const Instance *made_for)
{
    for (int i = 0; i < session->plan_count; i++) {
        const KeptPlan *kept = &session->plans[i];
        if (kept->instance->fingerprint == made_for->fingerprint && keys_match(&kept->key, key))
            return i;
    }
    return -1;
}

const Plan *session_plan(const Session *session, PlanKey key)
{
    int found = find_plan(session, &key, session->instance);
    return found < 0 ? NULL : session->plans[found].plan;
}

static void drop_plan(Session *session, int index)
{
    KeptPlan *kept = &session->plans[index];
    release_plan(kept);
    memmove(kept, kept + 1, (--session->plan_count - index) * sizeof *kept);
}

/* A side that is no planner is a policy, which may run on any plan with its k and draw. */
static bool is_on_screen(const Session *session, const KeptPlan *kept)
{
    const PlanKey *key = &kept->key;
    if (!session_is_current(session, kept->instance) || key->seed != session->seed)
        return false;
    for (int i = 0; i < COUNT_OF(session->place.sides); i++) {
        const Side *side = &session->place.sides[i];
        bool policy = *side->name && !planner_find(side->name);
        if (side->k == key->k && side->draw == key->draw &&
            (policy || strcmp(side->name, key->planner) == 0))
            return true;
    }
    return false;
}

/* The plan to drop next, or -1 if there is room. The newest always stays. */
static int surplus_plan(const Session *session)
{
    int count = 0;
    int64_t jobs = 0;
    int oldest = -1;
    int oldest_stale = -1;
    for (int i = session->plan_count - 1; i >= 0; i--) {
        const KeptPlan *kept = &session->plans[i];
        if (is_by_hand(&kept->key) || is_on_screen(session, kept))
            continue;
        count++;
        jobs += kept->instance->jobs.count;
        if (i == session->plan_count - 1)
            continue;
        oldest = i;
        if (!session_is_current(session, kept->instance))
            oldest_stale = i;
    }
    if (count <= SESSION_PLANS && jobs <= PLANNED_JOBS)
        return -1;
    return oldest_stale >= 0 ? oldest_stale : oldest;
}

bool session_keep_plan(Session *session, PlanKey key, const Plan *plan, const Instance *made_for,
                       Error *error)
{
    int old = find_plan(session, &key, made_for);
    if (old >= 0 && session->plans[old].plan == plan)
        return true;
    if (!append_plan(session, (KeptPlan){key, plan, made_for}, error))
        return false;
    if (old >= 0)
        drop_plan(session, old);
    while ((old = surplus_plan(session)) >= 0)
        drop_plan(session, old);
    session_touch(session);
    return true;
}

void session_keep_preparation(Session *session, const Preparation *preparation)
{
    const Preparation **kept = session->preparations;
    preparation_retain(preparation);
    preparation_release(kept[SESSION_PREPARATIONS - 1]);
    for (int i = SESSION_PREPARATIONS - 1; i > 0; i--)
        kept[i] = kept[i - 1];
    kept[0] = preparation;
}

const Preparation *session_preparation(const Session *session, const Brief *brief)
{
    for (int i = 0; i < SESSION_PREPARATIONS && session->preparations[i]; i++)
        if (preparation_serves(session->preparations[i], brief))
            return session->preparations[i];
    return NULL;
}

static void drop_result(Session *session, int index)
{
    result_release(session->results[index]);
    session->result_count--;
    for (int i = index; i < session->result_count; i++)
        session->results[i] = session->results[i + 1];
}

static bool session_result_is_current(const Session *session, const Result *result)
{
    return !result_uses_instance(result->kind) || session_is_current(session, result->instance);
}

void session_keep_result(Session *session, const Result *result)
{
    result_retain(result);
    for (int i = session->result_count - 1; i >= 0; i--) {
        const Result *old = session->results[i];
        if (old->kind == result->kind &&
            (!result_uses_instance(old->kind) ||
             old->instance->fingerprint == result->instance->fingerprint))
            drop_result(session, i);
    }
    session->results[session->result_count++] = result;
    for (int i = 0; i < session->result_count && session->result_count > SESSION_RESULTS; i++)
        if (!session_result_is_current(session, session->results[i]))
            drop_result(session, i);
    session_touch(session);
}

static const Result *newest_result(const Session *session, ResultKind kind, bool current)
{
    for (int i = session->result_count - 1; i >= 0; i--) {
        const Result *result = session->results[i];
        if (result->kind == kind && session_result_is_current(session, result) == current)
            return result;
    }
    return NULL;
}

const Result *session_result(const Session *session, ResultKind kind)
{
    return newest_result(session, kind, true);
}

const Result *session_stale_result(const Session *session, ResultKind kind)
{
    return newest_result(session, kind, false);
}

int session_stale_count(const Session *session)
{
    int count = 0;
    for (int i = 0; i < session->plan_count; i++)
        count += !session_is_current(session, session->plans[i].instance);
    for (int i = 0; i < session->result_count; i++)
        count += !session_result_is_current(session, session->results[i]);
    return count;
}
