/* The realizations that the search for copies trains on, in batches of BATCH.
 *
 * A plan fitted to a few periods of a history learns their accidents. Blurring makes new periods
 * out of them: it mixes a period with some of those most like it. That keeps each kind of period
 * and how its loads move together, and little else. */
#ifndef SLBR_RESERVE_SEARCH_COPIES_BATCHES_H
#define SLBR_RESERVE_SEARCH_COPIES_BATCHES_H

#include "base/vector.h"
#include "reserve/search/state.h"

enum {
    FEWEST_BLURRED = 8, /* scenarios */
};

typedef struct {
    const Instance *instance;
    const Task *task; /* once it is cancelled, the samples are left undrawn */
    bool hedges;      /* a little weight goes to imagined kinds of period */
    int most_batches;
    int count; /* batches, as last drawn */

    /* By batch, then job. Each sample is scaled so that its sizes add up to 1. */
    Lanes *sizes;
    Lanes *weights; /* by batch: what a makespan of 1 adds to the cost. They add up to 1 */

    int outcome_count; /* above 0 if there is room for all the outcomes */
    int period_count;  /* that are blurred; may be 0 */
    double *periods;   /* their sizes, by period and then by job */
    int next_period;
    double unlikeness;
    int neighbour_count;
    int *neighbours; /* by period */
    Sample sample;
    double *row;
    double *lane_weights;
} Batches;

/* Only scenarios are blurred, and only if there are enough. It lives in the search's scratch. */
bool batches_init(Batches *batches, Search *search, int most_batches, Error *error);

/* About `count` batches, which depend on the seed and the round alone. O(samples * jobs). */
void batches_draw(Batches *batches, int count, uint64_t seed, int round);

/* `count` of the scenarios: a random one from each stretch, so that no cycle hides. */
void periods_choose(const Instance *instance, int count, int *chosen);

/* The sum of the squared differences. */
double periods_distance(const double *a, const double *b, int count);

#endif
