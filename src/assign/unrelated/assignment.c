/* Whole assignments. The local search moves and swaps jobs until no machine passes a target, and
 * then lowers it. A machine that stays beyond it gets a growing penalty, which pushes its jobs on
 * (Morris's breakout method, 1993). Prices keep jobs on the machines that suit them. */
#include "assign/unrelated/workspace.h"

enum {
    JOBS_LOOKED_AT = 8, /* of one machine in a step */
    MACHINES_LOOKED_AT = 12,
};

/* The first two are shares of the target: how far it falls, and what passing it at all costs. */
static const double TARGET_STEP = 0.003;
static const double PASSING_COST = 0.02;
static const double PRICE_SHARE = 8;
static const double PENALTY_GROWTH = 4;
static const double PENALTY_DECAY = 0.85;

typedef struct {
    double gain;
    int entry;
    int to;
    int other; /* the entry that comes back, or NOWHERE */
} Exchange;

void assignment_offer(Unrelated *solver)
{
    double makespan = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->hosts[machine].load = 0;
    for (int entry = 0; entry < solver->count; entry++) {
        Item *item = &solver->items[entry];
        item->time = time_on(solver, entry, item->machine);
        makespan = greatest(makespan, solver->hosts[item->machine].load += item->time);
    }
    if (makespan >= solver->best.makespan)
        return;
    solver->best.makespan = makespan;
    for (int entry = 0; entry < solver->count; entry++)
        solver->machines[entry] = solver->items[entry].machine;
}

void assignment_take(Unrelated *solver, const int *machines)
{
    for (int entry = 0; entry < solver->count; entry++)
        solver->items[entry].machine = machines[entry];
    assignment_offer(solver);
}

/* Where it adds least to the sum of the loads' cubes. Unlike the soonest finish, that spares the
 * machines on which the job is slow. */
static void place_gently(Unrelated *solver, int entry, double unit)
{
    Item *item = &solver->items[entry];
    double lowest = INFINITY;
    item->machine = choice_at(item, 0);
    for (int place = 0; place < item->choices; place++) {
        int machine = choice_at(item, place);
        double load = solver->hosts[machine].load / unit;
        double time = time_on(solver, entry, machine) / unit;
        double rise = time * (3 * load * (load + time) + time * time);
        item->machine = rise < lowest ? machine : item->machine;
        lowest = least(rise, lowest);
    }
    item->time = time_on(solver, entry, item->machine);
    solver->hosts[item->machine].load += item->time;
}

void assignment_start(Unrelated *solver)
{
    for (int entry = 0; entry < solver->count; entry++) {
        const Item *item = &solver->items[entry];
        double shortest = solver->sample->sizes[entry] / item->speeds.fastest;
        for (int place = 0; item->machines && place < item->choices; place++)
            shortest =
                least(place ? shortest : INFINITY, time_on(solver, entry, item->machines[place]));
        solver->keys[entry] = (Keyed){shortest, entry};
    }
    keyed_rank(solver->keys, solver->count, solver->order);
    double longest = solver->keys[0].key;
    if (!instance_is_divisible(solver->instance))
        prove(solver, longest, BOUND_LARGEST_JOB);
    solver->best.witness = solver->order[0];
    for (int sweep = 0; sweep < 3; sweep++) {
        for (int rank = 0; rank < solver->count; rank++) {
            Item *item = &solver->items[solver->order[rank]];
            solver->hosts[item->machine].load -= item->time;
            if (task_cancelled(solver->options->task))
                break;
            place_gently(solver, solver->order[rank], longest);
        }
    }
    assignment_offer(solver);
}

static void note_crowding(Unrelated *solver, int machine, double target)
{
    Host *host = &solver->hosts[machine];
    bool crowded = host->load > target && host->first != NOWHERE;
    if (crowded && host->crowded_at == NOWHERE) {
        solver->crowded[host->crowded_at = solver->crowded_count++] = machine;
    } else if (!crowded && host->crowded_at != NOWHERE) {
        int last = solver->crowded[host->crowded_at] = solver->crowded[--solver->crowded_count];
        solver->hosts[last].crowded_at = host->crowded_at;
        host->crowded_at = NOWHERE;
    }
}

static void join_ring(Unrelated *solver, int entry)
{
    Item *items = solver->items;
    int *first = &solver->hosts[items[entry].machine].first;
    if (*first == NOWHERE)
        *first = items[entry].previous = entry;
    items[entry].previous = items[*first].previous;
    items[entry].next = *first;
    items[items[entry].previous].next = entry;
    items[*first].previous = entry;
}

static void move_entry(Unrelated *solver, int entry, int to)
{
    Item *item = &solver->items[entry];
    Host *from = &solver->hosts[item->machine];
    solver->items[item->previous].next = item->next;
    solver->items[item->next].previous = item->previous;
    from->first = item->next == entry ? NOWHERE : item->next;
    from->load -= item->time;
    item->machine = to;
    item->time = time_on(solver, entry, to);
    solver->hosts[to].load += item->time;
    join_ring(solver, entry);
}

static inline double strain(const Unrelated *solver, const Host *host, double load, double target)
{
    double beyond = load > target ? load - target + PASSING_COST * target : 0;
    return host->penalty * beyond + PRICE_SHARE * solver->machine_count * host->price * load;
}

/* The entry goes to `to`, alone or in exchange for one there. */
static void try_exchanges(const Unrelated *solver, int entry, int to, double target, Exchange *best)
{
    const Item *item = &solver->items[entry];
    const Host *giver = &solver->hosts[item->machine];
    const Host *taker = &solver->hosts[to];
    double time = time_on(solver, entry, to);
    if (to == item->machine || time > target)
        return;
    double now =
        strain(solver, giver, giver->load, target) + strain(solver, taker, taker->load, target);
    double left = giver->load - item->time;
    double gain = now - strain(solver, giver, left, target) -
                  strain(solver, taker, taker->load + time, target);
    if (gain > best->gain)
        *best = (Exchange){gain, entry, to, NOWHERE};
    for (int other = taker->first, i = 0; other != NOWHERE && i < JOBS_LOOKED_AT; i++) {
        const Item *back = &solver->items[other];
        double returned = time_if_reserved(solver, other, item->machine);
        if (returned < item->time) {
            gain = now - strain(solver, giver, left + returned, target) -
                   strain(solver, taker, taker->load + time - back->time, target);
            if (gain > best->gain)
                *best = (Exchange){gain, entry, to, other};
        }
        other = back->next == taker->first ? NOWHERE : back->next;
    }
}

static void relieve(Unrelated *solver, int machine, double target, uint64_t *dice)
{
    Host *host = &solver->hosts[machine];
    Exchange best = {TOLERANCE * target, NOWHERE, NOWHERE, NOWHERE};
    for (int start = host->first, i = 0; i == 0 || (i < JOBS_LOOKED_AT && host->first != start);
         i++) {
        const Item *item = &solver->items[host->first];
        bool many = item->choices > MACHINES_LOOKED_AT;
        for (int look = 0; look < (many ? MACHINES_LOOKED_AT : item->choices); look++)
            try_exchanges(solver, host->first,
                          choice_at(item, many ? random_roll(dice, item->choices) : look), target,
                          &best);
        host->first = item->next;
    }
    if (best.entry == NOWHERE) {
        host->penalty = least(host->penalty * PENALTY_GROWTH, 1 / TOLERANCE);
        return;
    }
    move_entry(solver, best.entry, best.to);
    if (best.other != NOWHERE)
        move_entry(solver, best.other, machine);
    host->penalty = 1 + (host->penalty - 1) * PENALTY_DECAY;
    note_crowding(solver, machine, target);
    note_crowding(solver, best.to, target);
}

static double lower_target(Unrelated *solver)
{
    double target = greatest(solver->best.makespan * (1 - TARGET_STEP),
                             solver->best.lower_bound * (1 + TOLERANCE / 2));
    for (int machine = 0; machine < solver->machine_count; machine++)
        note_crowding(solver, machine, target);
    return target;
}

void assignment_improve(Unrelated *solver, int64_t steps, uint64_t round)
{
    uint64_t dice = round;
    assignment_take(solver, solver->machines);
    solver->crowded_count = 0;
    for (Host *host = solver->hosts; host < solver->hosts + solver->machine_count; host++)
        *host = (Host){host->load, host->price, 1, NOWHERE, NOWHERE, host->pool};
    for (int entry = 0; entry < solver->count; entry++)
        join_ring(solver, entry);
    double target = lower_target(solver);
    for (; steps > 0 && solver->crowded_count > 0 && !is_settled(solver); steps--) {
        relieve(solver, solver->crowded[random_roll(&dice, solver->crowded_count)], target, &dice);
        if (solver->crowded_count > 0)
            continue;
        assignment_offer(solver);
        target = lower_target(solver);
    }
    assignment_offer(solver);
}
