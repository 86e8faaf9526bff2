/* Local search against a target just below the best makespan.
 *
 * Each overfull machine pays its weight times its excess work and a toll; the toll gathers the
 * excess on few machines. A step moves a job off one of them, perhaps pushing another on. Where no
 * move helps, that machine's weight rises, until making the excess a neighbour's pays. Each time
 * the target is met, it is lowered. */
#include <string.h>

#include "assign/workspace.h"

/* The share of the gap to the lower bound that each new target closes. */
#define TARGET_STEP 0.03
#define WEIGHT_STEP 0.4
/* Nearer to the bound than this, more work buys nothing that a report would show. */
#define CLOSE_ENOUGH 1e-4

enum {
    JOBS_TRIED = 8,     /* of a machine, in one step */
    MACHINES_TRIED = 8, /* where a job may go anywhere */
    STEPS_BETWEEN_CHECKS = 4096,
};

typedef struct {
    Solver *solver;
    int64_t effort;
    uint64_t noise;
    double toll;        /* for being overfull at all, as work */
    int overfull_count; /* in `queue`; some may have been relieved since */
} Search;

typedef struct {
    double change;
    int entry;
    int machine;
    int pushed; /* an entry on `machine`, or -1 */
    int pushed_to;
} Move;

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

static inline void hold(Holdings *holdings, int entry, int machine)
{
    int head = holdings->head[machine];
    int last = head < 0 ? entry : holdings->previous[head];
    head = holdings->head[machine] = head < 0 ? entry : head;
    holdings->next[last] = entry;
    holdings->previous[entry] = last;
    holdings->next[entry] = head;
    holdings->previous[head] = entry;
}

static inline void let_go(Holdings *holdings, int entry, int machine)
{
    int next = holdings->next[entry];
    holdings->next[holdings->previous[entry]] = next;
    holdings->previous[next] = holdings->previous[entry];
    if (holdings->head[machine] == entry)
        holdings->head[machine] = next == entry ? -1 : next;
}

static inline void note_if_overfull(Search *search, int machine)
{
    Solver *solver = search->solver;
    if (solver->work[machine] > solver->capacity[machine] && !solver->queued[machine]) {
        solver->queued[machine] = true;
        solver->queue[search->overfull_count++] = machine;
    }
}

static inline void move_entry(Solver *solver, int entry, int to)
{
    int from = solver->placed[entry];
    let_go(&solver->holdings, entry, from);
    hold(&solver->holdings, entry, to);
    solver->work[from] -= solver->sizes[entry];
    solver->work[to] += solver->sizes[entry];
    solver->placed[entry] = to;
}

/* Written with a mask, since compilers make a branch of it otherwise, which cannot be predicted. */
static inline double penalty_of(double over, double toll)
{
    typedef double Pair __attribute__((vector_size(16)));
    typedef int64_t Mask __attribute__((vector_size(16)));
    Pair excess = {over, 0};
    return ((Pair)((Mask)(excess + toll) & (excess > 0)))[0];
}

/* How the weighted penalty changes if the machine gains this much work. */
static inline double change_of(const Search *search, int machine, double gained)
{
    const Solver *solver = search->solver;
    double over = solver->work[machine] - solver->capacity[machine];
    return solver->weight[machine] *
           (penalty_of(over + gained, search->toll) - penalty_of(over, search->toll));
}

/* With the entry on `to`, tries each way of pushing one of that machine's jobs on. */
static inline void try_pushes(Search *search, int entry, int to, double relief, Move *best)
{
    const Solver *solver = search->solver;
    int from = solver->placed[entry];
    int head = solver->holdings.head[to];
    bool anywhere = solver->reservation->all;
    double size = solver->sizes[entry];
    int pushed = head;
    for (int tried = 0; head >= 0 && tried < JOBS_TRIED && (tried == 0 || pushed != head);
         tried++, pushed = solver->holdings.next[pushed]) {
        double other = solver->sizes[pushed];
        double there = change_of(search, to, size - other);
        search->effort--;
        if (relief + there >= best->change)
            continue;
        int arc = anywhere ? 0 : solver->first_arc[pushed];
        for (int end = anywhere ? 1 : solver->first_arc[pushed + 1]; arc < end; arc++) {
            int onward = anywhere ? from : solver->arc_machine[arc];
            double change = there + (onward == from ? change_of(search, from, other - size)
                                                    : relief + change_of(search, onward, other));
            if (change < best->change && onward != to)
                *best = (Move){change, entry, to, pushed, onward};
        }
    }
    if (pushed != head)
        solver->holdings.head[to] = pushed;
}

static inline void try_entry(Search *search, int entry, Move *best)
{
    const Solver *solver = search->solver;
    int from = solver->placed[entry];
    bool anywhere = solver->reservation->all;
    int choices =
        anywhere ? solver->machine_count : solver->first_arc[entry + 1] - solver->first_arc[entry];
    double relief = change_of(search, from, -solver->sizes[entry]);
    int at = choices > MACHINES_TRIED ? pick(search, choices) : 0;
    for (int tried = 0; tried < choices && tried < MACHINES_TRIED; tried++) {
        int to = anywhere ? at : solver->arc_machine[solver->first_arc[entry] + at];
        at = at + 1 == choices ? 0 : at + 1;
        if (to == from)
            continue;
        double burden = change_of(search, to, solver->sizes[entry]);
        if (relief + burden < best->change)
            *best = (Move){relief + burden, entry, to, -1, -1};
        if (burden > 0)
            try_pushes(search, entry, to, relief, best);
    }
    search->effort -= 2;
}

static void relieve(Search *search, int machine)
{
    Solver *solver = search->solver;
    Move best = {.change = -TOLERANCE * 1e-3 * solver->weight[machine] * solver->work[machine],
                 .entry = -1};
    int head = solver->holdings.head[machine];
    int entry = head;
    int tried = 0;
    do {
        try_entry(search, entry, &best);
        entry = solver->holdings.next[entry];
    } while (entry != head && ++tried < JOBS_TRIED);
    solver->holdings.head[machine] = entry;
    if (best.entry < 0) {
        solver->weight[machine] += WEIGHT_STEP;
        return;
    }
    move_entry(solver, best.entry, best.machine);
    if (best.pushed >= 0) {
        move_entry(solver, best.pushed, best.pushed_to);
        note_if_overfull(search, best.pushed_to);
    }
    note_if_overfull(search, best.machine);
}

/* True once no machine is overfull. */
static bool meet_target(Search *search)
{
    Solver *solver = search->solver;
    for (int steps = 1; search->overfull_count > 0; steps++) {
        if (search->effort <= 0 ||
            (steps % STEPS_BETWEEN_CHECKS == 0 && task_cancelled(solver->options->task)))
            return false;
        int at = pick(search, search->overfull_count);
        int machine = solver->queue[at];
        if (solver->work[machine] > solver->capacity[machine] &&
            solver->holdings.head[machine] >= 0) {
            relieve(search, machine);
        } else {
            solver->queued[machine] = false;
            solver->queue[at] = solver->queue[--search->overfull_count];
        }
    }
    return true;
}

void improve(Solver *solver, int64_t effort, uint64_t round)
{
    Search search = {solver, effort, round, solver->total_size / solver->count, 0};
    const Solution *best = &solver->best;
    double enough =
        solver->options->effort == EFFORT_EXACT || best->grid > 0 ? TOLERANCE : CLOSE_ENOUGH;
    memcpy(solver->placed, solver->best_machines, solver->count * sizeof(int));
    memset(solver->holdings.head, -1, solver->machine_count * sizeof(int));
    for (int entry = 0; entry < solver->count; entry++)
        hold(&solver->holdings, entry, solver->placed[entry]);
    problem_offer(solver);
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->weight[machine] = 1;

    /* Bold steps first: they are cheap while the gap is wide. */
    for (double step = 0.25; best->makespan > best->lower_bound * (1 + enough);) {
        double gap = best->makespan - best->lower_bound;
        int64_t before = search.effort;
        set_capacities(solver, best->makespan - greatest(step * gap, TOLERANCE * best->makespan));
        for (int machine = 0; machine < solver->machine_count; machine++) {
            solver->queued[machine] = false;
            note_if_overfull(&search, machine);
        }
        search.effort -= (solver->count + solver->machine_count) / 4 + 1;
        bool met = meet_target(&search);
        problem_offer(solver);
        if (!met || search.effort <= 0)
            return;
        if (before - search.effort > effort / 64)
            step = TARGET_STEP;
    }
}
