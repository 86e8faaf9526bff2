/* An assignment that finishes by some time uses no machine on which one job alone takes longer.
 * Barring those gives a stronger bound than the density, and the factor of two. */
#include "assign/workspace.h"

enum {
    MOST_STEPS = 128,
};

/* The density without the arcs that take longer than `limit`. */
static double density_within(Solver *solver, double limit)
{
    return problem_list_arcs(solver, limit) ? density_find(solver, NULL, NULL) : INFINITY;
}

/* The times of single jobs next to `limit`: the longest up to it, and the shortest past it. */
static void times_around(Solver *solver, double limit, double *below, double *above)
{
    *below = 0;
    *above = INFINITY;
    problem_list_arcs(solver, INFINITY);
    for (int entry = 0; entry < solver->count; entry++) {
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++) {
            double time = solver->sizes[entry] * solver->paces[solver->arc_machine[arc]];
            if (time <= limit)
                *below = greatest(*below, time);
            else
                *above = least(*above, time);
        }
    }
}

void bound_few_fast(Solver *solver)
{
    double below;
    double above;
    double limit = solver->best.makespan * (1 - TOLERANCE);
    times_around(solver, limit, &below, &above);
    if (above == INFINITY)
        return;
    raise_bound(solver, least(least(above, solver->best.makespan), density_within(solver, limit)),
                BOUND_FEW_FAST);
    problem_list_arcs(solver, INFINITY);
}

/* Bisects on the limit. A rounding at it ends by density + `below`; and the optimum either keeps
 * to it, and so is at least the density, or does not, and so is at least `above`. */
void round_within_twice(Solver *solver)
{
    const Solution *best = &solver->best;
    double high = best->makespan;
    for (int step = 0; step < MOST_STEPS && best->makespan > 2 * best->lower_bound; step++) {
        double below;
        double above;
        double limit = step == 0 ? best->lower_bound : (best->lower_bound + high) / 2;
        times_around(solver, limit, &below, &above);
        double density = density_within(solver, limit);
        if (is_cancelled(solver))
            break;
        raise_bound(solver, least(density, above), BOUND_FEW_FAST);
        if (density <= above) {
            round_forest(solver);
            problem_offer(solver);
            high = least(high, greatest(density, below));
        }
        if (high <= best->lower_bound * (1 + TOLERANCE))
            break;
    }
    problem_list_arcs(solver, INFINITY);
}
