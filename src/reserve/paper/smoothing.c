#include "reserve/paper/smoothing.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/order.h"

static void drop_and_round(Smoothing *smoothing, const Instance *instance)
{
    SpeedLevel by_halvings[MOST_CLASSES] = {0};
    int top = ilogb(instance->fastest);
    for (int index = 0; index < instance->machines.group_count; index++) {
        const Group *group = &instance->machines.groups[index];
        if (group->speed < smoothing->cutoff) {
            smoothing->too_slow += group->count;
            continue;
        }
        SpeedLevel *level = &by_halvings[top - ilogb(group->speed)];
        level->machines += group->count;
        level->real_power += group->speed * group->count;
    }

    int first = 0;
    for (int halvings = 0; halvings < MOST_CLASSES; halvings++) {
        SpeedLevel level = by_halvings[halvings];
        if (level.machines == 0)
            continue;
        level.speed = ldexp(1, top - halvings);
        level.first = first;
        level.speed_class = NO_CLASS;
        first += level.machines;
        smoothing->kept_power += level.real_power;
        smoothing->rounded_power += level.speed * level.machines;
        smoothing->levels[smoothing->level_count++] = level;
    }
}

static void close_class(Smoothing *smoothing, int first_level, int last_level)
{
    const SpeedLevel *slowest = &smoothing->levels[last_level];
    int end = slowest->first + slowest->machines;
    for (int level = first_level; level <= last_level; level++)
        smoothing->levels[level].speed_class = smoothing->class_count;
    smoothing->classes[smoothing->class_count++] = (SpeedClass){
        .speed = slowest->speed,
        .count = (int64_t)(slowest->pool_power / slowest->speed),
        .first = smoothing->used,
        .machines = end - smoothing->used,
        .first_level = first_level,
        .levels = last_level - first_level + 1,
    };
    smoothing->used = end;
    smoothing->smoothed_power += slowest->pool_power;
}

/* Powers are whole multiples of the slowest speed, below 2^53 of it, so these sums are exact. */
static void pool_and_split(Smoothing *smoothing)
{
    int first_level = 0;
    double pool_power = 0;
    for (int index = 0; index < smoothing->level_count; index++) {
        SpeedLevel *level = &smoothing->levels[index];
        pool_power += level->speed * level->machines;
        level->pool_power = pool_power;
        level->closed_power = smoothing->smoothed_power;
        if (pool_power >= smoothing->smoothed_power) {
            close_class(smoothing, first_level, index);
            first_level = index + 1;
            pool_power = 0;
        }
    }
    smoothing->left_over = smoothing->machine_count - smoothing->used - smoothing->too_slow;
}

void smoothing_outline(Smoothing *smoothing, const Instance *instance)
{
    *smoothing = (Smoothing){
        .machine_count = instance->machines.count,
        .cutoff = instance->fastest / instance->machines.count,
        .real_power = instance->total_speed,
    };
    drop_and_round(smoothing, instance);
    pool_and_split(smoothing);
}

static int faster_first(const void *left, const void *right)
{
    const Group *a = left;
    const Group *b = right;
    return a->speed != b->speed ? ORDER_OF(b->speed, a->speed) : a->first - b->first;
}

bool smoothing_make(Smoothing *smoothing, const Instance *instance, Error *error)
{
    const Roster *machines = &instance->machines;
    smoothing_outline(smoothing, instance);
    smoothing->order = NEW(int, machines->count, error);
    smoothing->rank = NEW(int, machines->count, error);
    Group *groups = NEW(Group, machines->group_count, error);
    if (!smoothing->order || !smoothing->rank || !groups) {
        free(groups);
        smoothing_free(smoothing);
        return false;
    }

    for (int index = 0; index < machines->group_count; index++)
        groups[index] = machines->groups[index];
    qsort(groups, (size_t)machines->group_count, sizeof *groups, faster_first);
    int place = 0;
    for (int index = 0; index < machines->group_count; index++) {
        for (int member = 0; member < groups[index].count; member++) {
            smoothing->order[place] = groups[index].first + member;
            smoothing->rank[groups[index].first + member] = place++;
        }
    }
    free(groups);
    return true;
}

void smoothing_free(Smoothing *smoothing)
{
    free(smoothing->order);
    free(smoothing->rank);
    *smoothing = (Smoothing){0};
}

int smoothing_level_of(const Smoothing *smoothing, int machine)
{
    for (int level = 0; level < smoothing->level_count; level++) {
        const SpeedLevel *members = &smoothing->levels[level];
        if (smoothing->rank[machine] < members->first + members->machines)
            return level;
    }
    return -1;
}

int smoothing_class_of(const Smoothing *smoothing, int machine)
{
    int level = smoothing_level_of(smoothing, machine);
    return level < 0 ? NO_CLASS : smoothing->levels[level].speed_class;
}

int64_t smoothing_pieces_of(const Smoothing *smoothing, int machine)
{
    int speed_class = smoothing_class_of(smoothing, machine);
    if (speed_class == NO_CLASS)
        return 0;
    const SpeedLevel *level = &smoothing->levels[smoothing_level_of(smoothing, machine)];
    return (int64_t)(level->speed / smoothing->classes[speed_class].speed);
}

int smoothing_real_machine(const Smoothing *smoothing, int speed_class, int64_t piece)
{
    const SpeedClass *members = &smoothing->classes[speed_class];
    const SpeedLevel *level = &smoothing->levels[members->first_level];
    double power = members->speed * (double)piece;
    while (power >= level->pool_power)
        level++;
    power -= level->pool_power - level->speed * level->machines;
    return smoothing->order[level->first + (int)(power / level->speed)];
}
