/* The planners that treat each job as if it always had its mean size. */
#include <stdlib.h>

#include "assign/soonest.h"
#include "base/memory.h"
#include "reserve/job_run.h"
#include "reserve/planner_rows.h"

enum {
    JOBS_A_CHECK = 4096,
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
            if (++placed % JOBS_A_CHECK != 0)
                continue;
            task_advance(task, JOBS_A_CHECK);
            if (!task_continue(task, error))
                return false;
        }
    }
    return true;
}

static bool make_by_mean(Plan *plan, Task *task, Error *error)
{
    const Instance *instance = plan->instance;
    int width = planner_width(plan->planner, instance, plan->options.k);
    task_begin(task, "placing jobs", instance->jobs.count);
    Soonest soonest = {0};
    JobRun *runs = runs_by_mean(instance, error);
    bool ok = runs && reservation_init(&plan->reservation, instance, width, error) &&
              soonest_init(&soonest, instance, error) &&
              place_runs(plan, runs, &soonest, width, task, error);
    soonest_free(&soonest);
    free(runs);
    return ok;
}

const Planner planner_mean_lpt = {
    .name = "mean-lpt",
    .summary = "largest mean first, to the machine that would finish it soonest",
    .guarantee = "None: it sees only the means, and leaves no choice for later.",
    .width = WIDTH_ONE,
    .make = make_by_mean,
};

const Planner planner_chain = {
    .name = "chain",
    .summary = "mean-lpt's machine, and the next k-1 on a ring",
    .guarantee = "None: Jordan and Graves's long chain can pass work only to its neighbours.",
    .width = WIDTH_K,
    .make = make_by_mean,
};
