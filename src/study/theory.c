#include "study/theory.h"

#include <math.h>

double theory_one_choice(const Instance *instance)
{
    double machines = instance->machines.count;
    double load = instance->total_mean / instance->total_speed;
    bool applies = machines >= 16 && instance_has_equal_speeds(instance) &&
                   !instance_is_correlated(instance) && !instance_has_limits(instance) &&
                   load >= 0.5 && load <= 2;
    for (int i = 0; applies && i < instance->block_count; i++) {
        const Law *law = &instance->blocks[i].law;
        applies = law->outcome_count == 1 + (law->zero > 0) && law->highest == instance->fastest;
    }
    return applies ? log(machines) / log(log(machines)) : 0;
}
