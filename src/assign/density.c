/* The density (lem:density): the most work per speed that any set of machines has to itself.
 *
 * Newton's method: try to fit a split under the densest set known; the machines that stay stuck
 * are a denser set. The flow and the shrinking set carry over from step to step. */
#include <string.h>

#include "assign/workspace.h"

#define SLACK 1e-11

enum {
    LEVELS = 64,
};

Confined density_confined(Solver *solver, const int *machines, int count)
{
    Confined confined = {0};
    bool *inside = solver->inside;
    memset(inside, 0, solver->machine_count * sizeof *inside);
    for (int i = 0; i < count; i++) {
        inside[machines[i]] = true;
        confined.speed += solver->speeds[machines[i]];
    }
    for (int entry = 0; entry < solver->count; entry++) {
        int within = 1;
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
            within &= inside[solver->arc_machine[arc]];
        confined.size += within * solver->sizes[entry];
        confined.jobs += within;
    }
    return confined;
}

/* Sorts the machines by load into LEVELS between the mean and the top, in `label`. */
static void set_levels(Solver *solver)
{
    double mean = solver->total_size / solver->instance->total_speed;
    double top = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        top = greatest(top, solver->work[machine] * solver->paces[machine]);
    double scale = top > mean * (1 + SLACK) ? (LEVELS - 1) / (top - mean) : 0;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        double level = 1 + (solver->work[machine] * solver->paces[machine] - mean) * scale;
        solver->label[machine] = (int)least(greatest(level, 0), LEVELS - 1);
    }
}

/* The densest of the sets "all machines from this level up", which it leaves in `active`. */
static double densest_level_set(Solver *solver)
{
    double sizes[LEVELS + 1] = {0};
    double speeds[LEVELS + 1] = {0};
    const int *label = solver->label;
    set_levels(solver);
    for (int machine = 0; machine < solver->machine_count; machine++)
        speeds[label[machine]] += solver->speeds[machine];
    for (int entry = 0; entry < solver->count; entry++) {
        int level = LEVELS;
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
            level =
                label[solver->arc_machine[arc]] < level ? label[solver->arc_machine[arc]] : level;
        sizes[level] += solver->sizes[entry];
    }
    double density = 0;
    int best = 0;
    for (int level = LEVELS - 1; level >= 0; level--) {
        sizes[level] += sizes[level + 1];
        speeds[level] += speeds[level + 1];
        if (speeds[level] > 0 && sizes[level] / speeds[level] > density * (1 + SLACK)) {
            density = sizes[level] / speeds[level];
            best = level;
        }
    }
    solver->active_count = 0;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        solver->active[solver->active_count] = machine;
        solver->active_count += label[machine] >= best;
    }
    return density;
}

static void keep_set(const Solver *solver, int *set, int *set_count)
{
    if (set) {
        memcpy(set, solver->active, solver->active_count * sizeof *set);
        *set_count = solver->active_count;
    }
}

double density_find(Solver *solver, int *set, int *set_count)
{
    balance_start(solver);
    double density = densest_level_set(solver);
    keep_set(solver, set, set_count);
    flow_activate_all(solver);
    for (double tried = density;;) {
        for (int i = 0; i < solver->active_count; i++)
            solver->capacity[solver->active[i]] =
                tried * (1 + SLACK) * solver->speeds[solver->active[i]];
        if (flow_settle(solver, SLACK))
            return density;
        Confined stuck = density_confined(solver, solver->active, solver->active_count);
        if (stuck.size / stuck.speed > density) {
            density = stuck.size / stuck.speed;
            keep_set(solver, set, set_count);
        } else if (tried > density * (1 + TOLERANCE)) {
            return density;
        }
        /* Rounding errors alone can leave a set stuck; a little more room frees it. */
        tried = density > tried ? density : tried * (1 + 10 * SLACK);
    }
}
