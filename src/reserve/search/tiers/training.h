/* The realizations that the search trains on, in batches of BATCH.
 *
 * Independent jobs get a Latin hypercube (McKay, Beckman and Conover, 1979): jobs with one law
 * take the same sizes in different orders, so none of them looks larger by chance. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_TRAINING_H
#define SLBR_RESERVE_SEARCH_TIERS_TRAINING_H

#include "base/vector.h"
#include "model/sample.h"
#include "reserve/search/tiers/problem.h"

/* Of a job's sizes in one batch, those above 0. With none, `largest` is 0. */
typedef struct {
    float smallest;
    float largest;
} SizeRange;

typedef struct {
    const Problem *problem;
    int batch_count;
    int outcome_count; /* above 0 if the samples are all the outcomes */

    /* By batch, then job. Each sample is scaled so that a simple bound on its makespan is 1. */
    Lanes *sizes;
    SizeRange *ranges;

    /* By batch: what a makespan of 1 adds to the cost. They add up to 1. */
    Lanes *weights;

    /* By block, then tier: what a job whose fastest machine is there adds to the cost, with sizes
     * too rare for the samples. NULL where that is the same for any layout, or unknown. */
    double *tails;

    Sample sample;
    double *draws;
    float *column;
} Training;

/* Room for about `samples`, or for all the outcomes if those are no more. Check the arena. */
void training_init(Training *training, const Problem *problem, int samples, Arena *arena);

/* The samples depend on the seed and the round alone. O(samples * jobs). */
void training_draw(Training *training, uint64_t seed, int round);

/* What sizes beyond the samples add to a full layout's cost. O(slots). */
double training_tail_cost(const Training *training, const int *layout);

#endif
