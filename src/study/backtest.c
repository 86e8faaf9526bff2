#include "study/backtest.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/scenarios.h"
#include "model/splice.h"
#include "read/folder.h"
#include "read/names.h"
#include "reserve/new_jobs.h"

int backtest_periods(int periods, double share)
{
    return (int)fmax(1, fmin(floor(share * periods + 1e-9), periods - 1));
}

enum {
    UNSEEN = INT_MAX,
};

typedef struct {
    int job;
    int period; /* the first earlier one in which it ran, or UNSEEN */
    const char *name;
    uint64_t lot;
} Listed;

/* A history numbers its jobs by row, and rows are often sorted by size. So names break the ties.
 * Among unseen jobs a lot does, which the name draws, since names may count the rows too. */
static int seen_first(const void *left, const void *right)
{
    const Listed *a = left;
    const Listed *b = right;
    if (a->period != b->period)
        return a->period - b->period;
    if (a->period == UNSEEN && a->lot != b->lot)
        return a->lot < b->lot ? -1 : 1;
    int order = folder_compare(a->name, b->name);
    return order ? order : a->job - b->job;
}

/* Returns how many are seen, or -1 on failure. */
static int order_jobs(int *order, const Instance *history, int trained, Error *error)
{
    const Roster *jobs = &history->jobs;
    Arena arena = {0};
    Listed *listed = ARENA_NEW(&arena, Listed, jobs->count);
    int seen = 0;
    for (int job = 0; listed && job < jobs->count; job++) {
        Name room;
        Name own = roster_name(jobs, job);
        const char *name = name_normal(own.text, &room);
        Random lots =
            random_open(hash_bytes(HASH_START, name, strlen(name)), STREAM_NEW_JOBS, 1, 0);
        listed[job] =
            (Listed){job, UNSEEN, arena_string(&arena, name), random_below(&lots, UINT32_MAX)};
    }
    for (int period = trained - 1; listed && period >= 0; period--) {
        Sample sample = scenario_sample(instance_history(history), period);
        for (int entry = 0; entry < sample.count; entry++) {
            seen += listed[sample.jobs[entry]].period == UNSEEN;
            listed[sample.jobs[entry]].period = period;
        }
    }
    bool ok = arena_ok(&arena, error);
    if (ok)
        qsort(listed, jobs->count, sizeof *listed, seen_first);
    for (int job = 0; ok && job < jobs->count; job++)
        order[job] = listed[job].job;
    arena_free(&arena);
    return ok ? seen : -1;
}

/* A part of a history. */
typedef struct {
    int first; /* period */
    int count;
    const int *order; /* of the history's jobs */
    int job_count;
    const Observed *laws; /* by the history's job; NULL to keep the periods as scenarios */
} Excerpt;

static bool add_job(Instance *part, const Roster *jobs, int job, const Observed *laws, Error *error)
{
    char *size = laws ? observed_text(laws[job], error) : NULL;
    Name name = roster_name(jobs, job);
    GroupEdit edit = group_edit_of(&jobs->groups[roster_group_of(jobs, job)]);
    edit.name = name.text;
    edit.count = 1;
    edit.size = size;
    bool ok = (size || !laws) && instance_add_group(part, GROUP_JOBS, edit, error);
    free(size);
    return ok;
}

static bool add_periods(Instance *part, const Instance *history, const Excerpt *excerpt,
                        Error *error)
{
    double *kept = NEW(double, excerpt->job_count + history->jobs.count, error);
    bool ok = kept != NULL;
    for (int period = excerpt->first; ok && period < excerpt->first + excerpt->count; period++) {
        const double *sizes =
            scenario_sizes(instance_history(history), period, kept + excerpt->job_count);
        for (int job = 0; job < excerpt->job_count; job++)
            kept[job] = sizes[excerpt->order[job]];
        ok = instance_add_scenario(part, kept, excerpt->job_count, error);
    }
    free(kept);
    return ok;
}

static const Instance *take(const Instance *history, Excerpt excerpt, Error *error)
{
    Instance *part = instance_on_machines_of(history, error);
    bool ok = part != NULL;
    for (int job = 0; ok && job < excerpt.job_count; job++)
        ok = add_job(part, &history->jobs, excerpt.order[job], excerpt.laws, error);
    if (ok && (excerpt.laws || add_periods(part, history, &excerpt, error)) &&
        instance_finish(part, error))
        return part;
    instance_release(part);
    return NULL;
}

/* Where no job is seen the planners are given them all, since an instance needs a job. So they
 * are under limits, where a slot must be held for each job; its sizes stay unknown. */
static bool take_seen(Split *split, const Instance *history, Excerpt earlier, int count,
                      Error *error)
{
    const Instance *known = split->known;
    split->origins = NEW(int, known->jobs.count, error);
    if (!split->origins)
        return false;
    for (int job = 0; job < known->jobs.count; job++)
        split->origins[job] = job < count ? job : NEW_JOB;
    earlier.job_count = count;
    bool all = count == 0 || count == known->jobs.count || instance_has_limits(known);
    split->seen = all ? instance_retain(known) : take(history, earlier, error);
    return split->seen != NULL;
}

bool backtest_split(Split *split, const Instance *history, int trained, bool correlated,
                    Error *error)
{
    int periods = instance_periods(history);
    int jobs = history->jobs.count;
    *split = (Split){0};
    if (periods < 2 || trained < 1 || trained >= periods)
        return FAIL(error, "a backtest needs a history of at least two periods, and this has %d",
                    periods);
    Arena arena = {0};
    const Observed *laws = scenarios_by_job(instance_history(history), 0, trained, &arena, error);
    split->order = laws ? NEW(int, jobs, error) : NULL;
    int seen = split->order ? order_jobs(split->order, history, trained, error) : -1;
    Excerpt earlier = {0, trained, split->order, jobs, correlated ? NULL : laws};
    Excerpt later = {trained, periods - trained, split->order, jobs, NULL};
    split->known = seen >= 0 ? take(history, earlier, error) : NULL;
    split->replayed = split->known ? take(history, later, error) : NULL;
    bool ok = split->replayed && take_seen(split, history, earlier, seen, error);
    arena_free(&arena);
    return ok;
}

void split_free(Split *split)
{
    instance_release(split->known);
    instance_release(split->replayed);
    instance_release(split->seen);
    free(split->order);
    free(split->origins);
    *split = (Split){0};
}

/* A new job's class is that of its first machine that has one, or else the fastest. */
static ClassSet class_of_new_job(const Smoothing *smoothing, const Reservation *reservation,
                                 int job)
{
    for (int i = 0; i < reservation->counts[job]; i++) {
        int speed_class = smoothing_class_of(smoothing, reservation_of(reservation, job)[i]);
        if (speed_class != NO_CLASS)
            return 1U << speed_class;
    }
    return 1;
}

static const Plan *add_new_jobs(const Split *split, const Plan *plan, Error *error)
{
    const Instance *known = split->known;
    ClassSet *classes = NEW(ClassSet, known->jobs.count, error);
    StoredPlan stored = {plan->planner, plan->options, 0, 0, classes, plan->optimize};
    Reservation reservation = {0};
    bool ok =
        classes && new_jobs_reserve(&reservation, known, &plan->reservation, split->origins, error);
    if (ok && plan->lp) {
        stored.threshold = plan->lp->threshold;
        stored.infeasible_at = plan->lp->infeasible_at;
        for (int job = 0; job < known->jobs.count; job++)
            classes[job] = split->origins[job] == NEW_JOB
                               ? class_of_new_job(plan->smoothing, &reservation, job)
                               : plan->lp->classes[split->origins[job]];
    }
    const Plan *whole = ok ? plan_restore(known, &stored, &reservation, error) : NULL;
    reservation_free(&reservation);
    free(classes);
    return whole;
}

/* Takes a plan for the seen jobs, or NULL. */
static const Plan *for_all_jobs(const Split *split, const Plan *plan, Error *error)
{
    if (instance_has_limits(split->known))
        return plan;
    const Plan *whole = plan ? add_new_jobs(split, plan, error) : NULL;
    plan_release(plan);
    return whole;
}

const Plan *backtest_plan(const Split *split, const Planner *planner, const PlanOptions *options,
                          Task *task, Error *error)
{
    return for_all_jobs(split, plan_make(planner, split->seen, options, task, error), error);
}

/* `origins` has, for each of the instance's jobs, its number in the plan. */
static const Plan *renumber(const Plan *plan, const Instance *instance, const int *origins,
                            Error *error)
{
    Reservation reservation;
    bool ok = new_jobs_reserve(&reservation, instance, &plan->reservation, origins, error);
    const Plan *renumbered = ok ? plan_from_reservation(instance, &reservation, error) : NULL;
    reservation_free(&reservation);
    return renumbered;
}

const Plan *backtest_by_hand(const Split *split, const Plan *plan, Error *error)
{
    return renumber(plan, split->known, split->order, error);
}

/* Stands between the comparison and the outside planners, which get the seen jobs as any does. */
typedef struct {
    const Split *split;
    const CompareRequest *request; /* on the whole history */
} Relay;

static const Plan *ask_on_seen(void *context, const OwnRow *row, const Instance *known, int k,
                               Task *task, Error *error)
{
    (void)known;
    const Relay *relay = context;
    const OwnRows *own = &relay->request->own;
    return for_all_jobs(relay->split,
                        own->ask(own->context, row, relay->split->seen, k, task, error), error);
}

static bool keep_for_history(void *context, const OwnRow *row, const Plan *plan, int k,
                             Error *error)
{
    const Relay *relay = context;
    const Instance *history = relay->request->instance;
    const OwnRows *own = &relay->request->own;
    int *origins = NEW(int, history->jobs.count, error);
    for (int job = 0; origins && job < history->jobs.count; job++)
        origins[relay->split->order[job]] = job;
    const Plan *kept = origins ? renumber(plan, history, origins, error) : NULL;
    bool ok = kept && own->keep(own->context, row, kept, k, error);
    plan_release(kept);
    free(origins);
    return ok;
}

/* Free the rows even after a failure. */
static bool relay_own_rows(OwnRows *own, Relay *relay, Error *error)
{
    *own = relay->request->own;
    own->ask = ask_on_seen;
    own->keep = own->keep ? keep_for_history : NULL;
    own->context = relay;
    bool ok = true;
    for (OwnRow *row = own->rows; row < own->rows + own->count; row++) {
        row->plan = ok && row->plan ? backtest_by_hand(relay->split, row->plan, error) : NULL;
        ok = ok && (row->plan || row->command);
    }
    return ok;
}

static const Plan *plan_for_replay(const Replay *replay, const Planner *planner,
                                   const PlanOptions *options, Task *task, Error *error)
{
    return backtest_plan(replay->context, planner, options, task, error);
}

static double unseen_share(const Split *split)
{
    const Instance *replayed = split->replayed;
    double unseen = 0;
    for (int job = 0; job < replayed->jobs.count; job++)
        if (split->origins[job] == NEW_JOB)
            unseen += instance_law(replayed, job)->mean;
    return unseen > 0 ? unseen / replayed->total_mean : 0;
}

bool backtest_run(Comparison *comparison, const CompareRequest *request, double share,
                  bool correlated, Task *task, Error *error)
{
    int trained = backtest_periods(instance_periods(request->instance), share);
    Split split;
    bool ok = backtest_split(&split, request->instance, trained, correlated, error);
    if (ok) {
        Replay replay = {split.replayed, trained, unseen_share(&split), plan_for_replay, &split};
        CompareRequest on_earlier = *request;
        on_earlier.instance = split.known;
        on_earlier.replay = &replay;
        Relay relay = {&split, request};
        ok = relay_own_rows(&on_earlier.own, &relay, error);
        on_earlier.by_hand =
            ok && request->by_hand ? backtest_by_hand(&split, request->by_hand, error) : NULL;
        ok = ok && (on_earlier.by_hand || !request->by_hand) &&
             compare_run(comparison, &on_earlier, task, error);
        comparison->training_share = share;
        plan_release(on_earlier.by_hand);
        own_rows_free(&on_earlier.own);
    }
    split_free(&split);
    return ok;
}
