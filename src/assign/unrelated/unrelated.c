/* The order of the steps: each runs only while the bracket is still open. */
#include <stdlib.h>
#include <string.h>

#include "assign/unrelated/workspace.h"
#include "base/clock.h"
#include "base/memory.h"

/* The local search counts steps, and branch and bound looks at a job on a machine. */
enum {
    STEPS_PER_JOB = 24,
    QUICK_STEPS_PER_JOB = 3,
    MOST_STEPS = 1 << 18,
    PROOF_LOOKS = 1 << 15,
    FEW_JOBS = 10,
    LOOKS_PER_STEP = 256,
    EVENING_SWEEPS = 16,
};

Unrelated *unrelated_new(const Instance *instance, Arena *arena)
{
    int jobs = instance->jobs.count;
    int machines = instance->machines.count;
    Unrelated *solver = ARENA_NEW(arena, Unrelated, 1);
    if (solver)
        *solver = (Unrelated){
            .instance = instance,
            .machine_count = machines,
            .items = ARENA_NEW(arena, Item, jobs),
            .hosts = ARENA_NEW(arena, Host, machines),
            .table = ARENA_NEW(arena, double, (size_t)least((double)jobs * machines, MOST_TABLED)),
            .pool_first = ARENA_NEW(arena, int, machines + 1),
            .order = ARENA_NEW(arena, int, jobs),
            .keys = ARENA_NEW(arena, Keyed, jobs),
            .crowded = ARENA_NEW(arena, int, machines),
            .path = ARENA_NEW(arena, Branching, jobs),
            .machines = ARENA_NEW(arena, int, jobs),
            .rounded = ARENA_NEW(arena, int, jobs),
            .weights = ARENA_NEW(arena, double, machines),
        };
    return solver;
}

void unrelated_close(Unrelated *solver)
{
    if (!solver)
        return;
    lp_free(&solver->lp);
    free(solver->columns);
    free(solver->pieces);
}

/* Until there are prices, all machines have one, and each is a pool of its own. */
static bool lay_out(Unrelated *solver, Error *error)
{
    const Reservation *reservation = solver->reservation;
    int machines = solver->machine_count;
    solver->is_tabled = (int64_t)solver->count * machines <= MOST_TABLED;
    for (int machine = 0; machine < machines; machine++) {
        solver->hosts[machine] = (Host){.price = 1.0 / machines, .pool = machine};
        solver->pool_first[machine] = machine;
    }
    for (int entry = 0; entry < solver->count; entry++) {
        int job = solver->sample->jobs[entry];
        bool open = reservation_is_open(reservation, job);
        Item *item = &solver->items[entry];
        *item = (Item){.speeds = instance_speed_row(solver->instance, job),
                       .machines = open ? NULL : reservation_of(reservation, job),
                       .choices = open ? machines : reservation->counts[job]};
        if (item->choices == 0)
            return FAIL(error, "a job has no machine");
        item->machine = choice_at(item, 0);
        double *times = solver->is_tabled ? solver->table + (size_t)entry * machines : NULL;
        for (int machine = 0; times && machine < machines; machine++)
            times[machine] = INFINITY;
        for (int place = 0; times && place < item->choices; place++)
            times[choice_at(item, place)] = untabled_time(solver, entry, choice_at(item, place));
    }
    return true;
}

static double makespan_of_pieces(Unrelated *solver)
{
    double makespan = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->hosts[machine].load = 0;
    for (const Piece *piece = solver->pieces; piece < solver->pieces + solver->best.piece_count;
         piece++)
        makespan = greatest(makespan, solver->hosts[piece->machine].load +=
                                      piece->part * time_on(solver, piece->entry, piece->machine));
    return makespan;
}

static bool split_evenly(Unrelated *solver, Error *error)
{
    int *count = &solver->best.piece_count;
    *count = 0;
    for (int entry = 0; entry < solver->count; entry++) {
        const Item *item = &solver->items[entry];
        if (!GROW(solver->pieces, solver->piece_room, (size_t)*count + item->choices, error))
            return false;
        for (int place = 0; place < item->choices; place++)
            solver->pieces[(*count)++] =
                (Piece){entry, choice_at(item, place), 1.0 / item->choices};
        solver->rounded[entry] = choice_at(item, 0);
    }
    solver->best.lower_bound = makespan_of_pieces(solver);
    solver->best.bound = BOUND_EQUAL_PARTS;
    return true;
}

/* With nothing reserved there are no copies to share alike: the omniscient split is the best. */
static bool split(Unrelated *solver, bool needs_prices, Error *error)
{
    bool even = solver->instance->split == SPLIT_EVEN && !solver->reservation->unreserved;
    if (((needs_prices || !even) && !prices_find(solver, error)) ||
        (even && !split_evenly(solver, error)))
        return false;
    solver->best.makespan = makespan_of_pieces(solver);
    memcpy(solver->machines, solver->rounded, solver->count * sizeof(int));
    return true;
}

/* The two searches take turns of growing length: one finds, and the other proves. Branch and bound
 * starts afresh each time, so its turns grow without end unless time is limited. */
static void search_exactly(Unrelated *solver, double deadline)
{
    double looks = PROOF_LOOKS;
    for (uint64_t round = 2; !is_settled(solver); round++) {
        double start = clock_seconds();
        if (start >= deadline)
            return;
        assignment_improve(solver, (int64_t)looks / LOOKS_PER_STEP, round);
        branch_by_prices(solver, (int64_t)looks);
        double now = clock_seconds();
        looks =
            greatest(PROOF_LOOKS, looks * least(2, (deadline - now) / greatest(now - start, 1e-6)));
    }
}

/* Moves jobs to where they finish sooner and take no longer, so that no load passes the makespan
 * and no time is wasted. One fullest machine keeps its jobs. */
static void even_the_rest(Unrelated *solver)
{
    assignment_take(solver, solver->machines);
    int fullest = 0;
    while (solver->hosts[fullest].load < solver->best.makespan)
        fullest++;
    for (int turn = 0; turn < EVENING_SWEEPS * solver->count; turn++) {
        int entry = turn % solver->count;
        Item *item = &solver->items[entry];
        for (int place = 0; item->machine != fullest && place < item->choices; place++) {
            int machine = choice_at(item, place);
            double time = time_on(solver, entry, machine);
            Host *from = &solver->hosts[item->machine];
            if (time > item->time ||
                solver->hosts[machine].load + time >= from->load * (1 - TOLERANCE))
                continue;
            from->load -= item->time;
            solver->hosts[machine].load += item->time = time;
            solver->machines[entry] = item->machine = machine;
        }
    }
}

static bool assign(Unrelated *solver, bool needs_prices, Error *error)
{
    const SolveOptions *options = solver->options;
    bool quick = options->effort == EFFORT_QUICK;
    bool limited = options->effort == EFFORT_EXACT && options->time_limit > 0;
    double deadline = limited ? clock_seconds() + options->time_limit : INFINITY;
    int64_t steps = (int64_t)solver->count * (quick ? QUICK_STEPS_PER_JOB : STEPS_PER_JOB);
    /* A proof for a few jobs takes less than their linear program. */
    if (solver->count <= FEW_JOBS && options->effort != EFFORT_BOUND && !needs_prices)
        branch_by_prices(solver, PROOF_LOOKS);
    if (needs_prices || (!quick && !is_settled(solver))) {
        if (!prices_find(solver, error))
            return false;
        assignment_take(solver, solver->rounded);
    }
    if (options->effort == EFFORT_BOUND)
        return true;
    assignment_improve(solver, steps < MOST_STEPS ? steps : MOST_STEPS, 1);
    if (!quick)
        branch_by_prices(solver, PROOF_LOOKS);
    if (options->effort == EFFORT_EXACT)
        search_exactly(solver, deadline);
    if (options->even || options->trace)
        even_the_rest(solver);
    return true;
}

bool unrelated_solve(Unrelated *solver, const Reservation *reservation, const Sample *sample,
                     const SolveOptions *options, Solution *solution, Error *error)
{
    bool divisible = instance_is_divisible(solver->instance);
    bool needs_prices = options->needs_density || options->trace || options->effort == EFFORT_BOUND;
    Solution *best = &solver->best;
    solver->reservation = reservation;
    solver->sample = sample;
    solver->options = options;
    solver->count = sample->count;
    *best = (Solution){.makespan = INFINITY, .density = NAN};
    if (!lay_out(solver, error))
        return false;
    if (sample->count > 0)
        assignment_start(solver);
    if (sample->count == 0)
        best->makespan = best->density = 0;
    else if (!(divisible ? split : assign)(solver, needs_prices, error))
        return false;
    bool shows_pieces = options->trace || (divisible && options->even);
    best->piece_count = shows_pieces ? best->piece_count : 0;
    if (options->effort == EFFORT_BOUND) {
        best->makespan = NAN;
    } else {
        best->machines = solver->machines;
        best->optimal = best->makespan <= best->lower_bound * (1 + TOLERANCE);
        best->lower_bound = best->optimal ? best->makespan : best->lower_bound;
        best->pieces = shows_pieces ? solver->pieces : NULL;
        best->rounded = options->trace ? solver->rounded : NULL;
    }
    *solution = *best;
    return true;
}
