/* The planners that draw real machines, and look at no job's size. */
#include "reserve/planner_rows.h"

static void draw_uniformly(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    for (int choice = 0; choice < plan->options.k; choice++)
        reservation_add(reservation, job, (int)random_below(random, reservation->machine_count));
}

static const Group *draw_group(const Plan *plan, Random *random)
{
    int low = 0;
    int high = plan->instance->machines.group_count - 1;
    double target = random_unit(random) * plan->cumulative_speed[high];
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (plan->cumulative_speed[middle] > target)
            high = middle;
        else
            low = middle + 1;
    }
    return &plan->instance->machines.groups[low];
}

static void draw_by_speed(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    for (int choice = 0; choice < plan->options.k; choice++) {
        const Group *group = draw_group(plan, random);
        reservation_add(reservation, job, group->first + (int)random_below(random, group->count));
    }
}

const Planner planner_uniform = {
    .name = "uniform",
    .summary = "k machines at random, all equally likely",
    .guarantee = "On equal machines, with k of 2 or more, at most 15 times the "
                 "omniscient optimum, even if the jobs are correlated.",
    .proved = true,
    .needs = NEEDS_EQUAL_SPEEDS | NEEDS_TWO_CHOICES,
    .width = WIDTH_K,
    .draw = draw_uniformly,
};

const Planner planner_by_speed = {
    .name = "by-speed",
    .summary = "k machines at random, in proportion to their speed",
    .guarantee = "None: a job that may be large can miss every fast machine.",
    .width = WIDTH_K,
    .draw = draw_by_speed,
};
