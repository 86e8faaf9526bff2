/* What any policy may ask of the floor. */
#include <math.h>

#include "policy/policy.h"

int floor_soonest_allowed(const Floor *floor, const double *work, int job, double size)
{
    const Instance *instance = floor->instance;
    int chosen = instance_allowed_at(instance, job, 0);
    double soonest = INFINITY;
    for (int place = 0; place < instance_allowed_count(instance, job); place++) {
        int machine = instance_allowed_at(instance, job, place);
        double finish = instance_load(instance, machine,
                                      work[machine] + instance_work(instance, job, machine, size));
        chosen = finish < soonest ? machine : chosen;
        soonest = finish < soonest ? finish : soonest;
    }
    return chosen;
}

int floor_soonest(const Floor *floor, const double *work, int job, double size)
{
    const Instance *instance = floor->instance;
    return instance_allowed_count(instance, job) < instance->machines.count || instance->unrelated
               ? floor_soonest_allowed(floor, work, job, size)
               : soonest_find(&floor->soonest, size);
}
