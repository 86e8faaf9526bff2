#include "policy/daily.h"

#include <string.h>

#include "policy/turns.h"

typedef struct {
    double typical;
    double *dealt; /* by machine: its work, if every job takes its mean */
} Deal;

bool daily_open(Floor *floor, Arena *arena, Error *error)
{
    Deal *deal = floor->state = ARENA_NEW(arena, Deal, 1);
    double *dealt = ARENA_NEW(arena, double, floor->instance->machines.count);
    if (!arena_ok(arena, error))
        return false;
    *deal = (Deal){typical_size(floor->instance), dealt};
    return soonest_init(&floor->soonest, floor->instance, error);
}

void daily_start(Floor *floor)
{
    Deal *deal = floor->state;
    memset(deal->dealt, 0, floor->instance->machines.count * sizeof *deal->dealt);
    soonest_clear(&floor->soonest);
}

int daily_choose(Floor *floor, int job, int block)
{
    const Deal *deal = floor->state;
    return floor_soonest(floor, deal->dealt, job,
                         size_if_due(&floor->instance->blocks[block].law, deal->typical));
}

void daily_learn(Floor *floor, int job, int machine, double size)
{
    (void)size;
    Deal *deal = floor->state;
    double guess = size_if_due(instance_law(floor->instance, job), deal->typical);
    deal->dealt[machine] += instance_work(floor->instance, job, machine, guess);
    soonest_add(&floor->soonest, machine, guess);
}
