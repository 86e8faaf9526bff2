#include "assign/evaluate.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

/* Sizes that are seen fewer times than this may not carry more than this share of the cost. */
#define FEW_SIGHTINGS 10.0
#define UNSEEN_SHARE 0.15

enum {
    FEW_SAMPLES = 30,
};

typedef struct {
    Solver *solver;
    Sample sample;
    char apart[64]; /* keeps two threads off one cache line */
} Desk;

typedef struct {
    const SampleSource *source;
    const Reservation *reservation;
    SolveOptions options;
    Desk *desks;
    double *makespans;
    double *bounds;
    double *densities;
} Run;

static bool solve_one(void *context, int worker, int index, Error *error)
{
    const Run *run = context;
    const Instance *instance = run->source->instance;
    Desk *desk = &run->desks[worker];
    if (!desk->solver) {
        desk->solver = solver_new(instance, error);
        if (!desk->solver || !sample_init(&desk->sample, instance->jobs.count, error))
            return false;
    }
    Solution solution;
    sample_draw(&desk->sample, run->source, index);
    if (!solver_solve(desk->solver, run->reservation, &desk->sample, &run->options, &solution,
                      error))
        return false;
    run->makespans[index] = solution.makespan;
    run->bounds[index] = solution.lower_bound;
    run->densities[index] = solution.density;
    return true;
}

bool evaluate_reservation(Evaluation *evaluation, const SampleSource *source, int samples,
                          const Reservation *reservation, SolveOptions options, Task *task,
                          Error *error)
{
    int threads = task_threads(task);
    options.needs_density = true;
    options.task = task;
    *evaluation = (Evaluation){.samples = samples, .makespans = NEW(double, samples, error)};
    Run run = {source,
               reservation,
               options,
               NEW(Desk, threads, error),
               evaluation->makespans,
               NEW(double, samples, error),
               NEW(double, samples, error)};
    task_begin(task, "solving samples", samples);
    bool ok = run.desks && run.makespans && run.bounds && run.densities &&
              task_for_each(task, samples, solve_one, &run, error);
    if (ok) {
        if (options.effort != EFFORT_BOUND)
            evaluation->makespan = estimate_mean(run.makespans, samples);
        evaluation->lower_bound = estimate_mean(run.bounds, samples);
        evaluation->density = estimate_mean(run.densities, samples);
        for (int i = 0; i < samples; i++)
            evaluation->optimal_count += run.makespans[i] == run.bounds[i];
    }
    for (int i = 0; run.desks && i < threads; i++) {
        solver_free(run.desks[i].solver);
        sample_free(&run.desks[i].sample);
    }
    free(run.desks);
    free(run.bounds);
    free(run.densities);
    return ok;
}

void evaluation_free(Evaluation *evaluation)
{
    free(evaluation->makespans);
    *evaluation = (Evaluation){0};
}

/* What the block's sizes that are too rare to be met add to a makespan, on the fastest machine. */
static double unseen_cost(const Instance *instance, const JobBlock *block, int samples)
{
    double rare = FEW_SIGHTINGS / samples / block->count;
    if (rare >= 1 || rare < 1e-12)
        return 0;
    double common = law_quantile(&block->law, 1 - rare);
    double above = nextafter(common, INFINITY);
    double excess = law_tail(&block->law, above) - common * law_survival(&block->law, above);
    return block->count * excess / instance->fastest;
}

Doubt interval_doubt(const Instance *instance, int samples)
{
    Doubt doubt = {""};
    double even = instance->total_mean / instance->total_speed;
    if (samples < FEW_SAMPLES)
        snprintf(doubt.text, sizeof doubt.text,
                 "With fewer than %d samples, the intervals are only a rough guide.", FEW_SAMPLES);
    for (int i = 0; i < instance->block_count && !*doubt.text; i++) {
        const JobBlock *block = &instance->blocks[i];
        if (!isfinite(block->law.variance))
            snprintf(
                doubt.text, sizeof doubt.text,
                "The size of %.100s has infinite variance, so the intervals may be too narrow.",
                roster_name(&instance->jobs, block->first).text);
        else if (unseen_cost(instance, block, samples) > UNSEEN_SHARE * even)
            snprintf(doubt.text, sizeof doubt.text,
                     "%.100s has a rare large size that %s samples barely meet, so the intervals "
                     "may be too narrow.",
                     roster_name(&instance->jobs, block->first).text, text_count(samples).text);
    }
    return doubt;
}
