/* Divisible jobs: nothing is left to round, so the split is the answer. */
#include <string.h>

#include "assign/workspace.h"

enum {
    EVENING_SWEEPS = 64,
};

void split_keep_pieces(Solver *solver)
{
    for (int entry = 0; entry < solver->count; entry++)
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
            if (solver->flow[arc] > TOLERANCE * solver->sizes[entry])
                solver->pieces[solver->best.piece_count++] =
                    (Piece){entry, solver->arc_machine[arc],
                            least(solver->flow[arc] / solver->sizes[entry], 1)};
}

/* Sums `flow` into `work`, and returns the makespan. */
static double sum_flow(Solver *solver)
{
    double makespan = 0;
    memset(solver->work, 0, solver->machine_count * sizeof *solver->work);
    for (int arc = 0; arc < solver->first_arc[solver->count]; arc++)
        solver->work[solver->arc_machine[arc]] += solver->flow[arc];
    for (int machine = 0; machine < solver->machine_count; machine++)
        makespan = greatest(makespan, solver->work[machine] / solver->speeds[machine]);
    return makespan;
}

static void split_evenly(Solver *solver)
{
    for (int entry = 0; entry < solver->count; entry++) {
        int first = solver->first_arc[entry];
        int end = solver->first_arc[entry + 1];
        for (int arc = first; arc < end; arc++)
            solver->flow[arc] = solver->sizes[entry] / (end - first);
    }
    solver->best.lower_bound = sum_flow(solver);
    solver->best.bound = BOUND_EQUAL_PARTS;
}

static void split_anywhere(Solver *solver)
{
    omniscient_bound(solver);
    solver->best.lower_bound = solver->best.density;
    solver->best.bound = BOUND_DENSITY;
    omniscient_split(solver);
}

static void split_reserved(Solver *solver, bool shown)
{
    /* With nothing reserved there are no copies to share alike: the omniscient split is the best.
     */
    bool even = solver->instance->split == SPLIT_EVEN && !solver->reservation->unreserved;
    if (!even || shown || solver->options->needs_density)
        density_raise_bound(solver);
    if (even) {
        split_evenly(solver);
    } else if (shown) {
        sum_flow(solver);
        balance_sweep(solver, EVENING_SWEEPS);
    }
    if (shown)
        split_keep_pieces(solver);
    round_to_largest_part(solver);
    memcpy(solver->rounded, solver->placed, solver->count * sizeof(int));
}

void split_solve(Solver *solver)
{
    if (solver->anywhere)
        split_anywhere(solver);
    else
        split_reserved(solver, solver->options->even || solver->options->trace);
    solver->best.makespan = solver->best.lower_bound;
    memcpy(solver->best_machines, solver->rounded, solver->count * sizeof(int));
}
