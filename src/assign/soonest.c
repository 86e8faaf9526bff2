#include "assign/soonest.h"

#include <math.h>
#include <stdlib.h>

#include "base/order.h"
#include "model/matching.h"
#include "model/restriction.h"

typedef struct {
    double finish;
    int node;
} Best;

bool soonest_init(Soonest *soonest, const Instance *instance, Error *error)
{
    int count = instance->machines.count;
    *soonest = (Soonest){.instance = instance, .leaves = 1};
    while (soonest->leaves < count)
        soonest->leaves *= 2;
    Arena *arena = &soonest->arena;
    soonest->loads = ARENA_NEW(arena, double, 2 * soonest->leaves);
    soonest->paces = ARENA_NEW(arena, double, 2 * soonest->leaves);
    soonest->machines = ARENA_NEW(arena, int, count);
    soonest->leaf_of = ARENA_NEW(arena, int, count);
    if (!arena_ok(arena, error) ||
        !instance_rank_machines(instance, soonest->machines, soonest->leaf_of, error))
        return false;

    for (int leaf = 0; leaf < count; leaf++)
        soonest->paces[soonest->leaves + leaf] = 1 / instance->speeds[soonest->machines[leaf]];
    for (int node = soonest->leaves - 1; node >= 1; node--)
        soonest->paces[node] = soonest->paces[2 * node];
    soonest_clear(soonest);
    return true;
}

void soonest_free(Soonest *soonest)
{
    arena_free(&soonest->arena);
}

void soonest_clear(Soonest *soonest)
{
    double *loads = soonest->loads;
    for (int leaf = 0; leaf < soonest->leaves; leaf++)
        loads[soonest->leaves + leaf] = leaf < soonest->instance->machines.count ? 0 : INFINITY;
    for (int node = soonest->leaves - 1; node >= 1; node--)
        loads[node] = least(loads[2 * node], loads[2 * node + 1]);
}

static inline double bound_of(const Soonest *soonest, int node, double size)
{
    return soonest->loads[node] + size * soonest->paces[node];
}

static void search(const Soonest *soonest, int node, double size, Best *best)
{
    if (node >= soonest->leaves) {
        *best = (Best){bound_of(soonest, node, size), node};
        return;
    }
    int first = 2 * node;
    first += bound_of(soonest, first + 1, size) < bound_of(soonest, first, size);
    if (bound_of(soonest, first, size) < best->finish)
        search(soonest, first, size, best);
    if (bound_of(soonest, first ^ 1, size) < best->finish)
        search(soonest, first ^ 1, size, best);
}

int soonest_find(const Soonest *soonest, double size)
{
    Best best = {INFINITY, soonest->leaves};
    search(soonest, 1, size, &best);
    return soonest->machines[best.node - soonest->leaves];
}

int soonest_find_among(const Soonest *soonest, double size, const int *machines, int count)
{
    Best best = {INFINITY, 0};
    for (int i = 0; i < count; i++) {
        double finish = bound_of(soonest, soonest->leaves + soonest->leaf_of[machines[i]], size);
        best = finish < best.finish ? (Best){finish, i} : best;
    }
    return machines[best.node];
}

void soonest_set(Soonest *soonest, int machine, double load)
{
    double *loads = soonest->loads;
    int node = soonest->leaves + soonest->leaf_of[machine];
    loads[node] = load;
    for (; node > 1; node /= 2)
        loads[node / 2] = least(loads[node], loads[node ^ 1]);
}

void soonest_add(Soonest *soonest, int machine, double size)
{
    int node = soonest->leaves + soonest->leaf_of[machine];
    soonest_set(soonest, machine, soonest->loads[node] + size * soonest->paces[node]);
}

int soonest_allowed(const Soonest *soonest, int job, double size)
{
    const Instance *instance = soonest->instance;
    int count = instance_allowed_count(instance, job);
    if (count == instance->machines.count && !instance->unrelated) {
        int machine = soonest_find(soonest, size);
        return isinf(soonest_load(soonest, machine)) ? UNMATCHED : machine;
    }
    int best = UNMATCHED;
    double earliest = INFINITY;
    for (int place = 0; place < count; place++) {
        int machine = instance_allowed_at(instance, job, place);
        double finish =
            soonest_load(soonest, machine) + instance_time(instance, job, machine, size);
        if (finish < earliest) {
            earliest = finish;
            best = machine;
        }
    }
    return best;
}
