/* The table of lower bounds on optima, proved without sampling; docs/gaps.md has the proofs.
 * Most pass over `only` and the slots, which can only raise an optimum. But for the LP's, their
 * work is capped, so beyond O(machines + blocks) each takes milliseconds. */
#ifndef SLBR_RESERVE_BOUNDS_BOUNDS_H
#define SLBR_RESERVE_BOUNDS_BOUNDS_H

#include "base/task.h"
#include "model/features.h"

typedef enum {
    OPT_ONE,
    OPT_RESERVED,
    OPT_OMNISCIENT,
    OPT_ADAPTIVE,
    OPT_KINDS,
    OPT_BEYOND_M = OPT_KINDS, /* in the place of OPT_OMNISCIENT, where that need not be OPT_m */
} OptKind;

/* Raises *bound, which is 0 at first. Only a bound on OPT_k reads `k`. */
typedef bool BoundFunction(const Instance *instance, int k, double *bound, Task *task,
                           Error *error);

typedef struct {
    const char *name;
    OptKind optimum; /* and so any that is never below it */
    Features supports;
    BoundFunction *find;
} Bound;

/* Zeroed, it proves nothing. */
typedef struct {
    double value;
    const char *name; /* static: of what proved it */
} LowerBound;

static inline void lower_bound_raise(LowerBound *bound, LowerBound other)
{
    if (other.value > bound->value)
        *bound = other;
}

/* Raises `best` by each row for this very optimum that supports the instance. */
bool bounds_raise(LowerBound *best, OptKind optimum, const Instance *instance, int k, Task *task,
                  Error *error);

/* The value of the rows of one name: 0 where they do not hold, as those on OPT_1 if k is not 1. */
bool bound_named(const char *name, const Instance *instance, int k, double *bound, Task *task,
                 Error *error);

/* The highest on OPT_AD. For divisible jobs it holds even of a policy that divides them. */
bool adaptive_lower_bound(const Instance *instance, LowerBound *bound, Task *task, Error *error);

/* OPT_AD and OPT_m, which are equal, for like jobs of one size or none on equal machines; else NAN.
 */
double optimum_of_coins(const Instance *instance);

#endif
