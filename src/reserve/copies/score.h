/* A stand-in for the second stage, which prices a move on many samples at once.
 *
 * A sample costs a high norm of its machines' loads: that is near the makespan, and also rewards
 * relief for the machines just below the fullest. Under the even split a move touches only its
 * own machines. Otherwise the jobs with several copies start from equal parts, and each in turn
 * is dealt again to suit the rest, a fixed number of times. These costs are never reported. */
#ifndef SLBR_RESERVE_COPIES_SCORE_H
#define SLBR_RESERVE_COPIES_SCORE_H

#include "reserve/copies/batches.h"
#include "reserve/copies/layout.h"

/* A move adds `factor` times a job's size to a machine's load. */
typedef struct {
    int machine;
    int job;
    float factor;
} Term;

typedef struct {
    Layout *layout;
    const Batches *batches;
    SplitRule split;
    int squarings; /* the norm's power is 2 to this */
    double cost;
    double work; /* so far, in about nanoseconds */

    float *speeds; /* by machine; they add up to 1 */
    float *paces;
    int *order;     /* the jobs by falling mean */
    int *free_jobs; /* those of them whose parts depend on the sizes */
    int free_count;
    int free_copies;

    Lanes *fixed; /* by batch, then machine: the load of the other jobs */
    Lanes *costs; /* by batch, as are the next three */
    Lanes *tried;
    Lanes *scales; /* under the even split: 1 over a makespan, */
    Lanes *powers; /* and the sum of the powers of the loads times that */
    int stale;     /* moves since the sums were made afresh */
    int next_batch;

    Term *terms; /* of the move being tried, by machine */
    int term_count;
    Lanes *loads;
    Lanes *parts;
    Arena arena;
} Score;

/* It borrows both. Free it even after a failure. */
bool score_init(Score *score, Layout *layout, const Batches *batches, SplitRule split,
                Error *error);
void score_free(Score *score);

/* Prices the layout afresh, as after new samples are drawn. */
void score_reset(Score *score, int squarings);

/* Makes the move if it adds less than `allowance` to the cost, and gives what it adds. A move
 * that looks hopeless on the first samples meets no others. */
bool score_try(Score *score, const Move *move, double allowance, double *change);

#endif
