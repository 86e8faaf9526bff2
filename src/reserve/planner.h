/* The first stage: the table of planners, and the plans that they make. */
#ifndef SLBR_RESERVE_PLANNER_H
#define SLBR_RESERVE_PLANNER_H

#include "base/task.h"
#include "model/features.h"
#include "model/reservation.h"
#include "model/sample.h"
#include "reserve/paper/record.h"
#include "reserve/search/record.h"

typedef struct Plan Plan;

typedef struct {
    int k;
    uint64_t seed;
    int draw;                /* which of the seed's random reservations, from 0 */
    double budget;           /* work for a search, as a multiple of the usual; 0 means 1 */
    OptimizeWatch watch;     /* zeroed in a finished plan */
    struct PlanTrace *trace; /* unless NULL, it gets the steps; likewise */
} PlanOptions;

typedef enum {
    WIDTH_K,
    WIDTH_ONE,
    WIDTH_TWO,
    WIDTH_TWICE_K,
    WIDTH_TWO_A_CLASS,
} PlannerWidth;

enum {
    LONGEST_TITLE = 26
};

typedef struct {
    const char *name;
    const char *title; /* what it does, in plain words and at most LONGEST_TITLE characters */
    bool from_paper;
    const char *summary;   /* what it does, in a line */
    const char *guarantee; /* what is proved of it, or why nothing is, in a sentence */
    bool proved;
    Features proved_for; /* any other feature voids the guarantee, */
    int least_k;         /* and so does a smaller k */
    Features supports;
    const char *why_not; /* of any other feature; may be NULL */
    PlannerWidth width;
    bool smooths; /* it works on speed classes: plan->smoothing is set before `make` */
    bool uses_lp; /* `make` fills plan->lp */

    bool chooses_copies; /* it may give jobs unlike shares of the slots */
    bool for_slots;      /* a comparison takes it unasked only where machines have slots */

    /* Only for a planner of small instances: fails at once, saying why, on any other. */
    bool (*reaches)(const Instance *instance, int k, Error *error);

    /* A planner has either or both. `make` does all that `options.draw` has no part in, and
     * without `draw` it fills plan->reservation. `draw` adds one job's machines. */
    bool (*make)(Plan *plan, Task *task, Error *error);
    void (*draw)(const Plan *plan, int job, Random *random, Reservation *reservation);

    /* Where machines have slots one job's draw bears on the next, so this stands in for `draw`. */
    bool (*draw_all)(const Plan *plan, int draw, Reservation *reservation, const Task *task,
                     Error *error);
} Planner;

/* It never changes once it is made, so threads can share it. */
struct Plan {
    const Instance *instance; /* retained */
    const Planner *planner;   /* NULL if the reservation was made by hand or read from a file */
    PlanOptions options;
    Reservation reservation;
    int idle_machines; /* that no job has reserved */

    /* Each is NULL unless the planner has one. */
    Smoothing *smoothing;
    LpRecord *lp;
    OptimizeRecord *optimize;

    double *cumulative_speed; /* by machine group, for drawing by speed */
    Arena arena;              /* holds the records */
    struct HeldPlan *held;
};

/* NULL past the last. */
const Planner *planner_at(int index);

/* NULL if there is none. */
const Planner *planner_find(const char *name);

/* The same, but fails with a usage error that suggests the nearest name. */
const Planner *planner_named(const char *name, Error *error);

/* What `plan` uses unless told otherwise. */
const Planner *planner_default(void);

static inline bool planner_is_random(const Planner *planner)
{
    return planner->draw != NULL;
}

static inline bool planner_uses_k(const Planner *planner)
{
    return planner->width == WIDTH_K || planner->width == WIDTH_TWICE_K;
}

/* Fails, saying why, if the instance has a feature that it does not support. */
bool planner_applies(const Planner *planner, const Instance *instance, Error *error);

/* The most machines that it gives a job; never more than the instance has, nor, unless it chooses
 * copies, than a job's share of the slots, rounded up. O(machine groups). */
int planner_width(const Planner *planner, const Instance *instance, int k);

/* "k", "2k", "2 a class" and so on. */
const char *planner_width_text(const Planner *planner);

typedef struct {
    bool holds;
    int unused_machines; /* that smoothing leaves out, whatever the draw */
    char text[256];      /* whether the guarantee holds and why not, and the machines left out */
} Verdict;

/* Needs no plan. O(machine groups). */
Verdict planner_verdict(const Planner *planner, const Instance *instance, int k);

/* The result depends on the planner, the instance, and k, seed, draw and budget alone. */
const Plan *plan_make(const Planner *planner, const Instance *instance, const PlanOptions *options,
                      Task *task, Error *error);

/* A plan without a planner. Checks the reservation, and takes it over even on failure. */
const Plan *plan_from_reservation(const Instance *instance, Reservation *reservation, Error *error);

/* What must be kept of a plan, beside its reservation. */
typedef struct {
    const Planner *planner; /* may be NULL */
    PlanOptions options;
    double threshold; /* these three, from plan->lp, if the planner uses an LP; else ignored */
    double infeasible_at;
    const ClassSet *classes;        /* by job; copied */
    const OptimizeRecord *optimize; /* copied; may be NULL */
} StoredPlan;

/* Rebuilds a plan without planning, and trusts nothing. Takes the reservation over, as above. */
const Plan *plan_restore(const Instance *instance, const StoredPlan *stored,
                         Reservation *reservation, Error *error);

/* A plan starts with one holder and is freed with its last. Both take NULL. */
const Plan *plan_retain(const Plan *plan);
void plan_release(const Plan *plan);

/* Sets jobs in `reservation`, a reservation_copy() of the plan's, to what plan_make() would give
 * them with this `draw`: those in `only`, or all if it is NULL. Does nothing unless the planner is
 * random. No LP is solved and nothing is allocated. O(k) a job.
 *
 * Where machines have slots it draws every job, in memory of its own. If there is none it is false,
 * and the last draw stays. */
bool plan_redraw(const Plan *plan, int draw, const Sample *only, Reservation *reservation);

#endif
