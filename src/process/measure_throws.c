/* Independent runs of throwing, for each rule. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/memory.h"
#include "process/experiment.h"
#include "process/throw.h"

#define USUAL_WORK 2e7        /* balls and bins over all runs, unless that is too few runs */
#define MOST_BINS_AT_ONCE 2e8 /* over all threads */

enum {
    LEAST_USUAL_RUNS = 5,
    MOST_USUAL_RUNS = 1000,
    BALLS_BETWEEN_CHECKS = 1 << 18,
};

/* How many bins have each load, by ascending load. Sums of whole numbers do not depend on the order
 * in which the runs end. */
typedef struct {
    int count;
    LoadShare *items;
    size_t capacity;
} Counts;

typedef struct {
    const Setup *setup;
    int rule;
    Task *task;
    double *max_loads; /* by run */
    double *gaps;
    double *worst_gaps;
    Counts counts[LIMIT_THREADS];
} Runs;

static bool count_load(Counts *counts, double load, double bins, Error *error)
{
    /* The loads seldom leave a hole, so this guess is nearly always right. */
    double guess = counts->count ? load - counts->items[0].load : 0;
    int at = guess < 0 ? 0 : guess < counts->count ? (int)guess : counts->count;
    while (at > 0 && counts->items[at - 1].load >= load)
        at--;
    if (at == counts->count || counts->items[at].load != load) {
        if (!GROW(counts->items, counts->capacity, counts->count + 1, error))
            return false;
        memmove(counts->items + at + 1, counts->items + at,
                (counts->count++ - at) * sizeof(LoadShare));
        counts->items[at] = (LoadShare){load, 0};
    }
    counts->items[at].share += bins;
    return true;
}

static bool run_once(void *context, int worker, int run, Error *error)
{
    Runs *runs = context;
    Throw throwing;
    bool ok = throw_open(&throwing, runs->setup, runs->rule, run, error);
    while (ok && (double)throwing.thrown < runs->setup->balls) {
        double count = fmin(runs->setup->balls - (double)throwing.thrown, BALLS_BETWEEN_CHECKS);
        throw_many(&throwing, (int64_t)count);
        task_advance(runs->task, (int64_t)count);
        ok = task_continue(runs->task, error);
    }
    runs->max_loads[run] = throwing.max_load;
    runs->gaps[run] = throw_gap(&throwing);
    runs->worst_gaps[run] = fmax(throwing.worst_gap, runs->gaps[run]);
    for (int bin = 0; ok && !*runs->setup->law && bin < throwing.bins; bin++)
        ok = count_load(&runs->counts[worker], throwing.loads[bin], 1, error);
    throw_close(&throwing);
    return ok;
}

static bool gather_shares(RuleRow *row, Runs *runs, Error *error)
{
    Counts all = {0};
    bool ok = true;
    for (const Counts *counts = runs->counts; counts < runs->counts + LIMIT_THREADS; counts++)
        for (int i = 0; ok && i < counts->count; i++)
            ok = count_load(&all, counts->items[i].load, counts->items[i].share, error);
    for (int i = 0; i < all.count; i++)
        all.items[i].share /= runs->setup->bins * runs->setup->runs;
    row->shares = all.items;
    row->share_count = all.count;
    return ok;
}

/* With few runs, Student's interval can reach below what any load can be. */
static Estimate estimate_load(const double *values, int count)
{
    Estimate estimate = estimate_mean(values, count);
    estimate.low = fmax(estimate.low, 0);
    return estimate;
}

static bool measure_rule(ExperimentPoint *point, int rule, Task *task, Error *error)
{
    RuleRow *row = &point->rows[rule];
    int count = (int)point->setup.runs;
    double *values = NEW(double, 3 * count, error);
    if (!values)
        return false;
    Runs runs = {&point->setup, rule, task, values, values + count, values + 2 * count, {{0}}};
    Task running = {.threads = (int)fmin(task_threads(task), MOST_BINS_AT_ONCE / point->setup.bins),
                    .parent = task};
    bool ok =
        task_for_each(&running, count, run_once, &runs, error) && gather_shares(row, &runs, error);
    row->max_load = estimate_load(runs.max_loads, count);
    row->gap = estimate_load(runs.gaps, count);
    row->worst_gap = estimate_load(runs.worst_gaps, count);
    for (int i = 0; i < LIMIT_THREADS; i++)
        free(runs.counts[i].items);
    free(values);
    return ok;
}

double usual_runs(const Setup *setup, double work)
{
    double balls = setup->balls > 0 ? setup->balls : setup->bins;
    return fmax(LEAST_USUAL_RUNS, fmin(floor(work / (balls + setup->bins)), MOST_USUAL_RUNS));
}

bool measure_throws(ExperimentPoint *point, Task *task, Error *error)
{
    Setup *setup = &point->setup;
    setup->balls = setup->balls > 0 ? setup->balls : setup->bins;
    setup->batch = fmax(setup->batch, 1);
    setup->runs = setup->runs > 0 ? setup->runs : usual_runs(setup, USUAL_WORK);
    task_begin(task, "throwing",
               (int64_t)fmin(setup->balls * setup->runs * setup->rule_count, 1e18));
    for (int rule = 0; rule < setup->rule_count; rule++)
        if (!measure_rule(point, rule, task, error))
            return false;
    return true;
}
