/* The planners that treat each job as if it always had its mean size. */
#include <stdlib.h>

#include "assign/soonest.h"
#include "base/memory.h"
#include "reserve/planner_rows.h"

enum {
    JOBS_A_CHECK = 4096,
};

typedef struct {
    double mean;
    int first;
    int count;
} Run;

static int larger_first(const void *left, const void *right)
{
    const Run *a = left;
    const Run *b = right;
    if (a->mean != b->mean)
        return a->mean > b->mean ? -1 : 1;
    return a->first - b->first;
}

static Run *runs_by_mean(const Instance *instance, Error *error)
{
    Run *runs = NEW(Run, instance->block_count, error);
    if (!runs)
        return NULL;
    for (int index = 0; index < instance->block_count; index++) {
        const JobBlock *block = &instance->blocks[index];
        runs[index] = (Run){block->law.mean, block->first, block->count};
    }
    qsort(runs, (size_t)instance->block_count, sizeof *runs, larger_first);
    return runs;
}

static bool place_runs(Plan *plan, const Run *runs, Soonest *soonest, int width, Task *task,
                       Error *error)
{
    int machine_count = plan->instance->machines.count;
    int placed = 0;
    for (int index = 0; index < plan->instance->block_count; index++) {
        /* Jobs of mean 0 would all land on one machine. Spread them as unit jobs, afresh. */
        const Run *run = &runs[index];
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
    Run *runs = runs_by_mean(instance, error);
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
