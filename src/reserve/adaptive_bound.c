#include "reserve/adaptive_bound.h"

#include <math.h>

#include "reserve/bounds/bounds.h"
#include "reserve/bounds/relax.h"
#include "reserve/paper/decomposition.h"

static bool bound_by_lp(const Instance *instance, double *bound, Task *task, Error *error)
{
    Speeds speeds;
    if (!relax_speeds(&speeds, instance, MOST_SPEEDS, error))
        return false;

    /* Feasibility is not monotone, and the highest infeasible threshold proves most. */
    ClassProgram program;
    Bracket bracket;
    bool ok = program_init(&program, PROGRAM_ADAPTIVE, instance, speeds.classes, speeds.count, 1,
                           error) &&
              decomposition_solve(&program, SEARCH_FROM_ABOVE, &bracket, NULL, task, error);
    if (ok)
        *bound = bracket.infeasible_at / 2;
    program_free(&program);
    return ok;
}

bool adaptive_lower_bound(const Instance *instance, AdaptiveBound *bound, Task *task, Error *error)
{
    *bound = (AdaptiveBound){0};
    if (!bound_by_mean_sizes(instance, &bound->mean_load, task, error))
        return false;
    if (!instance_is_correlated(instance) && !instance_is_divisible(instance) &&
        !bound_by_lp(instance, &bound->from_lp, task, error))
        return false;
    if (!bound_by_longest_job(instance, &bound->from_longest_job, task, error))
        return false;
    bound->value = fmax(bound->mean_load, fmax(bound->from_lp, bound->from_longest_job));
    return true;
}
