/* Sizes as whole numbers of a small decimal unit, the grain. Their sums are then exact, so that
 * work which is added up in another order comes to the same state. */
#ifndef SLBR_EXACT_GRAIN_H
#define SLBR_EXACT_GRAIN_H

#include <math.h>

#include "model/speeds.h"

static inline double most_work(const Instance *instance)
{
    double work = 0;
    for (int job = 0; instance->unrelated && job < instance->jobs.count; job++)
        work += instance_law(instance, job)->highest * instance->fastest /
                instance_speed_row(instance, job).slowest;
    for (int i = 0; !instance->unrelated && i < instance->block_count; i++)
        work += instance->blocks[i].count * instance->blocks[i].law.highest;
    return work;
}

/* The grains in a size of 1. */
static inline double grain_scale(const Instance *instance)
{
    double scale = pow(10, floor(15 - log10(most_work(instance))));
    return isnormal(scale) ? scale : 1;
}

/* A size that rounding would change by more than 1e-11 of itself stays as it is. */
static inline double in_grains(double size, double scale)
{
    double grains = size * scale;
    return fabs(round(grains) - grains) <= 1e-11 * grains ? round(grains) : grains;
}

#endif
