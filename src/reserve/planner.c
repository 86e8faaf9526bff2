#include "reserve/planner_rows.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

struct HeldPlan {
    Plan plan;
    atomic_int holders;
};

/* The first is the default. */
static const Planner *const planners[] = {
    &uniform_planner,
    &by_speed_planner,
    &mean_lpt_planner,
    &chain_planner,
};

const Planner *planner_at(int index)
{
    return index >= 0 && index < COUNT_OF(planners) ? planners[index] : NULL;
}

const Planner *planner_find(const char *name)
{
    for (int i = 0; i < COUNT_OF(planners); i++)
        if (strcmp(planners[i]->name, name) == 0)
            return planners[i];
    return NULL;
}

const Planner *planner_default(void)
{
    return planners[0];
}

static Plan *plan_new(const Planner *planner, const Instance *instance, const PlanOptions *options,
                      Error *error)
{
    struct HeldPlan *held = NEW(struct HeldPlan, 1, error);
    if (!held)
        return NULL;
    held->holders = 1;
    held->plan = (Plan){
        .planner = planner,
        .instance = instance_retain(instance),
        .options = *options,
        .width = options->k < instance->machines.count ? options->k : instance->machines.count,
        .held = held,
    };
    return &held->plan;
}

static bool fill(Plan *plan, Task *task, Error *error)
{
    const Planner *planner = plan->planner;
    if (plan->options.k < 1 || plan->options.k > LIMIT_K)
        return FAIL(error, "k must be from 1 to %d", LIMIT_K);
    if (planner->prepare && !planner->prepare(plan, task, error))
        return false;
    if (!planner->draw_job)
        return true;
    if (!reservation_init(&plan->reservation, plan->instance, plan->width, error))
        return false;
    plan_redraw(plan, plan->options.draw, NULL, &plan->reservation);
    return true;
}

const Plan *plan_make(const Planner *planner, const Instance *instance, const PlanOptions *options,
                      Task *task, Error *error)
{
    Plan *plan = plan_new(planner, instance, options, error);
    if (!plan || !fill(plan, task, error)) {
        plan_release(plan);
        return NULL;
    }
    plan->options.watch = NULL;
    plan->options.watcher = NULL;
    return plan;
}

const Plan *plan_restore(const Planner *planner, const Instance *instance,
                         const PlanOptions *options, Reservation *reservation, Error *error)
{
    bool fits = reservation_check(reservation, instance, error);
    Plan *plan = fits ? plan_new(planner, instance, options, error) : NULL;
    if (!plan) {
        reservation_free(reservation);
        return NULL;
    }
    plan->reservation = *reservation;
    plan->width = reservation_widest(reservation);
    plan->restored = true;
    *reservation = (Reservation){0};
    return plan;
}

const Plan *plan_retain(const Plan *plan)
{
    if (plan)
        plan->held->holders++;
    return plan;
}

void plan_release(const Plan *plan)
{
    if (!plan || --plan->held->holders > 0)
        return;
    struct HeldPlan *held = plan->held;
    reservation_free(&held->plan.reservation);
    arena_free(&held->plan.arena);
    instance_release(held->plan.instance);
    free(held);
}

void plan_redraw(const Plan *plan, int draw, const Sample *sample, Reservation *reservation)
{
    int count = sample ? sample->count : plan->instance->jobs.count;
    for (int i = 0; i < count; i++) {
        int job = sample ? sample->jobs[i] : i;
        Random random = random_open(plan->options.seed, STREAM_RESERVATION, draw, job);
        reservation_clear(reservation, job);
        plan->planner->draw_job(plan, &random, job, reservation);
    }
}

const char *planner_void_reason(const Planner *planner, const Instance *instance, int k)
{
    if (planner->needs & NEEDS_INDEPENDENCE && instance_is_correlated(instance))
        return "the jobs are correlated";
    if (planner->needs & NEEDS_EQUAL_SPEEDS && !instance_has_equal_speeds(instance))
        return "the speeds differ";
    if (planner->needs & NEEDS_TWO_CHOICES && k < 2)
        return "k is 1";
    return NULL;
}

int plan_idle_machines(const Plan *plan)
{
    const Reservation *reservation = &plan->reservation;
    if (reservation->all)
        return 0;
    bool *used = calloc(reservation->machine_count, sizeof *used);
    int idle = used ? reservation->machine_count : -1;
    for (int job = 0; idle > 0 && job < reservation->job_count; job++) {
        for (int i = 0; i < reservation->counts[job]; i++) {
            int machine = reservation_of(reservation, job)[i];
            idle -= !used[machine];
            used[machine] = true;
        }
    }
    free(used);
    return idle;
}
