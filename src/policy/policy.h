/* Adaptive policies: each places one job at a time, and learns its size only afterwards. */
#ifndef SLBR_POLICY_POLICY_H
#define SLBR_POLICY_POLICY_H

#include "assign/soonest.h"
#include "reserve/planner.h"

/* All that a policy can see. No size is here, but for those that the loads have given away. */
typedef struct {
    const Instance *instance;
    const Plan *plan;               /* NULL unless the policy has a planner */
    const Reservation *reservation; /* likewise */
    double *work;                   /* by machine */
    Soonest soonest;                /* kept up only for a policy without a planner */
    int *heaps;                     /* the plan's classes, each with its least loaded first */
    Random ties;
} Floor;

typedef struct {
    const char *name;
    const char *summary;
    const char *planner;   /* whose plan it works from, or NULL */
    bool reserved;         /* it keeps to that plan's reservation */
    bool largest_first;    /* by falling mean size when not 0; otherwise in the jobs' order */
    const char *guarantee; /* what is proved of it, in a sentence; or NULL */
    int (*choose)(Floor *floor, int job, const Law *law);
    void (*learn)(Floor *floor, int job, int machine, double size); /* may be NULL */
} Policy;

/* NULL past the last. */
const Policy *policy_at(int index);

/* Whether it is within twice the omniscient makespan in every sample. O(blocks). */
bool policy_is_within_twice(const Policy *policy, const Instance *instance);

#endif
