/* Every job may use every machine. No graph is built: sorted sizes and speeds are enough. */
#include <string.h>

#include "assign/workspace.h"

enum {
    MULTIFIT_STEPS = 7,
    MULTIFIT_LOOKS = 1 << 16, /* jobs times machines, past which it is left to the local search */
};

/* The q largest jobs have at most the q fastest machines. */
static void bound_by_prefixes(Solver *solver)
{
    double size = 0;
    double speed = 0;
    for (int rank = 0; rank < solver->count && rank < solver->machine_count; rank++) {
        size += solver->order[rank].size;
        speed += solver->speeds[solver->soonest.machines[rank]];
        if (raise_bound(solver, size / speed, rank == 0 ? BOUND_LARGEST_JOB : BOUND_FEW_FAST))
            solver->best.witness = solver->order[0].entry;
    }
}

/* Among the `count` largest jobs, some r machines hold at least this many between them; those
 * are no smaller than the smallest, and the machines no faster than the fastest. */
static void bound_by_counts(Solver *solver)
{
    int machines = solver->machine_count;
    SizedEntry *running = solver->order_spare;
    for (int rank = 0; rank < solver->count; rank++)
        running[rank].size = solver->order[rank].size + (rank ? running[rank - 1].size : 0);
    for (int count = machines + 1; count <= solver->count; count++) {
        int fuller = (count - 1) % machines + 1;
        int held = fuller * ((count - 1) / machines + 1);
        double size = running[count - 1].size - (held < count ? running[count - 1 - held].size : 0);
        /* The subtraction may have lost digits. */
        size -= 1e-14 * solver->total_size;
        if (raise_bound(solver, size / fuller / solver->instance->fastest, BOUND_CROWDING))
            solver->best.witness = count;
    }
}

void omniscient_bound(Solver *solver)
{
    Solution *best = &solver->best;
    problem_need_order(solver);
    best->density = solver->total_size / solver->instance->total_speed;
    best->densest_size = solver->total_size;
    best->densest_jobs = solver->count;
    best->densest_count = solver->machine_count;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->densest[machine] = machine;
    raise_bound(solver, best->density, BOUND_DENSITY);
    bound_by_prefixes(solver);
    bound_by_counts(solver);
    bound_packing(solver);
}

/* First fit decreasing, slowest machines first. */
static bool fit_within(Solver *solver, double target)
{
    double *room = solver->capacity;
    const int *machines = solver->soonest.machines;
    for (int leaf = 0; leaf < solver->machine_count; leaf++)
        room[leaf] = target * solver->speeds[machines[leaf]] * (1 + TOLERANCE / 10);
    for (int rank = 0; rank < solver->count; rank++) {
        int leaf = solver->machine_count - 1;
        while (leaf >= 0 && room[leaf] < solver->order[rank].size)
            leaf--;
        if (leaf < 0)
            return false;
        room[leaf] -= solver->order[rank].size;
        solver->placed[solver->order[rank].entry] = machines[leaf];
    }
    return true;
}

void omniscient_start(Solver *solver)
{
    soonest_clear(&solver->soonest);
    for (int rank = 0; rank < solver->count; rank++) {
        SizedEntry job = solver->order[rank];
        solver->placed[job.entry] = soonest_find(&solver->soonest, job.size);
        soonest_add(&solver->soonest, solver->placed[job.entry], job.size);
    }
    problem_offer(solver);

    /* MULTIFIT (Coffman, Garey and Johnson), beginning at the bound itself. */
    double low = solver->best.lower_bound;
    bool affordable = (int64_t)solver->count * solver->machine_count <= MULTIFIT_LOOKS;
    for (int step = 0; affordable && step < MULTIFIT_STEPS && !is_proved(solver); step++) {
        double target = step == 0 ? low : (low + solver->best.makespan) / 2;
        if (fit_within(solver, target))
            problem_offer(solver);
        else
            low = target;
    }
}

/* McNaughton's rule: fill one machine after another, and cut the job that does not fit. */
void omniscient_split(Solver *solver)
{
    int last = solver->machine_count - 1;
    int leaf = 0;
    double level = solver->best.density;
    double room = level * solver->instance->fastest;
    for (int rank = 0; rank < solver->count; rank++) {
        SizedEntry job = solver->order[rank];
        double largest = 0;
        for (double left = job.size; left > 0;) {
            int machine = solver->soonest.machines[leaf];
            bool fits = leaf == last || left <= room * (1 + TOLERANCE);
            double part = fits ? left : room;
            if (part > 0)
                solver->pieces[solver->best.piece_count++] =
                    (Piece){job.entry, machine, part / job.size};
            solver->rounded[job.entry] = part > largest ? machine : solver->rounded[job.entry];
            largest = greatest(largest, part);
            left -= part;
            room = fits ? greatest(room - part, 0)
                        : level * solver->speeds[solver->soonest.machines[++leaf]];
        }
    }
}
