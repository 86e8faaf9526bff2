/* The largest mean first, to the machine that would finish it soonest. */
#include <stdlib.h>

#include "assign/soonest.h"
#include "base/memory.h"
#include "reserve/planner_rows.h"

enum {
    JOBS_BETWEEN_CHECKS = 1 << 16,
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

static bool place_runs(Plan *plan, const Run *runs, Soonest *soonest, Task *task, Error *error)
{
    bool reached_zero = false;
    for (const Run *run = runs; run < runs + plan->instance->block_count; run++) {
        /* Jobs of mean 0 would all go to one machine, and a history's unseen jobs do turn up.
         * Deal them out afresh, as if they had size 1. */
        if (run->mean == 0 && !reached_zero)
            soonest_clear(soonest);
        reached_zero = run->mean == 0;
        double size = reached_zero ? 1 : run->mean;
        for (int job = run->first; job < run->first + run->count; job++) {
            if (job % JOBS_BETWEEN_CHECKS == 0 && !task_continue(task, error))
                return false;
            int machine = soonest_find(soonest, size);
            soonest_add(soonest, machine, size);
            reservation_add(&plan->reservation, job, machine);
        }
    }
    return true;
}

bool mean_lpt_reserve(Plan *plan, Task *task, Error *error)
{
    const Instance *instance = plan->instance;
    Soonest soonest = {0};
    Run *runs = NEW(Run, instance->block_count, error);
    bool ok = runs && soonest_init(&soonest, instance, error) &&
              reservation_init(&plan->reservation, instance, plan->width, error);
    if (ok) {
        for (int i = 0; i < instance->block_count; i++) {
            const JobBlock *block = &instance->blocks[i];
            runs[i] = (Run){block->law.mean, block->first, block->count};
        }
        qsort(runs, instance->block_count, sizeof *runs, larger_first);
        ok = place_runs(plan, runs, &soonest, task, error);
    }
    soonest_free(&soonest);
    free(runs);
    return ok;
}

static bool prepare(Plan *plan, Task *task, Error *error)
{
    plan->width = 1;
    return mean_lpt_reserve(plan, task, error);
}

const Planner mean_lpt_planner = {
    .name = "mean-lpt",
    .summary = "one machine, balanced by mean size: what people do today",
    .ignores_k = true,
    .prepare = prepare,
};
