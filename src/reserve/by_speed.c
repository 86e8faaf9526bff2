/* k independent draws, each machine as likely as it is fast. */
#include "reserve/planner_rows.h"

/* The table holds, for each group of machines, the speed of it and of all before it. */
static bool prepare(Plan *plan, Task *task, Error *error)
{
    (void)task;
    const Roster *machines = &plan->instance->machines;
    double *running = ARENA_NEW(&plan->arena, double, machines->group_count);
    if (!arena_ok(&plan->arena, error))
        return false;
    double total = 0;
    for (int i = 0; i < machines->group_count; i++) {
        total += machines->groups[i].speed * machines->groups[i].count;
        running[i] = total;
    }
    plan->tables = running;
    return true;
}

static const Group *draw_group(const Roster *machines, const double *running, Random *random)
{
    int low = 0;
    int high = machines->group_count - 1;
    double point = random_unit(random) * running[high];
    while (low < high) {
        int middle = (low + high) / 2;
        if (running[middle] > point)
            high = middle;
        else
            low = middle + 1;
    }
    return &machines->groups[low];
}

static void draw_job(const Plan *plan, Random *random, int job, Reservation *reservation)
{
    for (int i = 0; i < plan->options.k; i++) {
        const Group *group = draw_group(&plan->instance->machines, plan->tables, random);
        reservation_add(reservation, job, group->first + (int)random_below(random, group->count));
    }
}

const Planner by_speed_planner = {
    .name = "by-speed",
    .summary = "k machines drawn in proportion to their speed",
    .prepare = prepare,
    .draw_job = draw_job,
};
