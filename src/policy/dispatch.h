/* Runs a policy on a sample. Only this holds the sizes, and it gives each away once it is placed.
 */
#ifndef SLBR_POLICY_DISPATCH_H
#define SLBR_POLICY_DISPATCH_H

#include "model/sample.h"
#include "policy/preparation.h"

/* For one thread. It borrows the instance, the plan and the preparation. */
typedef struct {
    const Policy *policy;
    Floor floor;
    const int *turns;   /* the blocks, in the policy's order */
    int *block_entries; /* by block: its first entry */
    bool *placed;       /* by job; all false between runs */
    int placed_entries;

    /* Of the last run. */
    int *order;    /* the entries, as they were placed */
    int *machines; /* by entry */
    double makespan;

    Arena arena;
} Dispatcher;

/* `preparation` is NULL unless the policy has `prepare`. Free it even after a failure. */
bool dispatcher_init(Dispatcher *dispatcher, const Policy *policy, const Instance *instance,
                     const Plan *plan, const Preparation *preparation, Error *error);
void dispatcher_free(Dispatcher *dispatcher);

/* Jobs of size 0 change no load, so they are passed over, unless the policy picks its own jobs.
 * O(machines + blocks + entries log machines). */
void dispatcher_run(Dispatcher *dispatcher, const Sample *sample, Random ties);

/* Makes the `count` given moves, and lets the policy place the rest. They are of distinct jobs, of
 * any size, each to a machine that the policy may use. After its own first moves it goes on as it
 * would have.
 *
 * `all` is NULL, or has a place for every job and gets every move in order: the given ones, and
 * those of jobs of size 0, included. It may be `given` itself. That changes no other move, and
 * costs O(jobs). */
void dispatcher_resume(Dispatcher *dispatcher, const Sample *sample, Random ties,
                       const Decision *given, int count, Decision *all);

#endif
