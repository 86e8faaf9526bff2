/* Adaptive policies: each places one job at a time, and learns its size only afterwards. They keep
 * to `only`, take no slots unless they work within a reservation, and never divide a job. */
#ifndef SLBR_POLICY_POLICY_H
#define SLBR_POLICY_POLICY_H

#include "assign/soonest.h"
#include "reserve/planner.h"

typedef struct Preparation Preparation;

typedef struct {
    int job;
    int machine;
} Decision;

/* The shop floor: all that a policy can see. No size is here, but for those that the loads have
 * given away. */
typedef struct {
    const Instance *instance;
    const Plan *plan;               /* NULL unless the policy works from one */
    const Reservation *reservation; /* the plan's, or else every machine that is allowed */
    const Preparation *preparation; /* NULL unless the policy has `prepare` */
    double *work;                   /* by machine */
    double makespan;                /* so far */
    const bool *placed;             /* by job; kept up only for a policy that has `move` */
    Sample due; /* for a policy that `knows_jobs`: those above 0, without sizes */
    Random ties;

    /* The policy's own, for this thread. */
    Soonest soonest;
    void *state;
} Floor;

/* Of the machines that the job may use, the first that would finish this size soonest after
 * `work`. The second is faster, for a policy that keeps that work in `soonest`. */
int floor_soonest_allowed(const Floor *floor, const double *work, int job, double size);
int floor_soonest(const Floor *floor, const double *work, int job, double size);

typedef struct {
    const char *name;
    const char *title; /* as a planner's */
    const char *summary;
    const char *planner; /* whose plan it works from, or NULL */
    bool from_paper;
    bool reserved;       /* it keeps to that plan's reservation */
    bool takes_any_plan; /* it can keep to any reservation instead */
    bool
        knows_jobs; /* it is told which jobs are above 0, so it is no policy in the paper's sense */
    bool for_backtests;    /* it is a usual row only there */
    bool largest_first;    /* by falling mean size when not 0; otherwise in the jobs' order */
    const char *guarantee; /* what is proved of it, in a sentence; or NULL */
    Features proved_for;
    Features supports;   /* but for what its planner or a reservation rules out */
    const char *why_not; /* of any other feature; may be NULL */

    /* Only for a policy of small instances: fails at once, saying why, on any other. */
    bool (*reaches)(const Instance *instance, Error *error);

    /* Once for an instance and a plan, once for a thread, and once for a sample. Each may be NULL.
     */
    bool (*prepare)(Preparation *preparation, Task *task, Error *error);
    bool (*open)(Floor *floor, Arena *arena, Error *error);
    void (*start)(Floor *floor);

    /* It has one of these two. `choose` is given the jobs in a fixed order, changes nothing but the
     * ties, and is not asked about a job of size 0. `move` picks any job that is not placed. */
    int (*choose)(Floor *floor, int job, int block);
    Decision (*move)(Floor *floor);

    /* After each move, even one that was made for it; with `choose`, only if the size is above 0.
     * May be NULL. */
    void (*learn)(Floor *floor, int job, int machine, double size);
} Policy;

/* NULL past the last. */
const Policy *policy_at(int index);

/* Whether it is within twice the omniscient makespan in every sample. The proofs need whole jobs
 * that may go anywhere. O(blocks). */
bool policy_is_within_twice(const Policy *policy, const Instance *instance);

#endif
