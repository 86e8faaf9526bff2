/* A proved lower bound on the best adaptive policy's expected makespan, without sampling. For
 * divisible jobs it holds even of a policy that divides them. */
#ifndef SLBR_RESERVE_ADAPTIVE_BOUND_H
#define SLBR_RESERVE_ADAPTIVE_BOUND_H

#include "base/task.h"
#include "model/instance.h"

typedef struct {
    double value;     /* the largest of the next three */
    double mean_load; /* total mean size over total speed, on the densest set under `only` */

    /* Half a threshold at which ADAPT-LP is infeasible (lem:adaptlpfeasibility), on the real
     * speeds or on faster ones. 0 for correlated or divisible jobs, where the LP proves nothing. */
    double from_lp;

    double from_longest_job; /* see bounds/bounds.h */
} AdaptiveBound;

bool adaptive_lower_bound(const Instance *instance, AdaptiveBound *bound, Task *task, Error *error);

#endif
