/* The planners that treat each job as if it always had its mean size. */
#include <math.h>
#include <stdlib.h>

#include "assign/soonest.h"
#include "base/memory.h"
#include "model/filling.h"
#include "reserve/job_run.h"
#include "reserve/planner_rows.h"

enum {
    JOBS_A_STEP = 4096,
};

static JobRun *runs_by_mean(const Instance *instance, Error *error)
{
    JobRun *runs = NEW(JobRun, instance->block_count, error);
    if (!runs)
        return NULL;
    for (int index = 0; index < instance->block_count; index++) {
        const JobBlock *block = &instance->blocks[index];
        runs[index] = (JobRun){block->law.mean, block->first, block->count};
    }
    job_runs_sort(runs, instance->block_count);
    return runs;
}

static bool place_runs(Plan *plan, const JobRun *runs, Soonest *soonest, int width, Task *task,
                       Error *error)
{
    int machine_count = plan->instance->machines.count;
    int placed = 0;
    for (int index = 0; index < plan->instance->block_count; index++) {
        /* Jobs of mean 0 would all land on one machine. Spread them as unit jobs, afresh. */
        const JobRun *run = &runs[index];
        if (run->mean == 0 && index > 0 && run[-1].mean > 0)
            soonest_clear(soonest);
        double size = run->mean > 0 ? run->mean : 1;
        for (int job = run->first; job < run->first + run->count; job++) {
            int machine = soonest_find(soonest, size);
            soonest_add(soonest, machine, size);
            for (int step = 0; step < width; step++)
                reservation_add(&plan->reservation, job, (machine + step) % machine_count);
            if (++placed % JOBS_A_STEP == 0)
                task_advance(task, JOBS_A_STEP);
            if (!task_continue(task, error))
                return false;
        }
    }
    return true;
}

static int choose_by_mean(void *context, Filling *filling, int job)
{
    Soonest *soonest = context;
    const Instance *instance = filling->instance;
    int count = filling->reservation->counts[job];
    if (count > 0) {
        int last = count > 1 ? filling->tried[job] : *reservation_of(filling->reservation, job);
        if (last == UNMATCHED)
            return UNMATCHED;
        return filling->tried[job] =
                   filling_next(filling, job, instance_allowed_place(instance, job, last));
    }
    /* Jobs of mean 0 come last, and so little spreads them without changing any choice. */
    double size =
        fmax(instance_law(instance, job)->mean, 1e-6 * instance->total_mean / instance->jobs.count);
    int machine = soonest_allowed(soonest, job, size);
    if (machine != UNMATCHED)
        soonest_add(soonest, machine,
                    machine_has_room(instance, machine, filling->held[machine] + 1)
                        ? instance_work(instance, job, machine, size)
                        : INFINITY);
    return machine;
}

/* A machine that is full or barred is passed over, as the first choice and on the ring. */
static bool place_within_limits(Plan *plan, const JobRun *runs, Soonest *soonest, int width,
                                const Task *task, Error *error)
{
    int *order = NEW(int, plan->instance->jobs.count, error);
    for (int index = 0, turn = 0; order && index < plan->instance->block_count; index++)
        for (int i = 0; i < runs[index].count; i++)
            order[turn++] = runs[index].first + i;
    FillRule rule = {width, order, choose_by_mean, soonest};
    bool ok = order && reservation_fill(&plan->reservation, plan->instance, &rule, task, error);
    free(order);
    return ok;
}

static bool make_by_mean(Plan *plan, Task *task, Error *error)
{
    const Instance *instance = plan->instance;
    int width = planner_width(plan->planner, instance, plan->options.k);
    task_begin(task, "placing jobs", instance->jobs.count);
    Soonest soonest = {0};
    JobRun *runs = runs_by_mean(instance, error);
    bool ok = runs && soonest_init(&soonest, instance, error);
    if (instance_has_limits(instance) || instance->unrelated)
        ok = ok && place_within_limits(plan, runs, &soonest, width, task, error);
    else
        ok = ok && reservation_init(&plan->reservation, instance, width, error) &&
             place_runs(plan, runs, &soonest, width, task, error);
    soonest_free(&soonest);
    free(runs);
    return ok;
}

const Planner planner_mean_lpt = {
    .name = "mean-lpt",
    .title = "One machine, largest first",
    .summary = "largest mean first, to the machine that would finish it soonest",
    .guarantee = "None: it sees only the means, and leaves no choice for later.",
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_ONE,
    .make = make_by_mean,
};

const Planner planner_chain = {
    .name = "chain",
    .title = "Neighbours on a ring",
    .summary = "mean-lpt's machine, and the next k-1 on a ring",
    .guarantee = "None: Jordan and Graves's long chain can pass work only to its neighbours.",
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_K,
    .make = make_by_mean,
};
