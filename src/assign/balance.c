/* A nearly even split, by sweeps that even out each job's machines. It is only a head start for
 * the flow, which is what makes the density exact. */
#include <string.h>

#include "assign/workspace.h"

/* Moving past the even point converges sooner. */
#define OVERSHOOT 1.35

enum {
    SWEEPS = 10,
};

static void split_by_speed(Solver *solver)
{
    memset(solver->work, 0, solver->machine_count * sizeof *solver->work);
    for (int entry = 0; entry < solver->count; entry++) {
        int first = solver->first_arc[entry];
        int end = solver->first_arc[entry + 1];
        double speed = 0;
        for (int arc = first; arc < end; arc++)
            speed += solver->speeds[solver->arc_machine[arc]];
        double load = solver->sizes[entry] / speed;
        for (int arc = first; arc < end; arc++) {
            solver->flow[arc] = load * solver->speeds[solver->arc_machine[arc]];
            solver->work[solver->arc_machine[arc]] += solver->flow[arc];
        }
    }
}

static inline void even_out(Solver *solver, int from, int to)
{
    int giver = solver->arc_machine[from];
    int taker = solver->arc_machine[to];
    double gap =
        solver->work[giver] * solver->paces[giver] - solver->work[taker] * solver->paces[taker];
    double moved = OVERSHOOT * gap / (solver->paces[giver] + solver->paces[taker]);
    moved = greatest(least(moved, solver->flow[from]), -solver->flow[to]);
    solver->flow[from] -= moved;
    solver->flow[to] += moved;
    solver->work[giver] -= moved;
    solver->work[taker] += moved;
}

static void sweep(Solver *solver)
{
    for (int entry = 0; entry < solver->count; entry++) {
        int first = solver->first_arc[entry];
        int end = solver->first_arc[entry + 1];
        for (int arc = first + 1; arc < end; arc++)
            even_out(solver, arc - 1, arc);
        if (end - first > 2)
            even_out(solver, end - 1, first);
    }
}

void balance_start(Solver *solver)
{
    split_by_speed(solver);
    for (int i = 0; i < SWEEPS && solver->widest > 1; i++)
        sweep(solver);
}
