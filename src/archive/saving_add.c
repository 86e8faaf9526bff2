/* What --save does: adds a command's work to a stored session, and loses nothing of either. */
#include <string.h>

#include "archive/stored.h"
#include "session/result_kind.h"
#include "study/sweep.h"

static bool same_names(const Roster *a, const Roster *b)
{
    for (int member = 0; member < a->count; member++)
        if (strcmp(roster_name(a, member).text, roster_name(b, member).text) != 0)
            return false;
    return true;
}

static bool same_instance(const Instance *a, const Instance *b)
{
    return a->fingerprint == b->fingerprint && a->machines.count == b->machines.count &&
           a->jobs.count == b->jobs.count && same_names(&a->machines, &b->machines) &&
           same_names(&a->jobs, &b->jobs);
}

static bool same_reservation(const Reservation *a, const Reservation *b)
{
    if (a->unreserved || b->unreserved)
        return a->unreserved == b->unreserved;
    for (int job = 0; job < a->job_count; job++)
        if (a->counts[job] != b->counts[job] ||
            memcmp(reservation_of(a, job), reservation_of(b, job), a->counts[job] * sizeof(int)) !=
                0)
            return false;
    return true;
}

static bool holds_plan(const Session *session, const KeptPlan *wanted)
{
    for (int i = 0; i < session->plan_count; i++) {
        const KeptPlan *kept = &session->plans[i];
        if (kept->instance->fingerprint == wanted->instance->fingerprint &&
            strcmp(kept->key.planner, wanted->key.planner) == 0 &&
            same_reservation(&kept->plan->reservation, &wanted->plan->reservation))
            return true;
    }
    return false;
}

static bool holds_result(const Session *session, const Result *wanted)
{
    for (int i = 0; i < session->result_count; i++)
        if (result_equals(session->results[i], wanted))
            return true;
    return false;
}

static bool holds_all_of(const Session *session, const Session *old)
{
    for (int i = 0; i < old->plan_count; i++)
        if (!holds_plan(session, &old->plans[i]))
            return false;
    for (int i = 0; i < old->result_count; i++)
        if (!holds_result(session, old->results[i]))
            return false;
    return true;
}

static void take_settings(Session *session, const Session *work)
{
    Place *place = &session->place;
    if (session->seed != work->seed && !place->what_if && !place->replaying)
        session_set_sizes(session, NULL, false, NULL);
    session->seed = work->seed;
    session->k = work->k;
    session->samples = work->samples;
    memcpy(place->screen, work->place.screen, sizeof place->screen);
    for (int i = 0; i < COUNT_OF(place->sides); i++) {
        if (!*work->place.sides[i].name)
            continue;
        place->sides[i] = work->place.sides[i];
        place->focus = work->place.focus;
        place->step = 0;
    }
}

void saving_follow_redraw(Session *session, const Result *result)
{
    const Comparison *comparison = NULL;
    if (result->kind == RESULT_COMPARISON || result->kind == RESULT_BACKTEST) {
        comparison = result->value;
    } else if (result->kind == RESULT_SWEEP || result->kind == RESULT_TRADEOFF) {
        const Sweep *sweep = result->value;
        comparison = sweep->point_count ? &sweep->points[0].comparison : NULL;
    }
    if (comparison && comparison->redraw != session_redraws(session))
        session->redraw = comparison->redraw ? REDRAW_ALWAYS : REDRAW_NEVER;
}

static Session *merge(const Session *old, const Session *work, Error *error)
{
    Session *merged = session_snapshot(old, error);
    if (!merged)
        return NULL;
    take_settings(merged, work);
    for (int i = 0; i < work->result_count; i++) {
        saving_follow_redraw(merged, work->results[i]);
        session_keep_result(merged, work->results[i]);
    }
    for (int i = 0; i < work->plan_count; i++) {
        const KeptPlan *kept = &work->plans[i];
        if (!session_keep_plan(merged, kept->key, kept->plan, kept->instance, error)) {
            session_free(merged);
            return NULL;
        }
    }
    return merged;
}

static bool displace(const Store *store, int64_t stamp, const char *name, Name *displaced,
                     Error *error)
{
    return stored_spare_name(store, name, displaced, error) &&
           store_rename(store, stamp, displaced->text, error);
}

static bool add_to(const Store *store, const Session *work, const char *name, Name *displaced,
                   Error *error)
{
    int64_t stamp;
    if (!stored_stamp(store, name, &stamp, error))
        return false;
    if (!stamp)
        return stored_add(store, work, name, error);

    /* One that cannot be read is set aside as it is. */
    Session *old = stored_read_named(store, name, error);
    if (!old || !same_instance(old->instance, work->instance)) {
        session_free(old);
        return displace(store, stamp, name, displaced, error) &&
               stored_add(store, work, name, error);
    }
    Session *merged = merge(old, work, error);
    bool ok = merged &&
              (holds_all_of(merged, old) ? store_remove(store, stamp, error)
                                         : displace(store, stamp, name, displaced, error)) &&
              stored_add(store, merged, name, error);
    session_free(merged);
    session_free(old);
    return ok;
}

bool saving_add(const char *db, const Session *work, const char *name, Name *displaced, Task *task,
                Error *error)
{
    Store store;
    displaced->text[0] = '\0';
    return saving_check_name(name, error) && store_open(&store, db, STORE_CREATE, task, error) &&
           store_close(&store, add_to(&store, work, name, displaced, error), error);
}
