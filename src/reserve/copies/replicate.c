#include "reserve/copies/replicate.h"

#include <math.h>
#include <stdlib.h>

#include "assign/soonest.h"
#include "model/restriction.h"
#include "reserve/fit.h"
#include "reserve/job_run.h"
#include "reserve/planner_rows.h"

enum {
    NO_MACHINE = -1,
    MOST_GAINED = 16, /* by one job from slots left free, beyond its share of them */
};

/* Jobs of mean 0 count as this share of the usual job, so that they spread too. */
static const double LEAST_MEAN = 1e-6;

typedef struct {
    const Instance *instance;
    int width;
    const Task *task;
    Soonest open;  /* a machine that cannot take the copy at hand has an infinite load here */
    double *loads; /* by machine, as are the slots left */
    int *left;
    JobRun *queue; /* a job, its copies and its mean per copy; as a heap, the largest is first */
    int queued;
    bool cramped; /* a job that gained machines ran out of room for more */
    Arena arena;
} Replicator;

static bool replicator_init(Replicator *replicator, Error *error)
{
    const Instance *instance = replicator->instance;
    replicator->loads = ARENA_NEW(&replicator->arena, double, instance->machines.count);
    replicator->left = ARENA_NEW(&replicator->arena, int, instance->machines.count);
    replicator->queue = ARENA_NEW(&replicator->arena, JobRun, instance->jobs.count);
    if (!arena_ok(&replicator->arena, error) || !soonest_init(&replicator->open, instance, error))
        return false;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        replicator->left[machine] = instance_slots(instance, machine);
        if (replicator->left[machine] == 0)
            soonest_set(&replicator->open, machine, INFINITY);
    }
    return true;
}

static void replicator_free(Replicator *replicator)
{
    soonest_free(&replicator->open);
    arena_free(&replicator->arena);
}

static JobRun with_copies(const Instance *instance, int job, int copies)
{
    double usual = instance->total_mean > 0 ? instance->total_mean / instance->jobs.count : 1;
    return (JobRun){fmax(instance_law(instance, job)->mean, LEAST_MEAN * usual) / copies, job,
                    copies};
}

static int most_copies(const Replicator *replicator, int job)
{
    int allowed = instance_allowed_count(replicator->instance, job);
    return allowed < replicator->width ? allowed : replicator->width;
}

/* Gives the first job of the heap one more copy, or else takes it off, to just past the end. */
static void update_first(Replicator *replicator, bool gains)
{
    JobRun *heap = replicator->queue;
    JobRun moved = with_copies(replicator->instance, heap->first, heap->count + 1);
    if (!gains) {
        moved = heap[--replicator->queued];
        heap[replicator->queued] = heap[0];
    }
    int place = 0;
    for (int child = 1; child < replicator->queued; place = child, child = 2 * child + 1) {
        child +=
            child + 1 < replicator->queued && job_run_compare(&heap[child + 1], &heap[child]) < 0;
        if (job_run_compare(&moved, &heap[child]) < 0)
            break;
        heap[place] = heap[child];
    }
    heap[place] = moved;
}

/* Leaves every job in the queue, by falling mean per copy. */
static bool count_copies(Replicator *replicator, Error *error)
{
    const Instance *instance = replicator->instance;
    int jobs = instance->jobs.count;
    int64_t slots = instance_total_slots(instance);
    int64_t wanted = 0;
    for (int job = 0; job < jobs; job++)
        wanted += most_copies(replicator, job);
    for (int job = 0; job < jobs; job++)
        replicator->queue[job] =
            with_copies(instance, job, wanted <= slots ? most_copies(replicator, job) : 1);
    job_runs_sort(replicator->queue, jobs);
    if (wanted <= slots)
        return true;
    replicator->queued = jobs;
    for (int64_t spare = slots - jobs; spare > 0 && replicator->queued > 0;) {
        bool gains = replicator->queue->count < most_copies(replicator, replicator->queue->first);
        spare -= gains;
        update_first(replicator, gains);
        if (!task_continue(replicator->task, error))
            return false;
    }
    job_runs_sort(replicator->queue, jobs);
    return true;
}

static void set_open(Replicator *replicator, const Reservation *reservation, int job, bool open)
{
    for (int i = 0; i < reservation->counts[job]; i++) {
        int machine = reservation_of(reservation, job)[i];
        soonest_set(&replicator->open, machine,
                    open && replicator->left[machine] > 0 ? replicator->loads[machine] : INFINITY);
    }
}

static int find_machine(const Replicator *replicator, int job, double size)
{
    const Instance *instance = replicator->instance;
    int allowed = instance_allowed_count(instance, job);
    if (allowed == instance->machines.count) {
        int machine = soonest_find(&replicator->open, size);
        return isinf(soonest_load(&replicator->open, machine)) ? NO_MACHINE : machine;
    }
    int best = NO_MACHINE;
    double soonest = INFINITY;
    for (int place = 0; place < allowed; place++) {
        int machine = instance_allowed_at(instance, job, place);
        double finish = soonest_load(&replicator->open, machine) + size / instance->speeds[machine];
        if (finish < soonest) {
            soonest = finish;
            best = machine;
        }
    }
    return best;
}

/* Leaves the machine closed. */
static void take_slot(Replicator *replicator, int machine, double size)
{
    replicator->loads[machine] += size / replicator->instance->speeds[machine];
    replicator->left[machine]--;
    soonest_set(&replicator->open, machine, INFINITY);
}

/* A copy for which no machine is left is not placed. */
static bool place_copies(Replicator *replicator, Reservation *reservation, Random *random,
                         bool *all_placed, Error *error)
{
    int jobs = replicator->instance->jobs.count;
    int *widths = ARENA_NEW(&replicator->arena, int, jobs);
    if (!arena_ok(&replicator->arena, error))
        return false;
    for (int i = 0; i < jobs; i++)
        widths[replicator->queue[i].first] = replicator->queue[i].count;
    if (!reservation_init_widths(reservation, replicator->instance, widths, error))
        return false;
    for (const JobRun *run = replicator->queue; run < replicator->queue + jobs; run++) {
        for (int copy = 0; copy < run->count; copy++) {
            int machine = find_machine(replicator, run->first, run->mean);
            *all_placed &= machine != NO_MACHINE;
            if (machine == NO_MACHINE)
                break;
            take_slot(replicator, machine,
                      run->mean * (random ? 0.8 + 0.4 * random_unit(random) : 1));
            reservation_add(reservation, run->first, machine);
            if (!task_continue(replicator->task, error))
                return false;
        }
        set_open(replicator, reservation, run->first, true);
    }
    return true;
}

bool replicate_jobs(Reservation *reservation, const Instance *instance, int width, Random *random,
                    const Task *task, Error *error)
{
    Replicator replicator = {.instance = instance, .width = width, .task = task};
    bool all_placed = true;
    *reservation = (Reservation){0};
    bool ok = replicator_init(&replicator, error) && count_copies(&replicator, error) &&
              place_copies(&replicator, reservation, random, &all_placed, error);
    replicator_free(&replicator);
    return ok && (all_placed || (reservation_fit(reservation, instance, width, task, error) &&
                                 replicate_more(reservation, instance, width, task, error)));
}

/* Copies `old` into `wide`, which gets room for whatever a job may gain, and queues the jobs. */
static bool take_over(Replicator *replicator, const Reservation *old, Reservation *wide,
                      Error *error)
{
    const Instance *instance = replicator->instance;
    int64_t spare = instance_total_slots(instance) - reservation_total(old);
    int *widths = ARENA_NEW(&replicator->arena, int, old->job_count);
    if (!arena_ok(&replicator->arena, error))
        return false;
    int64_t gain = spare < MOST_GAINED ? spare : MOST_GAINED + spare / old->job_count;
    for (int job = 0; job < old->job_count; job++)
        widths[job] = (int)fmin((double)(old->counts[job] + gain), most_copies(replicator, job));
    if (!reservation_init_widths(wide, instance, widths, error))
        return false;
    for (int job = 0; job < old->job_count; job++) {
        replicator->queue[job] = with_copies(instance, job, old->counts[job]);
        for (int i = 0; i < old->counts[job]; i++) {
            take_slot(replicator, reservation_of(old, job)[i], replicator->queue[job].mean);
            reservation_add(wide, job, reservation_of(old, job)[i]);
        }
        set_open(replicator, wide, job, true);
    }
    replicator->queued = old->job_count;
    job_runs_sort(replicator->queue, replicator->queued);
    return true;
}

static bool add_copies(Replicator *replicator, Reservation *reservation, Error *error)
{
    for (bool gained = false; replicator->queued > 0;) {
        int job = replicator->queue->first;
        double size = with_copies(replicator->instance, job, replicator->queue->count + 1).mean;
        int machine = NO_MACHINE;
        if (reservation->first[job] + reservation->counts[job] < reservation->first[job + 1]) {
            set_open(replicator, reservation, job, false);
            machine = find_machine(replicator, job, size);
            if (machine != NO_MACHINE) {
                take_slot(replicator, machine, size);
                reservation_add(reservation, job, machine);
            }
            set_open(replicator, reservation, job, true);
        } else {
            replicator->cramped |=
                gained && reservation->counts[job] < most_copies(replicator, job);
        }
        gained |= machine != NO_MACHINE;
        update_first(replicator, machine != NO_MACHINE);
        if (!task_continue(replicator->task, error))
            return false;
    }
    return true;
}

bool replicate_more(Reservation *reservation, const Instance *instance, int width, const Task *task,
                    Error *error)
{
    Replicator replicator = {.instance = instance, .width = width, .task = task};
    Reservation old = *reservation;
    *reservation = (Reservation){0};
    bool ok = replicator_init(&replicator, error) &&
              take_over(&replicator, &old, reservation, error) &&
              add_copies(&replicator, reservation, error);
    replicator_free(&replicator);
    reservation_free(&old);
    return ok && (!replicator.cramped || replicate_more(reservation, instance, width, task, error));
}

static bool make(Plan *plan, Task *task, Error *error)
{
    task_begin(task, "placing copies", 0);
    int width = planner_width(plan->planner, plan->instance, plan->options.k);
    return replicate_jobs(&plan->reservation, plan->instance, width, NULL, task, error);
}

const Planner planner_replicate = {
    .name = "replicate",
    .summary = "spare slots to the largest mean per copy, then largest copy first",
    .guarantee = "None: the usual rule for slots sees only the means.",
    .width = WIDTH_K,
    .chooses_copies = true,
    .for_slots = true,
    .make = make,
};
