/* Branch and bound. A better assignment keeps every load below the best makespan, so the jobs, each
 * at its cheapest among the machines where it still fits, must cost less than the room that is
 * left, at the same prices. */
#include "assign/unrelated/workspace.h"

enum {
    ALL_PLACED = -2,
};

static double limit_of(const Unrelated *solver)
{
    return solver->best.makespan * (1 - TOLERANCE / 2);
}

/* Infinite where the entry does not fit. */
static double cost_on(const Unrelated *solver, int entry, int machine, double limit)
{
    const Host *host = &solver->hosts[machine];
    double time = time_on(solver, entry, machine);
    return host->load + time < limit ? host->price * time : INFINITY;
}

/* Notes each open entry's least cost in its `time`, and the cost of all that fit a machine in
 * its `penalty`. Returns the worth of the room that would be left over. */
static double slack_of(Unrelated *solver, double limit)
{
    double slack = 0;
    for (Host *host = solver->hosts; host < solver->hosts + solver->machine_count; host++) {
        if (host->load >= limit)
            return -1;
        host->penalty = 0;
    }
    for (int entry = 0; entry < solver->count; entry++) {
        Item *item = &solver->items[entry];
        if (item->machine != NOWHERE)
            continue;
        item->time = INFINITY;
        for (int place = 0; place < item->choices; place++) {
            int machine = choice_at(item, place);
            double cost = cost_on(solver, entry, machine, limit);
            item->time = least(item->time, cost);
            solver->hosts[machine].penalty += cost < INFINITY ? cost : 0;
        }
        slack -= item->time;
    }
    for (const Host *host = solver->hosts; host < solver->hosts + solver->machine_count; host++)
        slack += least(host->price * (limit - host->load), host->penalty);
    return slack + 1e-13 * limit;
}

/* One that has a single machine left, or else the longest. NOWHERE at a dead end. */
static int choose_entry(Unrelated *solver)
{
    double limit = limit_of(solver);
    double slack = slack_of(solver, limit);
    int chosen = ALL_PLACED;
    if (slack < 0)
        return NOWHERE;
    for (int rank = 0; rank < solver->count; rank++) {
        int entry = solver->order[rank];
        const Item *item = &solver->items[entry];
        int ways = 0;
        for (int place = 0; item->machine == NOWHERE && place < item->choices && ways < 2; place++)
            ways += cost_on(solver, entry, choice_at(item, place), limit) <= item->time + slack;
        if (ways == 1)
            return entry;
        chosen = ways > 0 && chosen == ALL_PLACED ? entry : chosen;
    }
    return chosen;
}

static bool has_earlier_twin(const Unrelated *solver, int machine)
{
    for (int other = solver->pool_first[solver->hosts[machine].pool]; other < machine; other++)
        if (solver->hosts[other].load == solver->hosts[machine].load)
            return true;
    return false;
}

/* Moves the entry on to its next machine, by rising cost. False after the last. */
static bool advance(Unrelated *solver, Branching *branching)
{
    Item *item = &solver->items[branching->entry];
    Keyed last = {-1, item->machine};
    Keyed next = {INFINITY, NOWHERE};
    if (last.item != NOWHERE) {
        solver->hosts[last.item].load = branching->load_before;
        last.key = cost_on(solver, branching->entry, last.item, INFINITY);
    }
    for (int place = 0; place < item->choices; place++) {
        int machine = choice_at(item, place);
        double cost = cost_on(solver, branching->entry, machine, limit_of(solver));
        if (cost < next.key && (cost > last.key || (cost == last.key && machine > last.item)) &&
            !has_earlier_twin(solver, machine))
            next = (Keyed){cost, machine};
    }
    item->machine = next.item;
    if (next.item == NOWHERE)
        return false;
    branching->load_before = solver->hosts[next.item].load;
    solver->hosts[next.item].load += time_on(solver, branching->entry, next.item);
    return true;
}

void branch_by_prices(Unrelated *solver, int64_t looks)
{
    int64_t looks_a_node = solver->machine_count;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->hosts[machine].load = 0;
    for (int entry = 0; entry < solver->count; entry++) {
        solver->items[entry].machine = NOWHERE;
        looks_a_node += solver->items[entry].choices;
    }
    for (int depth = 0; looks > 0 && !is_settled(solver); looks -= looks_a_node) {
        int entry = choose_entry(solver);
        if (entry == ALL_PLACED)
            assignment_offer(solver);
        if (entry >= 0)
            solver->path[depth++].entry = entry;
        while (depth > 0 && !advance(solver, &solver->path[depth - 1]))
            depth--;
        if (depth == 0)
            prove(solver, solver->best.makespan, BOUND_SEARCH);
    }
}
