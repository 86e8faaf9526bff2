/* The scenarios of correlated jobs, or the periods of a history. Only sizes above 0 are held, since
 * most jobs of a long history run in few of its periods. */
#ifndef SLBR_MODEL_SCENARIOS_H
#define SLBR_MODEL_SCENARIOS_H

#include "model/instance.h"
#include "model/observed.h"
#include "model/sample.h"

/* Borrowed from the instance, to be read only. O(1). */
static inline Sample scenario_sample(const Instance *instance, int scenario)
{
    const Scenarios *all = &instance->scenarios;
    int first = scenario > 0 ? all->ends[scenario - 1] : 0;
    return (Sample){all->ends[scenario] - first, all->jobs + first, all->sizes + first};
}

/* O(log entries). */
double scenario_size(const Instance *instance, int scenario, int job);

/* Writes a size for every job, and returns `sizes`. */
const double *scenario_sizes(const Instance *instance, int scenario, double *sizes);

/* Goes on from `hash` as hash_bytes() would over every size, the zeros too. */
uint64_t scenarios_hash(uint64_t hash, const Instance *instance);

/* By job: its sizes in `count` scenarios from `first`. They live in the arena. NULL on failure. */
const Observed *scenarios_by_job(const Instance *instance, int first, int count, Arena *arena,
                                 Error *error);

#endif
