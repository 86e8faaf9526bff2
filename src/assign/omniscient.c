/* Every job may use every machine, or all but a few may. No graph is built: sorted sizes and speeds
 * are enough, and the few have been solved by themselves. */
#include <string.h>

#include "assign/workspace.h"

enum {
    JOBS_BETWEEN_CHECKS = 1 << 12,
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

/* The entry of the restricted jobs' `index`th, searching on from an earlier one's. */
static int entry_of(const Solver *solver, int index, int from)
{
    while (solver->sample->jobs[from] != solver->restricted.jobs[index])
        from++;
    return from;
}

/* Only the set of all machines confines a job that may go anywhere. So any other densest set is
 * that of the restricted jobs. */
static void bound_by_restricted(Solver *solver)
{
    Solution *best = &solver->best;
    const Solution *few = &solver->inner->best;
    if (few->density > best->density) {
        best->density = few->density;
        best->densest_size = few->densest_size;
        best->densest_jobs = few->densest_jobs;
        best->densest_count = few->densest_count;
        memcpy(solver->densest, few->densest, few->densest_count * sizeof *few->densest);
    }
    raise_bound(solver, best->density, BOUND_DENSITY);
    raise_bound(solver, few->lower_bound, BOUND_RESTRICTED);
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
    if (is_mixed(solver))
        bound_by_restricted(solver);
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

static void place(Solver *solver, int entry, int machine)
{
    solver->placed[entry] = machine;
    soonest_add(&solver->soonest, machine, solver->sizes[entry]);
}

static int soonest_for_entry(const Solver *solver, SizedEntry sized)
{
    int job = solver->sample->jobs[sized.entry];
    return soonest_find_among(&solver->soonest, sized.size,
                              reservation_of(solver->reservation, job),
                              solver->reservation->counts[job]);
}

/* Each job where it would finish soonest. With `around`, the restricted ones stay where they were
 * best by themselves. */
static void place_largest_first(Solver *solver, bool around)
{
    soonest_clear(&solver->soonest);
    for (int index = 0, entry = 0; around && index < solver->restricted.count; index++) {
        entry = entry_of(solver, index, entry);
        place(solver, entry, solver->inner->best_machines[index]);
    }
    for (int rank = 0; rank < solver->count; rank++) {
        SizedEntry job = solver->order[rank];
        if (rank % JOBS_BETWEEN_CHECKS == JOBS_BETWEEN_CHECKS - 1 && is_cancelled(solver))
            return;
        if (!is_restricted(solver, job.entry))
            place(solver, job.entry, soonest_find(&solver->soonest, job.size));
        else if (!around)
            place(solver, job.entry, soonest_for_entry(solver, job));
    }
    problem_offer(solver);
}

void omniscient_start(Solver *solver)
{
    place_largest_first(solver, false);
    if (is_mixed(solver)) {
        place_largest_first(solver, true);
        return;
    }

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

/* Takes over the restricted jobs' split, and leaves its work in `work`. */
static void keep_restricted_pieces(Solver *solver)
{
    const Solver *inner = solver->inner;
    memset(solver->work, 0, solver->machine_count * sizeof *solver->work);
    for (int i = 0, entry = 0; is_mixed(solver) && i < inner->best.piece_count; i++) {
        Piece piece = inner->pieces[i];
        entry = entry_of(solver, piece.entry, entry);
        solver->rounded[entry] = inner->rounded[piece.entry];
        solver->work[piece.machine] += piece.part * solver->sizes[entry];
        solver->pieces[solver->best.piece_count++] = (Piece){entry, piece.machine, piece.part};
    }
}

static double room_at(const Solver *solver, int leaf)
{
    int machine = solver->soonest.machines[leaf];
    return greatest(solver->best.density * solver->speeds[machine] - solver->work[machine], 0);
}

/* McNaughton's rule: fill one machine after another, and cut the job that does not fit. */
void omniscient_split(Solver *solver)
{
    int last = solver->machine_count - 1;
    int leaf = 0;
    keep_restricted_pieces(solver);
    double room = room_at(solver, leaf);
    for (int rank = 0; rank < solver->count; rank++) {
        SizedEntry job = solver->order[rank];
        double largest = 0;
        for (double left = is_restricted(solver, job.entry) ? 0 : job.size; left > 0;) {
            int machine = solver->soonest.machines[leaf];
            bool fits = leaf == last || left <= room * (1 + TOLERANCE);
            double part = fits ? left : room;
            if (part > 0)
                solver->pieces[solver->best.piece_count++] =
                    (Piece){job.entry, machine, part / job.size};
            solver->rounded[job.entry] = part > largest ? machine : solver->rounded[job.entry];
            largest = greatest(largest, part);
            left -= part;
            room = fits ? greatest(room - part, 0) : room_at(solver, ++leaf);
        }
    }
}
