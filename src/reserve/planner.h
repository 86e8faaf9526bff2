/* The first stage: planners, and the plans that they make. */
#ifndef SLBR_RESERVE_PLANNER_H
#define SLBR_RESERVE_PLANNER_H

#include "base/task.h"
#include "model/reservation.h"
#include "model/sample.h"

struct ClassRecord;
struct OptimizeRecord;

typedef struct {
    int k;
    uint64_t seed;
    int draw; /* which of a random planner's reservations, from 0 */

    /* For planners that search. */
    double budget;     /* of counted work, as a multiple of the usual; 0 for the usual */
    bool keep_on_stop; /* a cancel ends the search with its best so far, and is no error */
    void (*watch)(void *watcher, const struct OptimizeRecord *so_far); /* may be NULL */
    void *watcher;
} PlanOptions;

typedef struct Plan Plan;

/* What a planner's guarantee assumes. */
enum {
    NEEDS_EQUAL_SPEEDS = 1,
    NEEDS_INDEPENDENCE = 2,
    NEEDS_TWO_CHOICES = 4,
};

typedef struct {
    const char *name;
    const char *summary;
    const char *guarantee; /* what is proved of it, as a sentence; NULL if nothing is */
    unsigned needs;
    bool ignores_k;

    /* Does all that is not drawn at random. It may change the plan's `width`. */
    bool (*prepare)(Plan *plan, Task *task, Error *error);

    /* Adds one job's machines. NULL if `prepare` makes the reservation itself. */
    void (*draw_job)(const Plan *plan, Random *random, int job, Reservation *reservation);
} Planner;

/* Once made it never changes, so threads can share it. */
struct Plan {
    const Planner *planner; /* NULL if it was made by hand or read from a file */
    const Instance *instance;
    PlanOptions options;
    int width; /* no job has more machines; min(k, m) unless the planner says otherwise */
    Reservation reservation;

    /* It came back from storage as a bare reservation: it has no record, and cannot be redrawn. */
    bool restored;

    /* What the planner did, or NULL. Both live in `arena`. */
    const struct ClassRecord *classes;
    const struct OptimizeRecord *search;

    const void *tables; /* the planner's own, for `draw_job` */
    Arena arena;
    struct HeldPlan *held;
};

/* NULL past the last, or if there is none of that name. */
const Planner *planner_at(int index);
const Planner *planner_find(const char *name);
const Planner *planner_default(void);

/* The plan depends on the instance, k, the seed, the draw and the budget alone. */
const Plan *plan_make(const Planner *planner, const Instance *instance, const PlanOptions *options,
                      Task *task, Error *error);

/* Checks the reservation and takes it, even on failure. `planner` is NULL, or the one that once
 * made it with these options. */
const Plan *plan_restore(const Planner *planner, const Instance *instance,
                         const PlanOptions *options, Reservation *reservation, Error *error);

/* A plan starts with one holder and is freed with its last. Both take NULL. */
const Plan *plan_retain(const Plan *plan);
void plan_release(const Plan *plan);

static inline bool plan_can_redraw(const Plan *plan)
{
    return plan->planner && plan->planner->draw_job && !plan->restored;
}

/* Gives the jobs of `sample`, or all jobs if it is NULL, their machines in draw number `draw`.
 * The reservation needs room for the plan's `width`. O(those jobs). */
void plan_redraw(const Plan *plan, int draw, const Sample *sample, Reservation *reservation);

/* Why the planner's guarantee does not hold here, as a clause; NULL if it does, or has none. */
const char *planner_void_reason(const Planner *planner, const Instance *instance, int k);

/* How many machines no job reserves; -1 if memory has run out. O(reserved machines). */
int plan_idle_machines(const Plan *plan);

#endif
