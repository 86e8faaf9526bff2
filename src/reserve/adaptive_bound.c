#include "reserve/adaptive_bound.h"

#include <math.h>

#include "reserve/decomposition.h"

/* Raising the slowest machines adds at most this share of the fastest one's speed in all. */
#define FLOOR_SHARE 0.01

#define RATIO_STEP 1.01

enum {
    MOST_SPEEDS = 20,
    TOO_MANY = -1,
};

/* Rounds each speed up to its class's fastest, by at most `ratio`: faster machines only help. */
static int group_speeds(const Instance *instance, const int *order, double ratio,
                        SpeedClass *classes)
{
    double lowest = ratio > 1 ? FLOOR_SHARE * instance->fastest / instance->machines.count : 0;
    int count = 0;
    for (int place = 0; place < instance->machines.count; place++) {
        double speed = fmax(lowest, instance->speeds[order[place]]);
        if (count == 0 || speed * ratio < classes[count - 1].speed) {
            if (count == MOST_SPEEDS)
                return TOO_MANY;
            classes[count++] = (SpeedClass){.speed = speed};
        }
        classes[count - 1].count++;
    }
    return count;
}

static bool bound_by_lp(const Instance *instance, double *bound, Task *task, Error *error)
{
    Smoothing sorted;
    if (!smoothing_make(&sorted, instance, error))
        return false;
    SpeedClass classes[MOST_SPEEDS];
    double ratio = 1;
    int count;
    while ((count = group_speeds(instance, sorted.order, ratio, classes)) == TOO_MANY)
        ratio *= RATIO_STEP;
    smoothing_free(&sorted);

    /* Feasibility is not monotone, and the highest infeasible threshold proves most. */
    ClassProgram program;
    Bracket bracket;
    bool ok = program_init(&program, PROGRAM_ADAPTIVE, instance, classes, count, 1, error) &&
              decomposition_solve(&program, SEARCH_FROM_ABOVE, &bracket, NULL, task, error);
    if (ok)
        *bound = bracket.infeasible_at / 2;
    program_free(&program);
    return ok;
}

bool adaptive_lower_bound(const Instance *instance, AdaptiveBound *bound, Task *task, Error *error)
{
    *bound = (AdaptiveBound){.mean_load = instance->total_mean / instance->total_speed};
    if (!instance_is_correlated(instance) && !bound_by_lp(instance, &bound->from_lp, task, error))
        return false;
    bound->value = fmax(bound->mean_load, bound->from_lp);
    return true;
}
