/* Jobs of one size: a flow in whole jobs finds the optimum. */
#include <string.h>

#include "assign/workspace.h"

static void count_jobs(Solver *solver)
{
    memset(solver->work, 0, solver->machine_count * sizeof *solver->work);
    for (int entry = 0; entry < solver->count; entry++) {
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
            solver->flow[arc] = solver->arc_machine[arc] == solver->best_machines[entry];
        solver->work[solver->best_machines[entry]]++;
    }
}

void solve_equal_sizes(Solver *solver)
{
    double size = solver->sizes[0];
    count_jobs(solver);
    flow_activate_all(solver);
    for (double target = solver->best.lower_bound;;) {
        set_capacities(solver, target);
        for (int machine = 0; machine < solver->machine_count; machine++)
            solver->capacity[machine] = floor(solver->capacity[machine] / size);
        if (flow_settle(solver, 0))
            break;
        Confined stuck = density_confined(solver, solver->active, solver->active_count);
        double needed =
            grid_makespan(solver, solver->active, solver->active_count, size, stuck.jobs);
        raise_bound(solver, needed, BOUND_WHOLE_JOBS);
        target = greatest(needed, target * (1 + TOLERANCE));
    }
    round_to_largest_part(solver);
    problem_offer(solver);
}
