/* A stand-in for the second stage, which prices a change on many samples at once.
 *
 * A sample costs a high norm of its machines' loads: that is near the makespan, and also rewards
 * relief for the machines just below the fullest. Under the even split a change touches only its
 * own machines. Otherwise the jobs with several copies start from equal parts, and each in turn
 * is placed again to suit the rest, a fixed number of times. These costs are never reported. */
#ifndef SLBR_RESERVE_SEARCH_COPIES_PROXY_H
#define SLBR_RESERVE_SEARCH_COPIES_PROXY_H

#include "reserve/search/copies/batches.h"
#include "reserve/search/copies/layout.h"

/* A change adds `factor` times a job's size to a machine's load. */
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
    int stale;     /* changes since the sums were made afresh */
    int next_batch;

    Term *terms; /* of the change being tried, by machine */
    int term_count;
    Lanes *loads;
    Lanes *parts;
} Proxy;

/* It borrows both, and lives in the layout's arena. */
bool proxy_init(Proxy *proxy, Layout *layout, const Batches *batches, SplitRule split,
                Error *error);

/* Prices the layout afresh, as after new samples are drawn. After a cancel it is unusable. */
void proxy_reset(Proxy *proxy, int squarings, const Task *task);

/* Makes the change if it adds less than `allowance` to the cost, and gives what it adds. A change
 * that looks hopeless on the first samples meets no others. */
bool proxy_try(Proxy *proxy, const Change *change, double allowance, double *delta);

#endif
