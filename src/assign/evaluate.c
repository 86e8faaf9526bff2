#include "assign/evaluate.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
    Solver *solver;
    Sample sample;
    char apart[64]; /* keeps two threads off one cache line */
} Workspace;

typedef struct {
    const SampleSource *source;
    const Reservation *reservation;
    SolveOptions options;
    Workspace *workspaces;
    double *makespans;
    double *bounds;
    double *densities;
} Run;

static bool solve_one(void *context, int worker, int index, Error *error)
{
    const Run *run = context;
    const Instance *instance = run->source->instance;
    Workspace *workspace = &run->workspaces[worker];
    if (!workspace->solver) {
        workspace->solver = solver_new(instance, error);
        if (!workspace->solver || !sample_init(&workspace->sample, instance->jobs.count, error))
            return false;
    }
    Solution solution;
    sample_draw(&workspace->sample, run->source, index);
    if (!solver_solve(workspace->solver, run->reservation, &workspace->sample, &run->options,
                      &solution, error))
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
               NEW(Workspace, threads, error),
               evaluation->makespans,
               NEW(double, samples, error),
               NEW(double, samples, error)};
    task_begin(task, "solving samples", samples);
    bool ok = run.workspaces && run.makespans && run.bounds && run.densities &&
              task_for_each(task, samples, solve_one, &run, error);
    if (ok) {
        if (options.effort != EFFORT_BOUND)
            evaluation->makespan = estimate_mean(run.makespans, samples);
        evaluation->lower_bound = estimate_mean(run.bounds, samples);
        evaluation->density = estimate_mean(run.densities, samples);
        for (int i = 0; i < samples; i++)
            evaluation->optimal_count += run.makespans[i] == run.bounds[i];
        const double *costs = options.effort == EFFORT_BOUND ? run.bounds : run.makespans;
        ok = doubt_check(&evaluation->doubt,
                         &(Measured){"the reservation", source, reservation, costs, samples, NULL},
                         error);
    }
    for (int i = 0; run.workspaces && i < threads; i++) {
        solver_free(run.workspaces[i].solver);
        sample_free(&run.workspaces[i].sample);
    }
    free(run.workspaces);
    free(run.bounds);
    free(run.densities);
    return ok;
}

void evaluation_free(Evaluation *evaluation)
{
    free(evaluation->makespans);
    *evaluation = (Evaluation){0};
}
