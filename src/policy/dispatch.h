/* Runs a policy on a sample. Only this holds the sizes, and it gives each away once it is placed.
 */
#ifndef SLBR_POLICY_DISPATCH_H
#define SLBR_POLICY_DISPATCH_H

#include "policy/policy.h"

/* For one thread. It borrows the instance and the plan. */
typedef struct {
    const Policy *policy;
    Floor floor;
    struct BlockTurn *turns; /* the blocks, in the policy's order */
    int *block_entries;      /* by block: its first entry */

    /* Of the last run. */
    int *order;    /* the entries, as they were placed */
    int *machines; /* by entry */
    double makespan;

    Arena arena;
} Dispatcher;

/* Free it even after a failure. */
bool dispatcher_init(Dispatcher *dispatcher, const Policy *policy, const Instance *instance,
                     const Plan *plan, Error *error);
void dispatcher_free(Dispatcher *dispatcher);

/* Jobs of size 0 change no load, so they are passed over.
 * O(machines + blocks + entries log machines). */
void dispatcher_run(Dispatcher *dispatcher, const Sample *sample, Random ties);

#endif
