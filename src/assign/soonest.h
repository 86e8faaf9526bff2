/* Finds the machine that would finish a job soonest, as greedy list scheduling asks. */
#ifndef SLBR_ASSIGN_SOONEST_H
#define SLBR_ASSIGN_SOONEST_H

#include "model/instance.h"

/* A tree over the machines, fastest first. A node knows the least load and the greatest speed
 * below it, which bounds every finish there. */
typedef struct {
    const Instance *instance;
    int leaves;
    double *loads; /* by node; the root is 1 */
    double *paces; /* 1 / speed */
    int *machines; /* by leaf, so fastest first */
    int *leaf_of;  /* by machine */
    Arena arena;
} Soonest;

/* All loads are 0. O(m log m). Free it even after a failure. */
bool soonest_init(Soonest *soonest, const Instance *instance, Error *error);
void soonest_free(Soonest *soonest);

/* O(m). */
void soonest_clear(Soonest *soonest);

/* Ties always fall the same way. O(log m) for each speed that comes close. */
int soonest_find(const Soonest *soonest, double size);

/* The first of these machines that would finish it soonest. O(count). */
int soonest_find_among(const Soonest *soonest, double size, const int *machines, int count);

/* O(log m). */
void soonest_add(Soonest *soonest, int machine, double size);

/* A machine of infinite load is found only if all are. O(log m). */
void soonest_set(Soonest *soonest, int machine, double load);

static inline double soonest_load(const Soonest *soonest, int machine)
{
    return soonest->loads[soonest->leaves + soonest->leaf_of[machine]];
}

/* Of the machines that the job may use and whose load is finite, the one that would finish it
 * soonest; or UNMATCHED. Only a restricted job's machines are gone through, or unrelated ones,
 * which the other searches here take for related. */
int soonest_allowed(const Soonest *soonest, int job, double size);

#endif
