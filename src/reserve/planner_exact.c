/* The best reservation of a small instance, as a planner. */
#include "exact/reservations.h"
#include "exact/set_search.h"
#include "reserve/planner_rows.h"

/* A set that a smaller k found is filled up with the fastest other machines, where that cannot
 * hurt. */
static int widened(const Instance *instance, int job, int set, int width)
{
    int allowed = set_search_is_sparing(instance) ? set : allowed_set(instance, job);
    while (__builtin_popcount(set) < width && set != allowed) {
        int fastest = __builtin_ctz(allowed & ~set);
        for (int machine = fastest; machine < instance->machines.count; machine++)
            if ((allowed & ~set) >> machine & 1 &&
                instance_speed(instance, job, machine) > instance_speed(instance, job, fastest))
                fastest = machine;
        set |= 1 << fastest;
    }
    return set;
}

static bool make_best(Plan *plan, Task *task, Error *error)
{
    const Instance *instance = plan->instance;
    int width = planner_width(plan->planner, instance, plan->options.k);
    BestReservations best;
    if (!reservations_solve(&best, instance, width, METHOD_BEST, task, error) ||
        !reservation_init(&plan->reservation, instance, width, error))
        return false;
    for (int job = 0; job < instance->jobs.count; job++)
        for (int rest = widened(instance, job, best.sets[width - 1][job], width); rest;
             rest &= rest - 1)
            reservation_add(&plan->reservation, job, __builtin_ctz(rest));
    return true;
}

const Planner planner_exact = {
    .name = "exact",
    .title = "The best possible plan",
    .summary = "the best reservation there is, for a small instance",
    .guarantee = "Its cost is OPT_k: under the instance's laws, no k-reservation costs less.",
    .proved = true,
    .proved_for = FEATURES_UNRELATED,
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_K,
    .chooses_copies = true,
    .reaches = reservations_check,
    .make = make_best,
};
