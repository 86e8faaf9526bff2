/* The planners that draw real machines, and look at no job's size. */
#include <stdlib.h>

#include "base/memory.h"
#include "model/filling.h"
#include "reserve/planner_rows.h"

enum {
    MOST_TRIES = 32, /* for a machine with a free slot; then the next one from a random place */
};

/* One of the machines that the job may use. */
typedef int Pick(const Plan *plan, int job, Random *random);

static int pick_uniformly(const Plan *plan, int job, Random *random)
{
    int count = instance_allowed_count(plan->instance, job);
    return instance_allowed_at(plan->instance, job, (int)random_below(random, count));
}

static int pick_allowed_by_speed(const Instance *instance, int job, Random *random)
{
    int last = instance_allowed_count(instance, job) - 1;
    double rest = 0;
    for (int place = 0; place <= last; place++)
        rest += instance_speed(instance, job, instance_allowed_at(instance, job, place));
    rest *= random_unit(random);
    for (int place = 0; place < last; place++) {
        rest -= instance_speed(instance, job, instance_allowed_at(instance, job, place));
        if (rest < 0)
            return instance_allowed_at(instance, job, place);
    }
    return instance_allowed_at(instance, job, last);
}

static int pick_by_speed(const Plan *plan, int job, Random *random)
{
    if (instance_allowed_count(plan->instance, job) < plan->instance->machines.count ||
        plan->instance->unrelated)
        return pick_allowed_by_speed(plan->instance, job, random);
    const Roster *machines = &plan->instance->machines;
    const Group *group =
        machines->groups + random_by_weight(plan->cumulative_speed, machines->group_count, random);
    return group->first + (int)random_below(random, group->count);
}

static void draw_uniformly(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    for (int choice = 0; choice < plan->options.k; choice++)
        reservation_add(reservation, job, pick_uniformly(plan, job, random));
}

static void draw_by_speed(const Plan *plan, int job, Random *random, Reservation *reservation)
{
    for (int choice = 0; choice < plan->options.k; choice++)
        reservation_add(reservation, job, pick_by_speed(plan, job, random));
}

typedef struct {
    const Plan *plan;
    Pick *pick;
    Random random;
} Lottery;

static int choose_free_slot(void *context, Filling *filling, int job)
{
    Lottery *lottery = context;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        int machine = lottery->pick(lottery->plan, job, &lottery->random);
        if (filling_admits(filling, job, machine))
            return machine;
    }
    int count = instance_allowed_count(filling->instance, job);
    return filling_next(filling, job, (int)random_below(&lottery->random, count));
}

/* The jobs take their turns in a random order, so that any may get the last spare slots. */
static bool draw_free_slots(const Plan *plan, Pick *pick, int draw, Reservation *reservation,
                            const Task *task, Error *error)
{
    const Instance *instance = plan->instance;
    Lottery lottery = {plan, pick,
                       random_open(plan->options.seed, STREAM_RESERVATION, (uint64_t)draw, 0)};
    int *order = NEW(int, instance->jobs.count, error);
    for (int job = 0; order && job < instance->jobs.count; job++) {
        int place = (int)random_below(&lottery.random, job + 1);
        order[job] = order[place];
        order[place] = job;
    }
    FillRule rule = {planner_width(plan->planner, instance, plan->options.k), order,
                     choose_free_slot, &lottery};
    bool ok = order && reservation_fill(reservation, instance, &rule, task, error);
    free(order);
    return ok;
}

static bool draw_all_uniformly(const Plan *plan, int draw, Reservation *reservation,
                               const Task *task, Error *error)
{
    return draw_free_slots(plan, pick_uniformly, draw, reservation, task, error);
}

static bool draw_all_by_speed(const Plan *plan, int draw, Reservation *reservation,
                              const Task *task, Error *error)
{
    return draw_free_slots(plan, pick_by_speed, draw, reservation, task, error);
}

const Planner planner_uniform = {
    .name = "uniform",
    .title = "Machines at random",
    .from_paper = true,
    .summary = "k machines at random, all equally likely",
    .guarantee = "On equal machines, with k of 2 or more, at most 15 times the "
                 "omniscient optimum, even if the jobs are correlated.",
    .proved = true,
    .proved_for = FEATURES_DEPENDENT,
    .least_k = 2,
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_K,
    .draw = draw_uniformly,
    .draw_all = draw_all_uniformly,
};

const Planner planner_by_speed = {
    .name = "by-speed",
    .title = "Random, weighted by speed",
    .summary = "k machines at random, in proportion to their speed",
    .guarantee = "None: a job that may be large can miss every fast machine.",
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_K,
    .draw = draw_by_speed,
    .draw_all = draw_all_by_speed,
};
