#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "reserve/planner.h"

enum {
    JOBS_A_STEP = 16384,
};

typedef struct HeldPlan {
    atomic_int holders;
    Plan plan;
} HeldPlan;

const Plan *plan_retain(const Plan *plan)
{
    if (plan)
        atomic_fetch_add(&plan->held->holders, 1);
    return plan;
}

void plan_release(const Plan *plan)
{
    if (!plan || atomic_fetch_sub(&plan->held->holders, 1) > 1)
        return;
    HeldPlan *held = plan->held;
    if (plan->smoothing)
        smoothing_free(held->plan.smoothing);
    reservation_free(&held->plan.reservation);
    arena_free(&held->plan.arena);
    instance_release(plan->instance);
    free(held);
}

static Plan *plan_new(const Planner *planner, const Instance *instance, const PlanOptions *options,
                      Error *error)
{
    HeldPlan *held = NEW(HeldPlan, 1, error);
    if (!held)
        return NULL;
    atomic_init(&held->holders, 1);
    held->plan = (Plan){
        .instance = instance_retain(instance),
        .planner = planner,
        .options = *options,
        .held = held,
    };
    return &held->plan;
}

static bool check_options(const PlanOptions *options, Error *error)
{
    if (options->k < 1 || options->k > LIMIT_K)
        return FAIL(error, "k must be from 1 to %d, not %d", LIMIT_K, options->k);
    if (options->draw < 0)
        return FAIL(error, "the draw must not be negative");
    if (!isfinite(options->budget) || options->budget < 0)
        return FAIL(error, "the budget must be a number above 0");
    return true;
}

/* Adds what the planner's functions take for granted. */
static bool furnish(Plan *plan, Error *error)
{
    const Instance *instance = plan->instance;
    if (plan->planner->smooths)
        plan->smoothing = ARENA_NEW(&plan->arena, Smoothing, 1);
    if (plan->planner->uses_lp)
        plan->lp = ARENA_NEW(&plan->arena, LpRecord, 1);
    if (plan->lp)
        plan->lp->classes = ARENA_NEW(&plan->arena, ClassSet, instance->jobs.count);
    plan->cumulative_speed = ARENA_NEW(&plan->arena, double, instance->machines.group_count);
    if (!arena_ok(&plan->arena, error))
        return false;

    double sum = 0;
    for (int index = 0; index < instance->machines.group_count; index++) {
        sum += instance->machines.groups[index].speed * instance->machines.groups[index].count;
        plan->cumulative_speed[index] = sum;
    }
    return !plan->smoothing || smoothing_make(plan->smoothing, instance, error);
}

static bool count_idle_machines(Plan *plan, Error *error)
{
    const Reservation *reservation = &plan->reservation;
    if (reservation->all || reservation->mostly_all)
        return true;
    bool *reserved = NEW(bool, reservation->machine_count, error);
    if (!reserved)
        return false;
    for (int job = 0; job < reservation->job_count; job++) {
        for (int place = 0; place < reservation->counts[job]; place++)
            reserved[reservation_of(reservation, job)[place]] = true;
    }
    for (int machine = 0; machine < reservation->machine_count; machine++)
        plan->idle_machines += !reserved[machine];
    free(reserved);
    return true;
}

/* Hands the plan over if all went well, and otherwise frees it. */
static const Plan *finish(Plan *plan, bool ok, Error *error)
{
    plan->options.watch = (OptimizeWatch){0};
    plan->options.trace = NULL;
    if (ok && count_idle_machines(plan, error))
        return plan;
    plan_release(plan);
    return NULL;
}

/* Each job has a stream of its own, so that any of them can be drawn again alone. */
static void draw_job(const Plan *plan, int draw, int job, Reservation *reservation)
{
    Random random =
        random_open(plan->options.seed, STREAM_RESERVATION, (uint64_t)draw, (uint64_t)job);
    reservation_clear(reservation, job);
    plan->planner->draw(plan, job, &random, reservation);
}

typedef struct {
    Plan *plan;
    const Task *task;
} Drawing;

static bool draw_some_jobs(void *context, int worker, int step, Error *error)
{
    (void)worker;
    const Drawing *drawing = context;
    Plan *plan = drawing->plan;
    int end = (step + 1) * JOBS_A_STEP;
    for (int job = step * JOBS_A_STEP; job < end && job < plan->instance->jobs.count; job++) {
        if (!task_continue(drawing->task, error))
            return false;
        draw_job(plan, plan->options.draw, job, &plan->reservation);
    }
    return true;
}

static bool draw_all_jobs(Plan *plan, Task *task, Error *error)
{
    int width = planner_width(plan->planner, plan->instance, plan->options.k);
    int steps = (plan->instance->jobs.count + JOBS_A_STEP - 1) / JOBS_A_STEP;
    task_begin(task, "drawing machines", steps);
    if (plan->instance->slots)
        return plan->planner->draw_all(plan, plan->options.draw, &plan->reservation, task, error);
    return reservation_init(&plan->reservation, plan->instance, width, error) &&
           task_for_each(task, steps, draw_some_jobs, &(Drawing){plan, task}, error);
}

const Plan *plan_make(const Planner *planner, const Instance *instance, const PlanOptions *options,
                      Task *task, Error *error)
{
    if (!check_options(options, error) || !planner_applies(planner, instance, error) ||
        !task_continue(task, error))
        return NULL;
    Plan *plan = plan_new(planner, instance, options, error);
    if (!plan)
        return NULL;
    bool ok =
        furnish(plan, error) && (!planner->make || planner->make(plan, task, error)) &&
        (!planner->draw || draw_all_jobs(plan, task, error)) &&
        (!instance_has_limits(instance) || reservation_check(&plan->reservation, instance, error));
    return finish(plan, ok, error);
}

static bool redraw_within_slots(const Plan *plan, int draw, Reservation *reservation)
{
    Reservation drawn = {0};
    Error unused;
    bool ok = plan->planner->draw_all(plan, draw, &drawn, NULL, &unused);
    if (ok) {
        Reservation last = *reservation;
        *reservation = drawn;
        drawn = last;
    }
    reservation_free(&drawn);
    return ok;
}

bool plan_redraw(const Plan *plan, int draw, const Sample *only, Reservation *reservation)
{
    if (!plan->planner || !planner_is_random(plan->planner))
        return true;
    if (plan->instance->slots)
        return redraw_within_slots(plan, draw, reservation);
    int count = only ? only->count : reservation->job_count;
    for (int entry = 0; entry < count; entry++)
        draw_job(plan, draw, only ? only->jobs[entry] : entry, reservation);
    return true;
}

static bool restore_classes(Plan *plan, const StoredPlan *stored, Error *error)
{
    if (!stored->classes)
        return FAIL(error, "the plan lacks its jobs' classes");
    if (!(stored->infeasible_at >= 0 && stored->infeasible_at <= stored->threshold) ||
        !isfinite(stored->threshold))
        return FAIL(error, "the plan's threshold is not valid");
    int most = planner_uses_k(plan->planner) ? plan->options.k : 1;
    for (int job = 0; job < plan->instance->jobs.count; job++) {
        ClassSet set = stored->classes[job];
        if (set == 0 || set >> plan->smoothing->class_count || __builtin_popcount(set) > most) {
            return FAIL(error, "job '%.200s': its classes do not fit the instance",
                        roster_name(&plan->instance->jobs, job).text);
        }
        plan->lp->classes[job] = set;
    }
    plan->lp->threshold = stored->threshold;
    plan->lp->infeasible_at = stored->infeasible_at;
    return true;
}

/* Gives each job the room that a redraw needs. */
static bool widen(Plan *plan, int width, Error *error)
{
    Reservation wide;
    if (!reservation_init(&wide, plan->instance, width, error))
        return false;
    for (int job = 0; job < wide.job_count; job++) {
        for (int place = 0; place < plan->reservation.counts[job]; place++)
            reservation_add(&wide, job, reservation_of(&plan->reservation, job)[place]);
    }
    reservation_free(&plan->reservation);
    plan->reservation = wide;
    return true;
}

static bool restore_records(Plan *plan, const StoredPlan *stored, Error *error)
{
    const Planner *planner = plan->planner;
    if (!check_options(&plan->options, error) || !planner_applies(planner, plan->instance, error) ||
        !furnish(plan, error))
        return false;
    if (planner->uses_lp && !restore_classes(plan, stored, error))
        return false;
    if (stored->optimize) {
        plan->optimize = ARENA_NEW(&plan->arena, OptimizeRecord, 1);
        if (!plan->optimize)
            return FAIL_MEMORY(error);
        *plan->optimize = *stored->optimize;
    }
    int width = planner_width(planner, plan->instance, plan->options.k);
    if (reservation_widest(&plan->reservation) > width || (plan->reservation.all && planner->draw))
        return FAIL(error, "a job has more machines than %s gives it", planner->name);
    return !planner_is_random(planner) || widen(plan, width, error);
}

const Plan *plan_restore(const Instance *instance, const StoredPlan *stored,
                         Reservation *reservation, Error *error)
{
    Plan *plan = plan_new(stored->planner, instance, &stored->options, error);
    if (!plan) {
        reservation_free(reservation);
        return NULL;
    }
    plan->reservation = *reservation;
    *reservation = (Reservation){0};
    bool ok = reservation_check(&plan->reservation, instance, error);
    if (ok && !plan->planner)
        plan->options.k = reservation_widest(&plan->reservation);
    return finish(plan, ok && (!plan->planner || restore_records(plan, stored, error)), error);
}

const Plan *plan_from_reservation(const Instance *instance, Reservation *reservation, Error *error)
{
    return plan_restore(instance, &(StoredPlan){0}, reservation, error);
}
