#include "policy/dispatch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct BlockTurn {
    double weight;
    int block;
} BlockTurn;

static int heavier_first(const void *left, const void *right)
{
    const BlockTurn *a = left;
    const BlockTurn *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->block - b->block;
}

bool dispatcher_init(Dispatcher *dispatcher, const Policy *policy, const Instance *instance,
                     const Plan *plan, Error *error)
{
    *dispatcher = (Dispatcher){.policy = policy};
    Floor *floor = &dispatcher->floor;
    Arena *arena = &dispatcher->arena;
    floor->instance = instance;
    floor->plan = plan;
    floor->reservation = plan ? &plan->reservation : NULL;
    floor->work = ARENA_NEW(arena, double, instance->machines.count);
    floor->heaps = ARENA_NEW(arena, int, instance->machines.count);
    dispatcher->turns = ARENA_NEW(arena, BlockTurn, instance->block_count);
    dispatcher->block_entries = ARENA_NEW(arena, int, instance->block_count + 1);
    dispatcher->order = ARENA_NEW(arena, int, instance->jobs.count);
    dispatcher->machines = ARENA_NEW(arena, int, instance->jobs.count);
    if (!arena_ok(arena, error))
        return false;
    for (int block = 0; block < instance->block_count; block++) {
        const Law *law = &instance->blocks[block].law;
        dispatcher->turns[block] =
            (BlockTurn){law->positive > 0 ? law->mean / law->positive : 0, block};
    }
    if (policy->largest_first)
        qsort(dispatcher->turns, instance->block_count, sizeof(BlockTurn), heavier_first);
    return plan || soonest_init(&floor->soonest, instance, error);
}

void dispatcher_free(Dispatcher *dispatcher)
{
    soonest_free(&dispatcher->floor.soonest);
    arena_free(&dispatcher->arena);
}

static void clear_floor(Floor *floor)
{
    int machines = floor->instance->machines.count;
    memset(floor->work, 0, machines * sizeof *floor->work);
    if (!floor->plan)
        soonest_clear(&floor->soonest);
    else if (floor->plan->smoothing)
        memcpy(floor->heaps, floor->plan->smoothing->order, machines * sizeof *floor->heaps);
}

void dispatcher_run(Dispatcher *dispatcher, const Sample *sample, Random ties)
{
    const Policy *policy = dispatcher->policy;
    Floor *floor = &dispatcher->floor;
    const Instance *instance = floor->instance;
    int *first = dispatcher->block_entries;
    clear_floor(floor);
    floor->ties = ties;
    for (int block = 0, entry = 0; block < instance->block_count; block++) {
        int end = instance->blocks[block].first + instance->blocks[block].count;
        while (entry < sample->count && sample->jobs[entry] < end)
            entry++;
        first[block + 1] = entry;
    }
    for (int turn = 0, placed = 0; turn < instance->block_count; turn++) {
        int block = dispatcher->turns[turn].block;
        for (int entry = first[block]; entry < first[block + 1]; entry++) {
            int machine = policy->choose(floor, sample->jobs[entry], &instance->blocks[block].law);
            dispatcher->order[placed++] = entry;
            dispatcher->machines[entry] = machine;
            floor->work[machine] += sample->sizes[entry];
            if (policy->learn)
                policy->learn(floor, sample->jobs[entry], machine, sample->sizes[entry]);
        }
    }
    dispatcher->makespan = 0;
    for (int machine = 0; machine < instance->machines.count; machine++)
        dispatcher->makespan =
            fmax(dispatcher->makespan, floor->work[machine] / instance->speeds[machine]);
}
