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
} Dealer;

static bool dealer_init(Dealer *dealer, Error *error)
{
    const Instance *instance = dealer->instance;
    dealer->loads = ARENA_NEW(&dealer->arena, double, instance->machines.count);
    dealer->left = ARENA_NEW(&dealer->arena, int, instance->machines.count);
    dealer->queue = ARENA_NEW(&dealer->arena, JobRun, instance->jobs.count);
    if (!arena_ok(&dealer->arena, error) || !soonest_init(&dealer->open, instance, error))
        return false;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        dealer->left[machine] = instance_slots(instance, machine);
        if (dealer->left[machine] == 0)
            soonest_set(&dealer->open, machine, INFINITY);
    }
    return true;
}

static void dealer_free(Dealer *dealer)
{
    soonest_free(&dealer->open);
    arena_free(&dealer->arena);
}

static JobRun with_copies(const Instance *instance, int job, int copies)
{
    double usual = instance->total_mean > 0 ? instance->total_mean / instance->jobs.count : 1;
    return (JobRun){fmax(instance_law(instance, job)->mean, LEAST_MEAN * usual) / copies, job,
                    copies};
}

static int most_copies(const Dealer *dealer, int job)
{
    int allowed = instance_allowed_count(dealer->instance, job);
    return allowed < dealer->width ? allowed : dealer->width;
}

/* Gives the first job of the heap one more copy, or else takes it off, to just past the end. */
static void update_first(Dealer *dealer, bool gains)
{
    JobRun *heap = dealer->queue;
    JobRun moved = with_copies(dealer->instance, heap->first, heap->count + 1);
    if (!gains) {
        moved = heap[--dealer->queued];
        heap[dealer->queued] = heap[0];
    }
    int place = 0;
    for (int child = 1; child < dealer->queued; place = child, child = 2 * child + 1) {
        child += child + 1 < dealer->queued && job_run_compare(&heap[child + 1], &heap[child]) < 0;
        if (job_run_compare(&moved, &heap[child]) < 0)
            break;
        heap[place] = heap[child];
    }
    heap[place] = moved;
}

/* Leaves every job in the queue, by falling mean per copy. */
static bool count_copies(Dealer *dealer, Error *error)
{
    const Instance *instance = dealer->instance;
    int jobs = instance->jobs.count;
    int64_t slots = instance_total_slots(instance);
    int64_t wanted = 0;
    for (int job = 0; job < jobs; job++)
        wanted += most_copies(dealer, job);
    for (int job = 0; job < jobs; job++)
        dealer->queue[job] =
            with_copies(instance, job, wanted <= slots ? most_copies(dealer, job) : 1);
    job_runs_sort(dealer->queue, jobs);
    if (wanted <= slots)
        return true;
    dealer->queued = jobs;
    for (int64_t spare = slots - jobs; spare > 0 && dealer->queued > 0;) {
        bool gains = dealer->queue->count < most_copies(dealer, dealer->queue->first);
        spare -= gains;
        update_first(dealer, gains);
        if (!task_continue(dealer->task, error))
            return false;
    }
    job_runs_sort(dealer->queue, jobs);
    return true;
}

static void set_open(Dealer *dealer, const Reservation *reservation, int job, bool open)
{
    for (int i = 0; i < reservation->counts[job]; i++) {
        int machine = reservation_of(reservation, job)[i];
        soonest_set(&dealer->open, machine,
                    open && dealer->left[machine] > 0 ? dealer->loads[machine] : INFINITY);
    }
}

static int find_machine(const Dealer *dealer, int job, double size)
{
    const Instance *instance = dealer->instance;
    int allowed = instance_allowed_count(instance, job);
    if (allowed == instance->machines.count) {
        int machine = soonest_find(&dealer->open, size);
        return isinf(soonest_load(&dealer->open, machine)) ? NO_MACHINE : machine;
    }
    int best = NO_MACHINE;
    double soonest = INFINITY;
    for (int place = 0; place < allowed; place++) {
        int machine = instance_allowed_at(instance, job, place);
        double finish = soonest_load(&dealer->open, machine) + size / instance->speeds[machine];
        if (finish < soonest) {
            soonest = finish;
            best = machine;
        }
    }
    return best;
}

/* Leaves the machine closed. */
static void take_slot(Dealer *dealer, int machine, double size)
{
    dealer->loads[machine] += size / dealer->instance->speeds[machine];
    dealer->left[machine]--;
    soonest_set(&dealer->open, machine, INFINITY);
}

/* A copy for which no machine is left is not placed. */
static bool place_copies(Dealer *dealer, Reservation *reservation, Random *random, bool *all_placed,
                         Error *error)
{
    int jobs = dealer->instance->jobs.count;
    int *widths = ARENA_NEW(&dealer->arena, int, jobs);
    if (!arena_ok(&dealer->arena, error))
        return false;
    for (int i = 0; i < jobs; i++)
        widths[dealer->queue[i].first] = dealer->queue[i].count;
    if (!reservation_init_widths(reservation, dealer->instance, widths, error))
        return false;
    for (const JobRun *run = dealer->queue; run < dealer->queue + jobs; run++) {
        for (int copy = 0; copy < run->count; copy++) {
            int machine = find_machine(dealer, run->first, run->mean);
            *all_placed &= machine != NO_MACHINE;
            if (machine == NO_MACHINE)
                break;
            take_slot(dealer, machine, run->mean * (random ? 0.8 + 0.4 * random_unit(random) : 1));
            reservation_add(reservation, run->first, machine);
            if (!task_continue(dealer->task, error))
                return false;
        }
        set_open(dealer, reservation, run->first, true);
    }
    return true;
}

bool replicate_jobs(Reservation *reservation, const Instance *instance, int width, Random *random,
                    const Task *task, Error *error)
{
    Dealer dealer = {.instance = instance, .width = width, .task = task};
    bool all_placed = true;
    *reservation = (Reservation){0};
    bool ok = dealer_init(&dealer, error) && count_copies(&dealer, error) &&
              place_copies(&dealer, reservation, random, &all_placed, error);
    dealer_free(&dealer);
    return ok && (all_placed || (reservation_fit(reservation, instance, width, task, error) &&
                                 replicate_more(reservation, instance, width, task, error)));
}

/* Copies `old` into `wide`, which gets room for whatever a job may gain, and queues the jobs. */
static bool take_over(Dealer *dealer, const Reservation *old, Reservation *wide, Error *error)
{
    const Instance *instance = dealer->instance;
    int64_t spare = instance_total_slots(instance) - reservation_total(old);
    int *widths = ARENA_NEW(&dealer->arena, int, old->job_count);
    if (!arena_ok(&dealer->arena, error))
        return false;
    int64_t gain = spare < MOST_GAINED ? spare : MOST_GAINED + spare / old->job_count;
    for (int job = 0; job < old->job_count; job++)
        widths[job] = (int)fmin((double)(old->counts[job] + gain), most_copies(dealer, job));
    if (!reservation_init_widths(wide, instance, widths, error))
        return false;
    for (int job = 0; job < old->job_count; job++) {
        dealer->queue[job] = with_copies(instance, job, old->counts[job]);
        for (int i = 0; i < old->counts[job]; i++) {
            take_slot(dealer, reservation_of(old, job)[i], dealer->queue[job].mean);
            reservation_add(wide, job, reservation_of(old, job)[i]);
        }
        set_open(dealer, wide, job, true);
    }
    dealer->queued = old->job_count;
    job_runs_sort(dealer->queue, dealer->queued);
    return true;
}

static bool add_copies(Dealer *dealer, Reservation *reservation, Error *error)
{
    for (bool gained = false; dealer->queued > 0;) {
        int job = dealer->queue->first;
        double size = with_copies(dealer->instance, job, dealer->queue->count + 1).mean;
        int machine = NO_MACHINE;
        if (reservation->first[job] + reservation->counts[job] < reservation->first[job + 1]) {
            set_open(dealer, reservation, job, false);
            machine = find_machine(dealer, job, size);
            if (machine != NO_MACHINE) {
                take_slot(dealer, machine, size);
                reservation_add(reservation, job, machine);
            }
            set_open(dealer, reservation, job, true);
        } else {
            dealer->cramped |= gained && reservation->counts[job] < most_copies(dealer, job);
        }
        gained |= machine != NO_MACHINE;
        update_first(dealer, machine != NO_MACHINE);
        if (!task_continue(dealer->task, error))
            return false;
    }
    return true;
}

bool replicate_more(Reservation *reservation, const Instance *instance, int width, const Task *task,
                    Error *error)
{
    Dealer dealer = {.instance = instance, .width = width, .task = task};
    Reservation old = *reservation;
    *reservation = (Reservation){0};
    bool ok = dealer_init(&dealer, error) && take_over(&dealer, &old, reservation, error) &&
              add_copies(&dealer, reservation, error);
    dealer_free(&dealer);
    reservation_free(&old);
    return ok && (!dealer.cramped || replicate_more(reservation, instance, width, task, error));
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
