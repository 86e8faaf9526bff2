#include "reserve/bounds/bounds.h"

#include <string.h>

#include "reserve/bounds/relax.h"

enum {
    INDEPENDENT = FEATURES_RELATED & ~FEATURE_CORRELATED,
    INDEPENDENT_AND_WHOLE = INDEPENDENT & ~FEATURES_SPLIT,
};

static const Bound bounds[] = {
    /* The mean sizes, split perfectly among the machines that are allowed. */
    {"mean-load", OPT_OMNISCIENT, FEATURES_UNRELATED, bound_by_mean_sizes},
    /* Half a threshold at which ADAPT-LP is infeasible (lem:adaptlpfeasibility). */
    {"adapt-lp", OPT_ADAPTIVE, INDEPENDENT_AND_WHOLE, bound_by_lp},
    /* A policy that keeps large jobs off the slow machines must crowd the fast ones. */
    {"longest-job", OPT_ADAPTIVE, INDEPENDENT_AND_WHOLE, bound_by_longest_job},
    /* With one machine a job the loads are independent, so one of them is likely to be high. For
     * like jobs of size 0 or 1 on equal machines it is within 1% of OPT_1. */
    {"independent-loads", OPT_ONE, INDEPENDENT, bound_by_independent_loads},
    /* With more speeds than k, many jobs have no machine of some speed (relporlb-thm). A job with
     * one machine is whole, even if it is divisible. */
    {"missing-speed", OPT_RESERVED, INDEPENDENT_AND_WHOLE, bound_by_missing_speed},
    {"missing-speed", OPT_ONE, INDEPENDENT, bound_by_missing_speed},
    /* Of many like jobs that may be 0, those that turn up leave some machines unreached. */
    {"unreached-machines", OPT_RESERVED, INDEPENDENT_AND_WHOLE, bound_by_unreached_machines},
};

static bool raise_by(LowerBound *best, const Bound *row, const Instance *instance, int k,
                     Task *task, Error *error)
{
    LowerBound own = {0, row->name};
    if (features_beyond(instance, row->supports))
        return true;
    bool ok = row->find(instance, k, &own.value, task, error);
    lower_bound_raise(best, own);
    return ok;
}

bool bounds_raise(LowerBound *best, OptKind optimum, const Instance *instance, int k, Task *task,
                  Error *error)
{
    for (const Bound *row = bounds; row < bounds + COUNT_OF(bounds); row++)
        if (row->optimum == optimum &&
            !raise_by(best, row, instance, optimum == OPT_ONE ? 1 : k, task, error))
            return false;
    return true;
}

bool bound_named(const char *name, const Instance *instance, int k, double *bound, Task *task,
                 Error *error)
{
    LowerBound best = {0};
    for (const Bound *row = bounds; row < bounds + COUNT_OF(bounds); row++)
        if (strcmp(row->name, name) == 0 && (row->optimum != OPT_ONE || k == 1) &&
            !raise_by(&best, row, instance, k, task, error))
            return false;
    *bound = best.value;
    return true;
}

bool adaptive_lower_bound(const Instance *instance, LowerBound *bound, Task *task, Error *error)
{
    *bound = (LowerBound){0};
    return bounds_raise(bound, OPT_OMNISCIENT, instance, 0, task, error) &&
           bounds_raise(bound, OPT_ADAPTIVE, instance, 0, task, error);
}
