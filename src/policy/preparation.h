/* What a policy works out before it meets a sample: its tuning, or its table of moves. */
#ifndef SLBR_POLICY_PREPARATION_H
#define SLBR_POLICY_PREPARATION_H

#include "policy/policy.h"

/* All that a preparation depends on. */
typedef struct {
    const Policy *policy;
    const Instance *instance;
    const Plan *plan; /* NULL if the policy works from none */
    uint64_t seed;
    double budget; /* as in PlanOptions */
    bool redrawn;  /* each sample will come with another draw of the plan's reservation */
} Brief;

/* It never changes once it is made, so threads can share it. */
struct Preparation {
    Brief brief; /* its instance and plan are retained */

    /* Policy.prepare sets whichever it needs. */
    const int *turns; /* the blocks in the order of their turns, in place of the policy's own */
    void *data;
    void (*free_data)(void *data); /* for what is not in the arena */

    Arena arena;
    struct HeldPreparation *held;
};

/* For a policy that has `prepare`. The result does not depend on the threads. */
const Preparation *preparation_make(const Brief *brief, Task *task, Error *error);

/* It starts with one holder and is freed with its last. Both take NULL. */
const Preparation *preparation_retain(const Preparation *preparation);
void preparation_release(const Preparation *preparation);

/* Whether preparation_make() would give the same for this brief. */
bool preparation_serves(const Preparation *preparation, const Brief *brief);

#endif
