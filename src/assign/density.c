/* The density (lem:density): the most work per speed that any set of machines has to itself.
 *
 * Newton's method: try to fit a split under the densest set known; the machines that stay stuck
 * are a denser set. The flow and the shrinking set carry over from step to step. */
#include <string.h>

#include "assign/workspace.h"

#define SLACK 1e-11
#define NEAR_THE_TOP 0.9

enum {
    SIDE_LEVELS = 40, /* half an octave each */
    LEVELS = 2 * SIDE_LEVELS + 1,
    FIRST_SWEEPS = 6,
    SWEEPS_A_DOUBLING = 3, /* of the machines, before each try at a core */
    CORE_TRIES = 6,
    ROOT_LINKS = 256,
    CORE_MACHINES = 24, /* the fewest for which it pays */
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

static double top_load(const Solver *solver)
{
    double top = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        top = greatest(top, solver->work[machine] * solver->paces[machine]);
    return top;
}

/* About twice the binary logarithm, read from the bits. */
static inline int half_octaves(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return (int)(bits >> 51) - 2 * 1023;
}

/* Sorts the machines by load into LEVELS, in `label`. The nearer to `middle`, the finer. */
static void set_levels(Solver *solver, double middle)
{
    double scale = 1 / middle;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        double above = solver->work[machine] * solver->paces[machine] * scale - 1;
        int far = SIDE_LEVELS + half_octaves(least(fabs(above), 1));
        far = far > 0 ? far : 0;
        solver->label[machine] = SIDE_LEVELS + (above > 0 ? far : -far);
    }
}

/* The densest of the sets "all machines from this level up", which it leaves in `active`. */
static double densest_level_set(Solver *solver, double middle)
{
    double sizes[LEVELS + 1] = {0};
    double speeds[LEVELS + 1] = {0};
    const int *label = solver->label;
    set_levels(solver, middle);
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

/* From a density that some set has. The set is replaced whenever a denser one is found. */
static double take_steps(Solver *solver, double density, double slack, int *set, int *set_count)
{
    flow_activate_all(solver);
    for (double tried = density;;) {
        for (int i = 0; i < solver->active_count; i++)
            solver->capacity[solver->active[i]] =
                tried * (1 + slack) * solver->speeds[solver->active[i]];
        if (flow_settle(solver, slack))
            return density;
        Confined stuck = density_confined(solver, solver->active, solver->active_count);
        if (stuck.size / stuck.speed > density) {
            density = stuck.size / stuck.speed;
            keep_set(solver, set, set_count);
        } else if (tried > density * (1 + TOLERANCE)) {
            return density;
        }
        /* Rounding errors alone can leave a set stuck; a little more room frees it. */
        tried = density > tried ? density : tried * (1 + 10 * slack);
    }
}

/* A machine whose load is typical of the fullest ones, if those are many; else -1. */
static int find_root(const Solver *solver)
{
    double top = top_load(solver);
    int near = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        near += solver->work[machine] * solver->paces[machine] > NEAR_THE_TOP * top;
    if (near <= solver->machine_count / CORE_SHARE)
        return -1;
    double widest = 0;
    int root = -1;
    for (int i = 0; i < solver->link_count && i < ROOT_LINKS; i++) {
        Link link = solver->links[i];
        double width = least(solver->flow[link.from], solver->flow[link.to]);
        if (width > widest &&
            solver->work[link.giver] * solver->paces[link.giver] > NEAR_THE_TOP * top) {
            widest = width;
            root = link.giver;
        }
    }
    return root;
}

/* Turns a set of the smaller problem's machines into the real ones. */
static void expand_set(Solver *solver, int *set, int *set_count)
{
    memset(solver->inside, 0, solver->machine_count * sizeof *solver->inside);
    for (int i = 0; i < *set_count; i++)
        solver->inside[set[i]] = true;
    solver->active_count = 0;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        solver->active[solver->active_count] = machine;
        solver->active_count += solver->inside[solver->core.number[machine]];
    }
    keep_set(solver, set, set_count);
}

/* The density of some set, nearly always the densest, with a split to match; or 0. */
static double start_from_core(Solver *solver, int *set, int *set_count)
{
    double density = 0;
    if (solver->machine_count < CORE_MACHINES || find_root(solver) < 0)
        return 0;
    /* A tree sums the errors of all its machines, so more machines need smaller errors. */
    int sweeps = (int)greatest(SWEEPS_A_DOUBLING * log2(solver->machine_count / 100.0), 4);
    for (int tries = 0; tries < CORE_TRIES; tries++) {
        Solver small;
        balance_sweep(solver, sweeps * (1 + tries / 2));
        int root = find_root(solver);
        if (root < 0 || !core_contract(solver, root, &small))
            break;
        density = densest_level_set(&small, small.work[0] * small.paces[0]);
        keep_set(&small, set, set_count);
        density = take_steps(&small, density, SLACK / 4, set, set_count);
        if (set)
            expand_set(solver, set, set_count);
        if (core_expand(solver, &small, SLACK / 2))
            break;
    }
    return density;
}

double density_find(Solver *solver, int *set, int *set_count)
{
    balance_start(solver);
    balance_sweep(solver, FIRST_SWEEPS);
    double density = start_from_core(solver, set, set_count);
    if (density == 0) {
        density = densest_level_set(solver, top_load(solver));
        keep_set(solver, set, set_count);
    }
    return take_steps(solver, density, SLACK, set, set_count);
}
