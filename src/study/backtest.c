#include "study/backtest.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/observed.h"
#include "model/splice.h"
#include "reserve/new_jobs.h"

int backtest_periods(int periods, double share)
{
    return (int)fmax(1, fmin(floor(share * periods + 1e-9), periods - 1));
}

static bool add_job(Instance *part, const Instance *history, int job, int periods, Error *error)
{
    Observed sizes = {instance_history(history)->scenarios + job, periods, history->jobs.count, 0};
    char *size = periods ? observed_text(sizes, error) : NULL;
    Name name = roster_name(&history->jobs, job);
    GroupEdit edit = group_edit_of(&history->jobs.groups[roster_group_of(&history->jobs, job)]);
    edit.name = name.text;
    edit.count = 1;
    edit.size = size;
    bool ok = (size || !periods) && instance_add_group(part, GROUP_JOBS, edit, error);
    free(size);
    return ok;
}

/* A part of a history. */
typedef struct {
    int first; /* period */
    int count;
    bool correlated;
    const int *origins; /* leaves out the jobs that are NEW_JOB here; NULL for all jobs */
} Excerpt;

static bool has_job(const Excerpt *excerpt, int job)
{
    return !excerpt->origins || excerpt->origins[job] != NEW_JOB;
}

static bool add_periods(Instance *part, const Instance *history, const Excerpt *excerpt,
                        Error *error)
{
    int jobs = history->jobs.count;
    double *kept = NEW(double, jobs, error);
    bool ok = kept != NULL;
    for (int period = excerpt->first; ok && period < excerpt->first + excerpt->count; period++) {
        const double *sizes = instance_history(history)->scenarios + (size_t)period * jobs;
        int count = 0;
        for (int job = 0; job < jobs; job++)
            if (has_job(excerpt, job))
                kept[count++] = sizes[job];
        ok = instance_add_scenario(part, kept, count, error);
    }
    free(kept);
    return ok;
}

static const Instance *take(const Instance *history, Excerpt excerpt, Error *error)
{
    Instance *part = instance_on_machines_of(history, error);
    bool ok = part != NULL;
    for (int job = 0; ok && job < history->jobs.count; job++)
        if (has_job(&excerpt, job))
            ok = add_job(part, history, job, excerpt.correlated ? 0 : excerpt.count, error);
    if (ok && (!excerpt.correlated || add_periods(part, history, &excerpt, error)) &&
        instance_finish(part, error))
        return part;
    instance_release(part);
    return NULL;
}

/* Where no job is seen the planners are given them all, since an instance needs a job. So they
 * are under limits, where a slot must be held for each job; its sizes stay unknown. */
static bool find_seen(Split *split, const Instance *history, Excerpt earlier, Error *error)
{
    const Instance *known = split->known;
    int count = 0;
    split->origins = NEW(int, known->jobs.count, error);
    if (!split->origins)
        return false;
    for (int job = 0; job < known->jobs.count; job++)
        split->origins[job] = instance_law(known, job)->positive > 0 ? count++ : NEW_JOB;
    earlier.origins = split->origins;
    bool all = count == 0 || count == known->jobs.count || instance_has_limits(known);
    split->seen = all ? instance_retain(known) : take(history, earlier, error);
    return split->seen != NULL;
}

bool backtest_split(Split *split, const Instance *history, int trained, bool correlated,
                    Error *error)
{
    int periods = instance_periods(history);
    *split = (Split){0};
    if (periods < 2 || trained < 1 || trained >= periods)
        return FAIL(error, "a backtest needs a history of at least two periods, and this has %d",
                    periods);
    Excerpt earlier = {.count = trained, .correlated = correlated};
    Excerpt later = {.first = trained, .count = periods - trained, .correlated = true};
    split->known = take(history, earlier, error);
    split->replayed = split->known ? take(history, later, error) : NULL;
    return split->replayed && find_seen(split, history, earlier, error);
}

void split_free(Split *split)
{
    instance_release(split->known);
    instance_release(split->replayed);
    instance_release(split->seen);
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

const Plan *backtest_plan(const Split *split, const Planner *planner, const PlanOptions *options,
                          Task *task, Error *error)
{
    const Plan *plan = plan_make(planner, split->seen, options, task, error);
    if (instance_has_limits(split->known))
        return plan;
    const Plan *whole = plan ? add_new_jobs(split, plan, error) : NULL;
    plan_release(plan);
    return whole;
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
        ok = compare_run(comparison, &on_earlier, task, error);
    }
    split_free(&split);
    return ok;
}
