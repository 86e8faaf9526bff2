#include "reserve/replicate.h"

#include <math.h>

#include "assign/soonest.h"
#include "base/heap.h"
#include "model/filling.h"
#include "reserve/job_run.h"
#include "reserve/planner_rows.h"

enum {
    MOST_GAINED = 16, /* by one job from slots left free, beyond its share of them */
};

/* Jobs of mean 0 count as this share of the usual job, so that they spread too. */
static const double LEAST_MEAN = 1e-6;

typedef struct {
    const Instance *instance;
    int width;
    const Task *task;
    Soonest open;  /* a machine that cannot take the copy at hand has an infinite load here */
    double *loads; /* by machine */
    Filling filling;
    JobRun *queue; /* a job, its copies and its mean per copy; as a heap, the largest is first */
    int queued;
    bool cramped; /* a job that gained machines ran out of room for more */
    Arena arena;
} Replicator;

static bool replicator_init(Replicator *state, Reservation *reservation, Error *error)
{
    const Instance *instance = state->instance;
    state->loads = ARENA_NEW(&state->arena, double, instance->machines.count);
    state->queue = ARENA_NEW(&state->arena, JobRun, instance->jobs.count);
    if (!arena_ok(&state->arena, error) ||
        !filling_init(&state->filling, instance, reservation, error) ||
        !soonest_init(&state->open, instance, error))
        return false;
    for (int machine = 0; machine < instance->machines.count; machine++)
        if (!filling_has_room(&state->filling, machine))
            soonest_set(&state->open, machine, INFINITY);
    return true;
}

static void replicator_free(Replicator *state)
{
    soonest_free(&state->open);
    arena_free(&state->filling.arena);
    arena_free(&state->arena);
}

static JobRun with_copies(const Instance *instance, int job, int copies)
{
    double usual = instance->total_mean > 0 ? instance->total_mean / instance->jobs.count : 1;
    return (JobRun){fmax(instance_law(instance, job)->mean, LEAST_MEAN * usual) / copies, job,
                    copies};
}

static int most_copies(const Replicator *state, int job)
{
    int allowed = instance_allowed_count(state->instance, job);
    return allowed < state->width ? allowed : state->width;
}

static inline bool is_larger(const void *context, const void *one, const void *other)
{
    (void)context;
    return job_run_compare(one, other) < 0;
}

/* Gives the first job of the heap one more copy, or else takes it off, to just past the end. */
static void update_first(Replicator *state, bool gains)
{
    JobRun *heap = state->queue;
    JobRun moved = with_copies(state->instance, heap->first, heap->count + 1);
    if (!gains) {
        moved = heap[--state->queued];
        heap[state->queued] = heap[0];
    }
    heap_replace(HEAP(heap, state->queued, is_larger), 0, &moved);
}

/* Leaves every job in the queue, by falling mean per copy. */
static bool count_copies(Replicator *state, Error *error)
{
    const Instance *instance = state->instance;
    int jobs = instance->jobs.count;
    int64_t slots = instance_total_slots(instance);
    int64_t wanted = 0;
    for (int job = 0; job < jobs; job++)
        wanted += most_copies(state, job);
    for (int job = 0; job < jobs; job++)
        state->queue[job] =
            with_copies(instance, job, wanted <= slots ? most_copies(state, job) : 1);
    job_runs_sort(state->queue, jobs);
    if (wanted <= slots)
        return true;
    state->queued = jobs;
    for (int64_t spare = slots - jobs; spare > 0 && state->queued > 0;) {
        bool gains = state->queue->count < most_copies(state, state->queue->first);
        spare -= gains;
        update_first(state, gains);
        if (!task_continue(state->task, error))
            return false;
    }
    job_runs_sort(state->queue, jobs);
    return true;
}

static void set_open(Replicator *state, const Reservation *reservation, int job, bool open)
{
    for (int i = 0; i < reservation->counts[job]; i++) {
        int machine = reservation_of(reservation, job)[i];
        soonest_set(&state->open, machine,
                    open && filling_has_room(&state->filling, machine) ? state->loads[machine]
                                                                       : INFINITY);
    }
}

/* Leaves the machine closed. */
static void take_slot(Replicator *state, int job, int machine, double size)
{
    state->loads[machine] += instance_time(state->instance, job, machine, size);
    filling_add(&state->filling, job, machine);
    soonest_set(&state->open, machine, INFINITY);
}

/* A copy for which no machine is left is not placed. */
static bool place_copies(Replicator *state, Reservation *reservation, Random *random,
                         bool *all_placed, Error *error)
{
    int jobs = state->instance->jobs.count;
    int *widths = ARENA_NEW(&state->arena, int, jobs);
    if (!arena_ok(&state->arena, error))
        return false;
    for (int i = 0; i < jobs; i++)
        widths[state->queue[i].first] = state->queue[i].count;
    if (!reservation_init_widths(reservation, state->instance, widths, error))
        return false;
    for (const JobRun *run = state->queue; run < state->queue + jobs; run++) {
        for (int copy = 0; copy < run->count; copy++) {
            int machine = soonest_allowed(&state->open, run->first, run->mean);
            *all_placed &= machine != UNMATCHED;
            if (machine == UNMATCHED)
                break;
            take_slot(state, run->first, machine,
                      run->mean * (random ? 0.8 + 0.4 * random_unit(random) : 1));
            if (!task_continue(state->task, error))
                return false;
        }
        set_open(state, reservation, run->first, true);
    }
    return true;
}

bool replicate_jobs(Reservation *reservation, const Instance *instance, int width, Random *random,
                    const Task *task, Error *error)
{
    Replicator state = {.instance = instance, .width = width, .task = task};
    bool all_placed = true;
    *reservation = (Reservation){0};
    bool ok = replicator_init(&state, reservation, error) && count_copies(&state, error) &&
              place_copies(&state, reservation, random, &all_placed, error);
    replicator_free(&state);
    return ok && (all_placed || (reservation_fit(reservation, instance, width, task, error) &&
                                 replicate_more(reservation, instance, width, task, error)));
}

/* Copies `old` into `wide`, which gets room for whatever a job may gain, and queues the jobs. */
static bool take_over(Replicator *state, const Reservation *old, Reservation *wide, Error *error)
{
    const Instance *instance = state->instance;
    int64_t spare = instance_total_slots(instance) - reservation_total(old);
    int *widths = ARENA_NEW(&state->arena, int, old->job_count);
    if (!arena_ok(&state->arena, error))
        return false;
    int64_t gain = spare < MOST_GAINED ? spare : MOST_GAINED + spare / old->job_count;
    for (int job = 0; job < old->job_count; job++)
        widths[job] = (int)fmin((double)(old->counts[job] + gain), most_copies(state, job));
    if (!reservation_init_widths(wide, instance, widths, error))
        return false;
    for (int job = 0; job < old->job_count; job++) {
        state->queue[job] = with_copies(instance, job, old->counts[job]);
        for (int i = 0; i < old->counts[job]; i++)
            take_slot(state, job, reservation_of(old, job)[i], state->queue[job].mean);
        set_open(state, wide, job, true);
    }
    state->queued = old->job_count;
    job_runs_sort(state->queue, state->queued);
    return true;
}

static bool add_copies(Replicator *state, Reservation *reservation, Error *error)
{
    for (bool gained = false; state->queued > 0;) {
        int job = state->queue->first;
        double size = with_copies(state->instance, job, state->queue->count + 1).mean;
        int machine = UNMATCHED;
        if (reservation->first[job] + reservation->counts[job] < reservation->first[job + 1]) {
            set_open(state, reservation, job, false);
            machine = soonest_allowed(&state->open, job, size);
            if (machine != UNMATCHED)
                take_slot(state, job, machine, size);
            set_open(state, reservation, job, true);
        } else {
            state->cramped |= gained && reservation->counts[job] < most_copies(state, job);
        }
        gained |= machine != UNMATCHED;
        update_first(state, machine != UNMATCHED);
        if (!task_continue(state->task, error))
            return false;
    }
    return true;
}

bool replicate_more(Reservation *reservation, const Instance *instance, int width, const Task *task,
                    Error *error)
{
    Replicator state = {.instance = instance, .width = width, .task = task};
    Reservation old = *reservation;
    *reservation = (Reservation){0};
    bool ok = replicator_init(&state, reservation, error) &&
              take_over(&state, &old, reservation, error) && add_copies(&state, reservation, error);
    replicator_free(&state);
    reservation_free(&old);
    return ok && (!state.cramped || replicate_more(reservation, instance, width, task, error));
}

static bool make(Plan *plan, Task *task, Error *error)
{
    task_begin(task, "placing copies", 0);
    int width = planner_width(plan->planner, plan->instance, plan->options.k);
    return replicate_jobs(&plan->reservation, plan->instance, width, NULL, task, error);
}

const Planner planner_replicate = {
    .name = "replicate",
    .title = "Copy the heaviest jobs",
    .summary = "spare slots to the largest mean per copy, then largest copy first",
    .guarantee = "None: the usual rule for slots sees only the means.",
    .supports = FEATURES_UNRELATED,
    .width = WIDTH_K,
    .chooses_copies = true,
    .for_slots = true,
    .make = make,
};
