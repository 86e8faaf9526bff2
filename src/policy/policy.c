#include "policy/policy.h"

#include <math.h>
#include <string.h>

#include "base/heap.h"
#include "policy/best.h"
#include "policy/daily.h"
#include "policy/lookahead.h"
#include "policy/pull.h"
#include "policy/turns.h"

static int choose_reserved(Floor *floor, int job, int block)
{
    const Law *law = &floor->instance->blocks[block].law;
    const Reservation *reservation = floor->reservation;
    const int *machines = reservation->all ? NULL : reservation_of(reservation, job);
    double soonest = INFINITY;
    int chosen = machines ? machines[0] : 0;
    int tied = 0;
    for (int i = 0; i < (machines ? reservation->counts[job] : reservation->machine_count); i++) {
        int machine = machines ? machines[i] : i;
        double finish = instance_load(floor->instance, machine,
                                      floor->work[machine] +
                                          instance_work(floor->instance, job, machine, law->mean));
        tied = finish < soonest ? 1 : tied + (finish == soonest);
        if (finish < soonest || (finish == soonest && random_below(&floor->ties, tied) == 0))
            chosen = machine;
        soonest = fmin(soonest, finish);
    }
    return chosen;
}

static bool open_soonest(Floor *floor, Arena *arena, Error *error)
{
    (void)arena;
    return soonest_init(&floor->soonest, floor->instance, error);
}

static void start_soonest(Floor *floor)
{
    soonest_clear(&floor->soonest);
}

static int choose_by_mean(Floor *floor, int job, int block)
{
    return floor_soonest(floor, floor->work, job, floor->instance->blocks[block].law.mean);
}

static int choose_by_weight(Floor *floor, int job, int block)
{
    return floor_soonest(floor, floor->work, job, usual_size(&floor->instance->blocks[block].law));
}

static void learn_soonest(Floor *floor, int job, int machine, double size)
{
    (void)job;
    soonest_add(&floor->soonest, machine, size);
}

/* The state is a heap for each of the plan's classes, with its least loaded machine first. */
static bool open_classes(Floor *floor, Arena *arena, Error *error)
{
    floor->state = ARENA_NEW(arena, int, floor->instance->machines.count);
    return arena_ok(arena, error);
}

static void start_classes(Floor *floor)
{
    memcpy(floor->state, floor->plan->smoothing->order,
           floor->instance->machines.count * sizeof(int));
}

static int choose_in_class(Floor *floor, int job, int block)
{
    (void)block;
    const Plan *plan = floor->plan;
    const int *heaps = floor->state;
    return heaps[plan->smoothing->classes[__builtin_ctz(plan->lp->classes[job])].first];
}

/* Of two with one load, the faster. */
static inline bool is_lighter(const void *context, const void *left, const void *right)
{
    const Floor *floor = context;
    int one = *(const int *)left;
    int other = *(const int *)right;
    const int *rank = floor->plan->smoothing->rank;
    double a = instance_load(floor->instance, one, floor->work[one]);
    double b = instance_load(floor->instance, other, floor->work[other]);
    return a != b ? a < b : rank[one] < rank[other];
}

static void learn_in_class(Floor *floor, int job, int machine, double size)
{
    (void)job;
    (void)size;
    const Smoothing *smoothing = floor->plan->smoothing;
    int index = smoothing_class_of(smoothing, machine);
    if (index == NO_CLASS)
        return;
    const SpeedClass *speed_class = &smoothing->classes[index];
    int *heap = (int *)floor->state + speed_class->first;
    int place = 0;
    while (heap[place] != machine)
        place++;
    heap_replace((Heap){heap, speed_class->machines, sizeof *heap, is_lighter, floor, false}, place,
                 &machine);
}

static const Policy policies[] = {
    {.name = "online",
     .title = "In turn, within a plan",
     .summary = "each job in turn to the reserved machine that would finish its mean soonest",
     .supports = FEATURES_UNRELATED,
     .planner = "uniform",
     .reserved = true,
     .takes_any_plan = true,
     .choose = choose_reserved},
    {.name = "list",
     .title = "In turn, to any machine",
     .from_paper = true,
     .summary = "each job in turn to the machine that would finish its mean soonest",
     .supports = FEATURES_UNRELATED,
     .guarantee = "On equal machines, at most twice the omniscient makespan in every sample.",
     .proved_for = FEATURE_SLOTS | FEATURES_DEPENDENT,
     .open = open_soonest,
     .start = start_soonest,
     .choose = choose_by_mean,
     .learn = learn_soonest},
    {.name = "sorted-list",
     .title = "In turn, largest first",
     .from_paper = true,
     .summary = "the same, by falling size when not 0",
     .supports = FEATURES_UNRELATED,
     .guarantee = "On equal machines, or if each job has one size besides 0, at most twice the "
                  "omniscient makespan in every sample.",
     .proved_for = FEATURE_SLOTS | FEATURES_DEPENDENT,
     .largest_first = true,
     .open = open_soonest,
     .start = start_soonest,
     .choose = choose_by_weight,
     .learn = learn_soonest},
    {.name = "class-list",
     .title = "In turn, in its LP class",
     .summary = "adapt-lp's class for each job, then its least loaded machine",
     .supports = FEATURES_RELATED,
     .why_not = "it needs speed classes, which rank the machines alike for every job",
     .planner = "adapt-lp",
     .open = open_classes,
     .start = start_classes,
     .choose = choose_in_class,
     .learn = learn_in_class},
    {.name = "lookahead",
     .title = "Risky jobs first",
     .summary = "risky jobs first, each where it overshoots a tuned target least",
     .supports = FEATURES_UNRELATED,
     .takes_any_plan = true,
     .prepare = lookahead_prepare,
     .open = lookahead_open,
     .start = lookahead_start,
     .choose = lookahead_choose,
     .learn = lookahead_learn},
    {.name = "pull",
     .title = "Idle machines take a job",
     .summary = "a work queue: an idle machine takes a waiting job that reserved it",
     .supports = FEATURES_UNRELATED,
     .planner = "optimize",
     .reserved = true,
     .takes_any_plan = true,
     .knows_jobs = true,
     .open = pull_open,
     .start = pull_start,
     .move = pull_move,
     .learn = pull_learn},
    {.name = "daily-lpt",
     .title = "Split each day by means",
     .summary = "as test splitters do: each period's jobs dealt anew by their means",
     .supports = FEATURES_UNRELATED,
     .knows_jobs = true,
     .for_backtests = true,
     .largest_first = true,
     .open = daily_open,
     .start = daily_start,
     .choose = daily_choose,
     .learn = daily_learn},
    {.name = "exact-policy",
     .title = "The best possible policy",
     .summary = "the best policy there is, for a small instance: its cost is OPT_AD",
     .supports = FEATURES_UNRELATED & ~FEATURES_SPLIT,
     .why_not = "it is the best only among the policies that place whole jobs",
     .reaches = adaptive_check,
     .prepare = best_prepare,
     .open = best_open,
     .start = best_start,
     .move = best_move,
     .learn = best_learn},
};

const Policy *policy_at(int index)
{
    return index >= 0 && index < COUNT_OF(policies) ? &policies[index] : NULL;
}

/* A history's next period may bring any size. */
static bool has_one_size_a_job(const Instance *instance)
{
    for (int i = 0; i < instance->block_count; i++) {
        const Law *law = &instance->blocks[i].law;
        if (law->curve || law->outcome_count > 1 + (law->zero > 0))
            return false;
    }
    return instance_periods(instance) == 0;
}

bool policy_is_within_twice(const Policy *policy, const Instance *instance)
{
    Features beyond = features_beyond(instance, policy->proved_for);
    return policy->guarantee &&
           (!beyond || (beyond == FEATURE_UNEQUAL_SPEEDS && policy->largest_first &&
                        has_one_size_a_job(instance)));
}
