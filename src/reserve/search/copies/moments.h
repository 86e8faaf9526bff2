/* A history as a mixture of normal laws: for each kind of period, the jobs' means and covariances.
 * Each kind has a lane. The last lane is an imagined kind, which hedges against new traffic. */
#ifndef SLBR_RESERVE_SEARCH_COPIES_MOMENTS_H
#define SLBR_RESERVE_SEARCH_COPIES_MOMENTS_H

#include "base/vector.h"
#include "model/instance.h"

/* Sizes are shares of their period's total. */
typedef struct {
    Lanes weights;
    int job_count;
    double kurtosis;    /* of the roots within a kind, over the jobs by their means; 3 if normal */
    Lanes *means;       /* by job */
    Lanes *covariances; /* by job, then job */
} Moments;

/* Whether there are periods enough, and few enough jobs. */
bool moments_are_possible(const Instance *instance);

/* Every scenario must have some work. O(periods * jobs^2). */
bool moments_init(Moments *moments, const Instance *instance, Arena *arena, Error *error);

#endif
