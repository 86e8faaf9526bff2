#include "reserve/bounds/relax.h"

#include <math.h>

/* Raising the slowest machines adds at most this share of the fastest one's speed in all. */
#define FLOOR_SHARE 0.01

#define RATIO_STEP 1.01

/* Rounds each speed up by at most `ratio`. False if that leaves too many. */
static bool group_speeds(Speeds *speeds, const Instance *instance, const int *order, double ratio,
                         int most)
{
    double lowest = ratio > 1 ? FLOOR_SHARE * instance->fastest / instance->machines.count : 0;
    speeds->count = 0;
    for (int place = 0; place < instance->machines.count; place++) {
        double speed = fmax(lowest, instance->speeds[order[place]]);
        if (speeds->count == 0 || speed * ratio < speeds->classes[speeds->count - 1].speed) {
            if (speeds->count == most)
                return false;
            speeds->classes[speeds->count++] = (SpeedClass){.speed = speed};
        }
        speeds->classes[speeds->count - 1].count++;
    }
    return true;
}

bool relax_speeds(Speeds *speeds, const Instance *instance, int most, Error *error)
{
    Smoothing sorted;
    if (!smoothing_make(&sorted, instance, error))
        return false;
    double ratio = 1;
    while (!group_speeds(speeds, instance, sorted.order, ratio, most))
        ratio *= RATIO_STEP;
    smoothing_free(&sorted);
    return true;
}

static double risk_of(const JobBlock *block)
{
    return block->count * block->law.variance;
}

int relax_risky_blocks(const Instance *instance, const JobBlock **blocks)
{
    int count = 0;
    for (int i = 0; i < instance->block_count; i++) {
        const JobBlock *block = &instance->blocks[i];
        if (!(risk_of(block) > 0))
            continue;
        int place = count < RISKY_BLOCKS ? count++ : count;
        for (; place > 0 && risk_of(blocks[place - 1]) < risk_of(block); place--)
            if (place < RISKY_BLOCKS)
                blocks[place] = blocks[place - 1];
        if (place < RISKY_BLOCKS)
            blocks[place] = block;
    }
    return count;
}
