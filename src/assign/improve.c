/* Local search against a target just below the best makespan.
 *
 * Each overfull machine pays its weight times its excess work and a toll; the toll gathers the
 * excess on few machines. A step tries one job of one of them on one other machine, perhaps pushing
 * a job from there on. If that does not help, the machine's weight rises, until making the excess a
 * neighbour's pays. Each time the target is met, it is lowered.
 *
 * Moves are weighed in floats, four at once; each lane is correctly rounded on any processor. What
 * is kept is added up again in doubles. */
#include <string.h>

#include "assign/workspace.h"

/* The share of the gap to the lower bound that a new target closes. It halves after a failure. */
#define BOLDEST_STRIDE 0.25
#define LEAST_STRIDE 0.003
/* Steps for each job before a target counts as failed, times its stride. */
#define PATIENCE 0.05
#define WEIGHT_STEP 2.4F
/* The weight of an exit that is none. */
#define FORBIDDING 1e30F
/* Nearer to the bound than this, more work buys nothing that a report would show. */
#define CLOSE_ENOUGH 1e-4
/* A gain of less than this share may be a rounding error. */
#define FLOAT_NOISE 1e-6F

enum {
    MANY_EXITS = 32,
    STEPS_BETWEEN_CHECKS = 1 << 14,
};

typedef float Quad __attribute__((vector_size(16)));
typedef int32_t QuadBits __attribute__((vector_size(16)));
typedef int64_t TwoStrains __attribute__((vector_size(16)));

typedef struct {
    Solver *solver;
    int64_t steps; /* that are left */
    uint64_t noise;
    float toll;         /* for being overfull at all */
    int overfull_count; /* in `queue`; some may have been relieved since */
    bool stuck;         /* one of them has no job that can move */
} Search;

/* A job's leaving its slot by one of its exits. */
typedef struct {
    int from;
    int slot;
    int way;
    int to;
} Shift;

void set_capacities(Solver *solver, double target)
{
    double grid = solver->best.grid;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        double capacity = target * solver->speeds[machine] * (1 + TOLERANCE / 10);
        solver->capacity[machine] =
            grid > 0 ? floor(capacity / grid) * grid * (1 + TOLERANCE / 10) : capacity;
    }
}

/* Only varies the order of the search, so a linear congruence will do. */
static inline int pick(Search *search, int count)
{
    search->noise = search->noise * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((search->noise >> 32) * (uint64_t)count >> 32);
}

#define STEP_PART static inline __attribute__((always_inline))

STEP_PART Quad penalties(Quad over, float toll)
{
    return (Quad)((QuadBits)(over + toll) & (over > 0));
}

STEP_PART TwoStrains two_strains(const Strain *strains, const int *machines)
{
    int64_t first;
    int64_t second;
    memcpy(&first, &strains[machines[0]], sizeof first);
    memcpy(&second, &strains[machines[1]], sizeof second);
    return (TwoStrains){first, second};
}

/* What four machines would pay more, each with one of these sizes. */
STEP_PART Quad burdens(const Strain *strains, const int *machines, Quad sizes, float toll)
{
    Quad low = (Quad)two_strains(strains, machines);
    Quad high = (Quad)two_strains(strains, machines + 2);
    Quad over = {low[0], low[2], high[0], high[2]};
    Quad weights = {low[1], low[3], high[1], high[3]};
    return weights * (penalties(over + sizes, toll) - penalties(over, toll));
}

STEP_PART QuadBits lesser(QuadBits a, QuadBits b)
{
    return b ^ ((a ^ b) & (a < b));
}

/* The least that a machine with this strain and the next one pay, if it pushes on a job of the
 * window from `first`. Costs are not negative, so their bits are in the same order as they are; the
 * lowest bits are given up to name the slot and the way. */
STEP_PART int32_t cheapest_push(const Search *search, Strain strain, int first, int width)
{
    const Solver *solver = search->solver;
    const Shelves *shelves = &solver->shelves;
    QuadBits best = (QuadBits){0} + INT32_MAX;
#pragma GCC unroll 2
    for (int at = 0; at < SHELF_WINDOW; at += 4) {
        Quad sizes;
        memcpy(&sizes, shelves->sizes + first + at, sizeof sizes);
        Quad there = strain.weight * penalties(strain.over - sizes, search->toll);
        for (int way = 0; way < width; way++) {
            Quad costs = there + burdens(solver->strains, shelves->exits[way] + first + at, sizes,
                                         search->toll);
            QuadBits names = (QuadBits){0, 1, 2, 3} + (at + way * SHELF_WINDOW);
            best = lesser(best, ((QuadBits)costs & -(SHELF_WINDOW * MOST_EXITS)) | names);
        }
    }
    best = lesser(best, (QuadBits){best[2], best[3], best[0], best[1]});
    return best[0] < best[1] ? best[0] : best[1];
}

STEP_PART void note_strain(Search *search, int machine)
{
    Solver *solver = search->solver;
    float over =
        (float)((solver->work[machine] - solver->capacity[machine]) * solver->shelves.scale);
    bool joins = (over > 0) & !solver->queued[machine];
    solver->strains[machine].over = over;
    solver->queued[machine] |= joins;
    solver->queue[search->overfull_count] = machine;
    search->overfull_count += joins;
}

STEP_PART void copy_slot(const Shelves *shelves, int to, int from, int width)
{
    shelves->sizes[to] = shelves->sizes[from];
    shelves->entries[to] = shelves->entries[from];
    for (int way = 0; way < width; way++)
        shelves->exits[way][to] = shelves->exits[way][from];
}

/* The shelf that it goes to must have room. */
STEP_PART void make_move(Solver *solver, Shift move, int width)
{
    const Shelves *shelves = &solver->shelves;
    int entry = shelves->entries[move.slot];
    int landing = shelves->of[move.to].first + shelves->of[move.to].count++;
    int last = shelves->of[move.from].first + --shelves->of[move.from].count;
    copy_slot(shelves, landing, move.slot, width);
    if (!solver->anywhere)
        shelves->exits[move.way][landing] = move.from;
    copy_slot(shelves, move.slot, last, width);
    shelves->sizes[last] = 0;
    solver->work[move.from] -= solver->sizes[entry];
    solver->work[move.to] += solver->sizes[entry];
    solver->placed[entry] = move.to;
}

/* A job with more exits than its slot lists trades one of those for a random other. */
static void renew_exit(Search *search, const Shift *move)
{
    const Solver *solver = search->solver;
    const Shelves *shelves = &solver->shelves;
    const int *first = &solver->first_arc[shelves->entries[move->slot]];
    int machine = solver->arc_machine[first[0] + pick(search, first[1] - first[0])];
    bool is_new = machine != move->from;
    for (int way = 0; way < shelves->width; way++)
        is_new &= machine != shelves->exits[way][move->slot];
    if (is_new)
        shelves->exits[move->way][move->slot] = machine;
}

/* The machine's jobs take turns. */
STEP_PART Shift next_move(Search *search, int machine, int width)
{
    const Solver *solver = search->solver;
    const Shelves *shelves = &solver->shelves;
    Shelf *shelf = &shelves->of[machine];
    shelf->turn = shelf->turn + 1 < shelf->count ? shelf->turn + 1 : 0;
    Shift move = {machine, shelf->first + shelf->turn, 0, 0};
    if (solver->anywhere && is_restricted(solver, shelves->entries[move.slot])) {
        int entry = shelves->entries[move.slot];
        const int *allowed = reservation_of(solver->reservation, solver->sample->jobs[entry]);
        int place = pick(search, shelves->exit_counts[entry]);
        move.to = allowed[place + (allowed[place] >= machine)];
        return move;
    }
    if (solver->anywhere) {
        move.to = pick(search, solver->machine_count - 1);
        move.to += move.to >= machine;
        return move;
    }
    if (width > 1) {
        int exits = shelves->exit_counts[shelves->entries[move.slot]];
        move.way = pick(search, exits < width ? exits : width);
        if (exits > width)
            renew_exit(search, &move);
    }
    move.to = shelves->exits[move.way][move.slot];
    return move;
}

STEP_PART bool is_full(const Shelves *shelves, int machine)
{
    return shelves->of[machine].count == shelves->of[machine].room;
}

/* The push that cheapest_push() named, unless its slot is empty. */
STEP_PART void make_moves(Search *search, Shift move, Shift push, int width)
{
    Solver *solver = search->solver;
    const Shelves *shelves = &solver->shelves;
    if (push.slot < shelves->of[move.to].first + shelves->of[move.to].count) {
        push.to = shelves->exits[push.way][push.slot];
        push.to = push.to == shelves->back ? move.from : push.to;
        make_move(solver, push, width);
    }
    make_move(solver, move, width);
    note_strain(search, move.from);
    note_strain(search, move.to);
    note_strain(search, push.to);
    if (is_full(shelves, move.to) || is_full(shelves, push.to))
        shelves_fill(solver);
}

/* A machine with many moves has tried few of them yet, so one failure says less. */
STEP_PART float weight_step(const Shelves *shelves, Shift failed)
{
    int count = shelves->exit_counts[shelves->entries[failed.slot]];
    float exits = (float)(count < MANY_EXITS ? count : MANY_EXITS);
    return WEIGHT_STEP / (exits * exits * (float)shelves->of[failed.from].count);
}

STEP_PART void relieve(Search *search, int machine, int width)
{
    Solver *solver = search->solver;
    const Shelves *shelves = &solver->shelves;
    Strain *strains = solver->strains;
    Shift move = next_move(search, machine, width);
    float size = shelves->sizes[move.slot];
    Strain here = strains[machine];
    Strain there = strains[move.to];
    Quad paid =
        (Quad){here.weight, there.weight, here.weight, there.weight} *
        penalties((Quad){here.over, there.over, here.over - size, there.over + size}, search->toll);
    float gain = (paid[0] + paid[1]) * (1 - FLOAT_NOISE) - paid[2];

    /* A job that is pushed back finds this one gone. */
    strains[machine] = strains[shelves->back] = (Strain){here.over - size, here.weight};
    const Shelf *shelf = &shelves->of[move.to];
    int spare = shelf->count > SHELF_WINDOW ? shelf->count - SHELF_WINDOW : 0;
    int first = shelf->first + pick(search, spare + 1);
    int32_t bits = cheapest_push(search, (Strain){there.over + size, there.weight}, first, width);
    float cost;
    memcpy(&cost, &bits, sizeof cost);
    bool pushes = cost < paid[3];
    if (!((pushes ? cost : paid[3]) < gain)) {
        strains[machine] = (Strain){here.over, here.weight + weight_step(shelves, move)};
        return;
    }
    Shift push = {move.to, pushes ? first + bits % SHELF_WINDOW : INT32_MAX,
                  bits / SHELF_WINDOW % MOST_EXITS, move.to};
    make_moves(search, move, push, width);
}

/* Steps until no machine is overfull, or `steps` falls to `until`. Inlined twice, so that two
 * machines a job pay for no loop over exits. */
STEP_PART void take_steps(Search *shared, int64_t until, int width)
{
    Search search = *shared;
    Solver *solver = search.solver;
    while (search.overfull_count > 0 && search.steps > until) {
        int at = pick(&search, search.overfull_count);
        int machine = solver->queue[at];
        if (solver->strains[machine].over > 0) {
            search.steps--;
            search.stuck = solver->shelves.of[machine].count == 0;
            if (search.stuck)
                break;
            relieve(&search, machine, width);
        }
        bool stays = solver->queued[machine] = solver->strains[machine].over > 0;
        search.overfull_count -= !stays;
        solver->queue[at] = solver->queue[stays ? at : search.overfull_count];
    }
    *shared = search;
}

/* Gives up after `patience` steps. */
static void meet_target(Search *search, double target, int64_t patience)
{
    Solver *solver = search->solver;
    int64_t end = search->steps > patience ? search->steps - patience : 0;
    set_capacities(solver, target);
    search->overfull_count = 0;
    search->stuck = false;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        solver->queued[machine] = false;
        note_strain(search, machine);
    }
    while (search->overfull_count > 0 && search->steps > end && !search->stuck) {
        int64_t until =
            search->steps - end > STEPS_BETWEEN_CHECKS ? search->steps - STEPS_BETWEEN_CHECKS : end;
        if (solver->shelves.width == 1)
            take_steps(search, until, 1);
        else
            take_steps(search, until, solver->shelves.width);
        if (is_cancelled(solver))
            search->steps = 0;
    }
}

void improve(Solver *solver, int64_t steps, uint64_t round)
{
    const Solution *best = &solver->best;
    double enough =
        solver->options->effort == EFFORT_EXACT || best->grid > 0 ? TOLERANCE : CLOSE_ENOUGH;
    memcpy(solver->placed, solver->best_machines, solver->count * sizeof(int));
    problem_offer(solver);
    shelves_fill(solver);
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->strains[machine].weight = 1;
    solver->strains[solver->shelves.closed] = (Strain){0, FORBIDDING};
    Search search = {solver, steps,
                     round,  (float)(solver->total_size / solver->count * solver->shelves.scale),
                     0,      false};

    for (double stride = BOLDEST_STRIDE;
         search.steps > 0 && best->makespan > best->lower_bound * (1 + enough);) {
        double gap = best->makespan - best->lower_bound;
        meet_target(&search, best->makespan - greatest(stride * gap, TOLERANCE * best->makespan),
                    (int64_t)(PATIENCE * solver->count / stride) + 1);
        problem_offer(solver);
        if (search.overfull_count > 0)
            stride = greatest(stride / 2, LEAST_STRIDE);
        search.steps -= (solver->count + solver->machine_count) / 16 + 1;
    }
}
