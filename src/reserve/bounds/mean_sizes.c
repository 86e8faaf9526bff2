/* The density is convex in the sizes, so by Jensen's inequality its mean is at least the density of
 * the mean sizes. */
#include <stdlib.h>

#include "assign/solver.h"
#include "base/memory.h"
#include "model/restriction.h"
#include "reserve/bounds/relax.h"

static bool raise_by_density(const Instance *instance, const double *means, double *bound,
                             const Task *task, Error *error)
{
    Reservation all = reservation_all(instance);
    SolveOptions options = {.effort = EFFORT_BOUND, .needs_density = true, .task = task};
    Solver *solver = solver_new(instance, error);
    Sample sample = {0};
    Solution solution;
    bool ok = solver && sample_init(&sample, instance->jobs.count, error);
    if (ok)
        sample_from_sizes(&sample, means, instance->jobs.count);
    ok = ok && solver_solve(solver, &all, &sample, &options, &solution, error);
    if (ok && solution.density * (1 - BOUND_ROUNDING) > *bound)
        *bound = solution.density * (1 - BOUND_ROUNDING);
    sample_free(&sample);
    solver_free(solver);
    return ok;
}

bool bound_by_mean_sizes(const Instance *instance, int k, double *bound, Task *task, Error *error)
{
    (void)k;
    *bound = instance->unrelated ? 0 : instance->total_mean / instance->total_speed;
    if (!instance_has_only(instance) && !instance->unrelated)
        return true;
    double *means = NEW(double, instance->jobs.count, error);
    for (int job = 0; means && job < instance->jobs.count; job++)
        means[job] = instance_law(instance, job)->mean;
    bool ok = means && raise_by_density(instance, means, bound, task, error);
    free(means);
    return ok;
}
