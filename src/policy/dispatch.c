#include "policy/dispatch.h"

#include <stdlib.h>
#include <string.h>

#include "policy/turns.h"

static bool find_turns(Dispatcher *dispatcher, Error *error)
{
    const Instance *instance = dispatcher->floor.instance;
    const Preparation *preparation = dispatcher->floor.preparation;
    if (preparation && preparation->turns) {
        dispatcher->turns = preparation->turns;
        return true;
    }
    int *turns = ARENA_NEW(&dispatcher->arena, int, instance->block_count);
    Keyed *ranked = ARENA_NEW(&dispatcher->arena, Keyed, instance->block_count);
    if (!arena_ok(&dispatcher->arena, error))
        return false;
    double unseen_size = dispatcher->policy->knows_jobs ? typical_size(instance) : 0;
    for (int block = 0; block < instance->block_count; block++) {
        const Law *law = &instance->blocks[block].law;
        ranked[block] =
            (Keyed){dispatcher->policy->largest_first ? size_if_due(law, unseen_size) : 0, block};
    }
    keyed_rank(ranked, instance->block_count, turns);
    dispatcher->turns = turns;
    return true;
}

bool dispatcher_init(Dispatcher *dispatcher, const Policy *policy, const Instance *instance,
                     const Plan *plan, const Preparation *preparation, Error *error)
{
    *dispatcher = (Dispatcher){.policy = policy};
    if (policy->prepare && !preparation)
        return FAIL(error, "%s was not prepared", policy->name);
    Floor *floor = &dispatcher->floor;
    Arena *arena = &dispatcher->arena;
    floor->instance = instance;
    floor->plan = plan;
    floor->preparation = preparation;
    floor->reservation = plan ? &plan->reservation : reservation_all_in(arena, instance);
    floor->work = ARENA_NEW(arena, double, instance->machines.count);
    floor->placed = dispatcher->placed = ARENA_NEW(arena, bool, instance->jobs.count);
    dispatcher->block_entries = ARENA_NEW(arena, int, instance->block_count + 1);
    dispatcher->order = ARENA_NEW(arena, int, instance->jobs.count);
    dispatcher->machines = ARENA_NEW(arena, int, instance->jobs.count);
    return arena_ok(arena, error) && find_turns(dispatcher, error) &&
           (!policy->open || policy->open(floor, arena, error));
}

void dispatcher_free(Dispatcher *dispatcher)
{
    soonest_free(&dispatcher->floor.soonest);
    arena_free(&dispatcher->arena);
}

static void begin(Dispatcher *dispatcher, Random ties)
{
    Floor *floor = &dispatcher->floor;
    memset(floor->work, 0, floor->instance->machines.count * sizeof *floor->work);
    floor->makespan = 0;
    floor->ties = ties;
    dispatcher->placed_entries = 0;
    if (dispatcher->policy->start)
        dispatcher->policy->start(floor);
}

/* The entry is -1 for a job of size 0. */
static inline void place(Dispatcher *dispatcher, const Sample *sample, Decision move, int entry)
{
    const Policy *policy = dispatcher->policy;
    Floor *floor = &dispatcher->floor;
    double size = entry < 0 ? 0 : sample->sizes[entry];
    if (entry >= 0) {
        dispatcher->order[dispatcher->placed_entries++] = entry;
        dispatcher->machines[entry] = move.machine;
        floor->work[move.machine] += instance_work(floor->instance, move.job, move.machine, size);
        double load = instance_load(floor->instance, move.machine, floor->work[move.machine]);
        floor->makespan = load > floor->makespan ? load : floor->makespan;
    }
    if (policy->learn && (entry >= 0 || policy->move))
        policy->learn(floor, move.job, move.machine, size);
}

static void make_given_move(Dispatcher *dispatcher, const Sample *sample, Decision move)
{
    Floor *floor = &dispatcher->floor;
    int entry = sample_entry_of(sample, move.job);
    /* Its own choice is dropped, but uses up the ties that it would have. */
    if (dispatcher->policy->choose && entry >= 0)
        dispatcher->policy->choose(floor, move.job, instance_block_of(floor->instance, move.job));
    dispatcher->placed[move.job] = true;
    place(dispatcher, sample, move, entry);
}

static void place_entries(Dispatcher *dispatcher, const Sample *sample)
{
    Floor *floor = &dispatcher->floor;
    const Instance *instance = floor->instance;
    int *first = dispatcher->block_entries;
    turns_find_entries(instance, sample, first);
    for (int turn = 0; turn < instance->block_count; turn++) {
        int block = dispatcher->turns[turn];
        for (int entry = first[block]; entry < first[block + 1]; entry++) {
            int job = sample->jobs[entry];
            if (!dispatcher->placed[job])
                place(dispatcher, sample,
                      (Decision){job, dispatcher->policy->choose(floor, job, block)}, entry);
        }
    }
}

static void place_all_jobs(Dispatcher *dispatcher, const Sample *sample, Decision *moves)
{
    Floor *floor = &dispatcher->floor;
    for (int turn = 0; turn < floor->instance->block_count; turn++) {
        int block = dispatcher->turns[turn];
        const JobBlock *jobs = &floor->instance->blocks[block];
        for (int job = jobs->first; job < jobs->first + jobs->count; job++) {
            if (dispatcher->placed[job])
                continue;
            Random ties = floor->ties;
            *moves = (Decision){job, dispatcher->policy->choose(floor, job, block)};
            int entry = sample_entry_of(sample, job);
            if (entry < 0)
                floor->ties = ties;
            place(dispatcher, sample, *moves++, entry);
        }
    }
}

/* Once every entry is placed, only a list of the moves has a use for the rest. */
static void follow_moves(Dispatcher *dispatcher, const Sample *sample, int made, Decision *all)
{
    int jobs = dispatcher->floor.instance->jobs.count;
    for (; all ? made < jobs : dispatcher->placed_entries < sample->count; made++) {
        Decision move = dispatcher->policy->move(&dispatcher->floor);
        dispatcher->placed[move.job] = true;
        place(dispatcher, sample, move, sample_entry_of(sample, move.job));
        if (all)
            all[made] = move;
    }
    memset(dispatcher->placed, 0, jobs * sizeof *dispatcher->placed);
}

void dispatcher_resume(Dispatcher *dispatcher, const Sample *sample, Random ties,
                       const Decision *given, int count, Decision *all)
{
    if (dispatcher->policy->knows_jobs)
        dispatcher->floor.due = (Sample){sample->count, sample->jobs, NULL};
    begin(dispatcher, ties);
    for (int i = 0; i < count; i++) {
        make_given_move(dispatcher, sample, given[i]);
        if (all)
            all[i] = given[i];
    }
    if (dispatcher->policy->move)
        follow_moves(dispatcher, sample, count, all);
    else if (all)
        place_all_jobs(dispatcher, sample, all + count);
    else
        place_entries(dispatcher, sample);
    for (int i = 0; i < count; i++)
        dispatcher->placed[given[i].job] = false;
    dispatcher->makespan = dispatcher->floor.makespan;
}

void dispatcher_run(Dispatcher *dispatcher, const Sample *sample, Random ties)
{
    dispatcher_resume(dispatcher, sample, ties, NULL, 0, NULL);
}
