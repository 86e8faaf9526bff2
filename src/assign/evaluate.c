#include "assign/evaluate.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/sampling.h"

typedef struct {
    const SampleSource *source;
    const Reservation *reservation;
    SolveOptions options;
    double *makespans;
    double *bounds;
    double *densities;
} Run;

static bool solve_one(void *context, void *state, const Sample *sample, int index, Error *error)
{
    const Run *run = context;
    Solver **solver = state;
    Solution solution;
    if (!*solver)
        *solver = solver_new(run->source->instance, error);
    if (!*solver ||
        !solver_solve(*solver, run->reservation, sample, &run->options, &solution, error))
        return false;
    run->makespans[index] = solution.makespan;
    run->bounds[index] = solution.lower_bound;
    run->densities[index] = solution.density;
    return true;
}

static void release_solver(void *state)
{
    solver_free(*(Solver **)state);
}

bool evaluate_reservation(Evaluation *evaluation, const SampleSource *source, int samples,
                          const Reservation *reservation, SolveOptions options, Task *task,
                          Error *error)
{
    options.needs_density = true;
    options.task = task;
    *evaluation = (Evaluation){.samples = samples, .makespans = NEW(double, samples, error)};
    Run run = {source,
               reservation,
               options,
               evaluation->makespans,
               NEW(double, samples, error),
               NEW(double, samples, error)};
    task_begin(task, "solving samples", samples);
    SampleVisitor visitor = {&run, sizeof(Solver *), solve_one, release_solver};
    bool ok = run.makespans && run.bounds && run.densities &&
              samples_visit(source, 0, samples, visitor, task, error);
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
    free(run.bounds);
    free(run.densities);
    return ok;
}

void evaluation_free(Evaluation *evaluation)
{
    free(evaluation->makespans);
    *evaluation = (Evaluation){0};
}
