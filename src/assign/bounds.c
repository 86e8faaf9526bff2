/* Lower bounds that come from jobs being whole. */
#include <string.h>

#include "assign/workspace.h"

/* A grid finer than this share of the total tells nothing. */
#define FINEST_GRID 1e-9

enum {
    BISECTIONS = 64,
    PACKING_GROUPS = 64,
    PACKING_SIZES = 8,
    MATCHING_LOOKS = 16, /* for each arc */
};

static inline double fastest_of(const Solver *solver, int entry)
{
    double fastest = 0;
    for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
        fastest = greatest(fastest, solver->speeds[solver->arc_machine[arc]]);
    return fastest;
}

void bound_largest_job(Solver *solver)
{
    const double *sizes = solver->sizes;
    double slowest = solver->instance->slowest;
    /* A smaller job is done sooner anywhere than the largest on the fastest machine. */
    double small = solver->largest_size * (slowest / solver->instance->fastest) * (1 - TOLERANCE);
    for (int entry = 0, count = solver->count; entry < count; entry++) {
        if (sizes[entry] < small || sizes[entry] <= solver->best.lower_bound * slowest)
            continue;
        if (raise_bound(solver, solver->sizes[entry] / fastest_of(solver, entry),
                        BOUND_LARGEST_JOB))
            solver->best.witness = entry;
    }
}

/* Gives the entry a machine of its own by moving others along. `label` holds each machine's job,
 * and `cursor` the machine that it was reached from. On failure, returns how many machines were
 * reached, which are in `queue` and all taken; else 0. */
static int match(Solver *solver, int entry, int64_t *looks)
{
    int *owner = solver->label;
    int reached = 0;
    int found = -1;
    for (int next = -1; next < reached && found < 0; next++) {
        int from = next < 0 ? -1 : solver->queue[next];
        int mover = next < 0 ? entry : owner[from];
        for (int arc = solver->first_arc[mover]; arc < solver->first_arc[mover + 1]; arc++) {
            int machine = solver->arc_machine[arc];
            --*looks;
            if (solver->inside[machine])
                continue;
            solver->inside[machine] = true;
            solver->cursor[machine] = from;
            solver->queue[reached++] = machine;
            found = owner[machine] < 0 ? machine : found;
        }
    }
    for (int i = 0; i < reached; i++)
        solver->inside[solver->queue[i]] = false;
    for (int machine = found; machine >= 0; machine = solver->cursor[machine])
        owner[machine] = solver->cursor[machine] < 0 ? entry : owner[solver->cursor[machine]];
    return found < 0 ? reached : 0;
}

/* About the most that the job and a larger one can prove, in a crowd that has its machines. */
static inline double crowding_promise(double size, double largest, double fastest)
{
    return (size + least(largest, 4 * size)) / fastest;
}

/* The jobs that may raise the bound by crowding, largest first. They borrow `candidates`. */
static int list_crowders(Solver *solver, double largest)
{
    int count = 0;
    for (int rank = 0; rank < solver->count; rank++) {
        int entry = solver->has_order ? solver->order[rank].entry : rank;
        solver->candidates[count] = (SizedEntry){solver->sizes[entry], entry};
        count += crowding_promise(solver->sizes[entry], largest, fastest_of(solver, entry)) >
                 solver->best.lower_bound;
    }
    if (!solver->has_order)
        order_jobs(solver->candidates, solver->order_spare, count);
    return count;
}

void bound_crowding(Solver *solver)
{
    int64_t looks = (int64_t)MATCHING_LOOKS * solver->first_arc[solver->count];
    double largest = solver->largest_size;
    double slowest = solver->instance->slowest;
    if (crowding_promise(largest, largest, slowest) <= solver->best.lower_bound)
        return;
    int count = list_crowders(solver, largest);
    memset(solver->label, -1, solver->machine_count * sizeof *solver->label);
    memset(solver->inside, 0, solver->machine_count * sizeof *solver->inside);
    for (int rank = 0; rank < count && looks > 0 && !is_cancelled(solver); rank++) {
        double size = solver->candidates[rank].size;
        if (crowding_promise(size, largest, slowest) <= solver->best.lower_bound)
            return;
        int crowded = match(solver, solver->candidates[rank].entry, &looks);
        /* One more job than machines: two share one, at best this job and the next smallest. */
        double smallest = INFINITY;
        double fastest = 0;
        for (int i = 0; i < crowded; i++) {
            smallest = least(smallest, solver->sizes[solver->label[solver->queue[i]]]);
            fastest = greatest(fastest, solver->speeds[solver->queue[i]]);
        }
        if (crowded > 0 && raise_bound(solver, (size + smallest) / fastest, BOUND_CROWDING))
            solver->best.witness = crowded + 1;
        looks -= 8 * crowded;
    }
}

/* The largest number that every size is a multiple of, or 0. fmod() is exact. */
static double find_grid(const Solver *solver)
{
    double grid = solver->sizes[0];
    for (int entry = 1; entry < solver->count; entry++) {
        if (solver->sizes[entry] == solver->sizes[entry - 1])
            continue;
        for (double other = solver->sizes[entry]; other > 0;) {
            double rest = fmod(grid, other);
            grid = other;
            other = rest;
            if (grid < FINEST_GRID * solver->total_size)
                return 0;
        }
    }
    return grid;
}

static double units_by(double speed, double grid, double makespan)
{
    return floor(makespan * speed / grid * (1 + TOLERANCE / 100));
}

double grid_makespan(const Solver *solver, const int *machines, int count, double grid,
                     double units)
{
    if (instance_has_equal_speeds(solver->instance))
        return ceil(units / count) * grid / solver->speeds[0];
    double speed = 0;
    for (int i = 0; i < count; i++)
        speed += solver->speeds[machines[i]];
    double low = (units - 0.5) * grid / speed;
    double high = (units + count) * grid / speed;
    for (int step = 0; step < BISECTIONS && high > low * (1 + TOLERANCE); step++) {
        double middle = (low + high) / 2;
        double held = 0;
        for (int i = 0; i < count; i++)
            held += units_by(solver->speeds[machines[i]], grid, middle);
        *(held >= units ? &high : &low) = middle;
    }
    /* The first moment after `low` at which some machine holds one more. */
    double next = INFINITY;
    for (int i = 0; i < count; i++)
        next = least(next, (units_by(solver->speeds[machines[i]], grid, low) + 1) * grid /
                               solver->speeds[machines[i]]);
    return next;
}

void bound_whole_jobs(Solver *solver)
{
    Solution *best = &solver->best;
    double grid = best->grid = find_grid(solver);
    if (grid == 0)
        return;
    if (best->densest_count > 0)
        raise_bound(solver,
                    grid_makespan(solver, solver->densest, best->densest_count, grid,
                                  round(best->densest_size / grid)),
                    BOUND_WHOLE_JOBS);
    /* The makespan is some machine's load, and that is on the grid. */
    double next = INFINITY;
    const Roster *machines = &solver->instance->machines;
    for (int i = 0; i < machines->group_count; i++) {
        double speed = machines->groups[i].speed;
        next = least(next,
                     ceil(best->lower_bound * speed / grid * (1 - TOLERANCE / 100)) * grid / speed);
    }
    raise_bound(solver, next, BOUND_WHOLE_JOBS);
}

static bool holds_units(const Solver *solver, double grid, double units)
{
    const Roster *machines = &solver->instance->machines;
    for (const Group *group = machines->groups; group < machines->groups + machines->group_count;
         group++)
        units -= group->count * units_by(group->speed, grid, solver->best.lower_bound);
    return units <= 0;
}

/* Whatever the unit, the jobs' whole units must fit in the machines' whole units. The largest
 * sizes are tried as the unit; past those, each job counts as just one. */
void bound_packing(Solver *solver)
{
    const SizedEntry *order = solver->order;
    if (instance_has_equal_speeds(solver->instance) ||
        solver->instance->machines.group_count > PACKING_GROUPS)
        return;
    for (int rank = 0, tried = 0, raised = 0; rank < solver->count && raised < PACKING_SIZES;
         rank++) {
        double unit = order[rank].size;
        if (unit < FINEST_GRID * solver->total_size)
            return;
        if (rank + 1 < solver->count && order[rank + 1].size == unit)
            continue;
        double units = rank + 1;
        for (int larger = 0; tried < PACKING_SIZES && larger < rank; larger++)
            units += floor(order[larger].size / unit) - 1;
        tried++;
        if (!holds_units(solver, unit, units))
            raised += raise_bound(
                solver,
                grid_makespan(solver, solver->soonest.machines, solver->machine_count, unit, units),
                BOUND_FEW_FAST);
    }
}
