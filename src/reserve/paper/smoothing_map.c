#include "reserve/paper/smoothing_map.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/order.h"

SmoothedMachine smoothing_stand_in(const Smoothing *smoothing, int machine)
{
    int index = smoothing_level_of(smoothing, machine);
    if (index < 0)
        return (SmoothedMachine){0, 0};
    const SpeedLevel *level = &smoothing->levels[index];
    int later = level->first + level->machines - smoothing->rank[machine];
    double power_before = level->pool_power - level->speed * later;

    int own = level->speed_class;
    if (own != NO_CLASS && smoothing->classes[own].speed == level->speed)
        return (SmoothedMachine){own, (int64_t)(power_before / level->speed)};

    /* Decreasing powers of two fill one piece after another exactly. Their total is below twice
     * the class's power, so they go round it at most twice. */
    int host = (own == NO_CLASS ? smoothing->class_count : own) - 1;
    const SpeedClass *hosts = &smoothing->classes[host];
    return (SmoothedMachine){host, (int64_t)(power_before / hosts->speed) % hosts->count};
}

typedef struct {
    SmoothedMachine target;
    double speed;
} Arrival;

static int compare_targets(const Arrival *a, const Arrival *b)
{
    if (a->target.speed_class != b->target.speed_class)
        return a->target.speed_class - b->target.speed_class;
    return (a->target.piece > b->target.piece) - (a->target.piece < b->target.piece);
}

static int compare_arrivals(const void *left, const void *right)
{
    const Arrival *a = left;
    const Arrival *b = right;
    int order = compare_targets(a, b);
    return order ? order : ORDER_OF(a->speed, b->speed);
}

/* A piece takes the work of every machine that maps to it. */
static double most_crowded(const Smoothing *smoothing, Arrival *arrivals)
{
    qsort(arrivals, (size_t)smoothing->machine_count, sizeof *arrivals, compare_arrivals);
    double most = 0;
    double sum = 0;
    for (int index = 0; index < smoothing->machine_count; index++) {
        const Arrival *arrival = &arrivals[index];
        if (index > 0 && compare_targets(arrival, arrival - 1) != 0)
            sum = 0;
        sum += arrival->speed;
        most = fmax(most, sum / smoothing->classes[arrival->target.speed_class].speed);
    }
    return most;
}

bool smoothing_check(const Smoothing *smoothing, const Instance *instance, SmoothingCheck *check,
                     Error *error)
{
    *check = (SmoothingCheck){.powers_of_two = true, .speeds_halve = true, .powers_grow = true};
    double power_before = 0;
    for (int index = 0; index < smoothing->class_count; index++) {
        const SpeedClass *members = &smoothing->classes[index];
        check->powers_of_two &= members->speed == ldexp(1, ilogb(members->speed));
        check->speeds_halve &= index == 0 || members->speed <= members[-1].speed / 2;
        check->powers_grow &= speed_class_power(members) >= power_before;
        power_before += speed_class_power(members);
    }

    Arrival *arrivals = NEW(Arrival, smoothing->machine_count, error);
    if (!arrivals)
        return false;
    for (int machine = 0; machine < smoothing->machine_count; machine++) {
        double speed = instance->speeds[machine];
        arrivals[machine] = (Arrival){smoothing_stand_in(smoothing, machine), speed};
        int own = smoothing_class_of(smoothing, machine);
        if (own == NO_CLASS)
            continue;
        double cut =
            smoothing->classes[own].speed * (double)smoothing_pieces_of(smoothing, machine);
        check->reverse_factor = fmax(check->reverse_factor, cut / speed);
    }
    check->forward_factor = most_crowded(smoothing, arrivals);
    free(arrivals);
    return true;
}
