/* Local search on the training samples.
 *
 * Each change races the current layout on the same samples and is dropped as soon as it looks no
 * better (Maron and Moore, 1993), so most cost a few batches. Changes are made and raced a
 * fixed number at a time, so the result does not depend on the number of threads. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_CLIMB_H
#define SLBR_RESERVE_SEARCH_TIERS_CLIMB_H

#include "reserve/search/state.h"
#include "reserve/search/tiers/changes.h"
#include "reserve/search/tiers/surrogate.h"

enum {
    MOST_ATTEMPTS = 16, /* at a time */
};

/* A layout, and how it did against the current one. */
typedef struct {
    int *layout;
    Lanes *costs;  /* by batch; complete only if it won */
    Lanes *prices; /* by machine; likewise */
    double tail_cost;
    int change_kind;
    bool won;
    double gain;
    double work;
} Attempt;

typedef struct {
    Surrogate surrogate;
    Changer changer;
} Worker;

typedef struct {
    const Problem *problem;
    Search *search;
    const int *start; /* NULL, or the layout whose moves are limited */
    Training training;

    int *best; /* on the training samples */
    double best_cost;
    Attempt current;
    double cost;    /* of the current layout, in the training samples' own unit */
    double *prices; /* by machine */
    int *former;    /* the layout that the attempts began from */
    int stalled;    /* changes since the last gain */

    int attempt_count;
    Attempt attempts[MOST_ATTEMPTS];
    int worker_count;
    Worker workers[MOST_ATTEMPTS];

    /* What each kind of change has lately gained and cost. */
    double kind_gain[CHANGE_KINDS];
    double kind_work[CHANGE_KINDS];

    uint64_t step;
    double work; /* in all, in about nanoseconds */
} Climb;

/* How many training samples suit this much work; 0 if it is too little for a search. */
int climb_samples(const Problem *problem, double work);

/* Draws the first samples. It lives in the search's scratch, and must stay where it is. */
bool climb_init(Climb *climb, Search *search, const Problem *problem, int samples, Error *error);

/* Replaces the training samples. */
void climb_draw(Climb *climb, int round);

/* Makes a full layout the best if it is, and says so. A job may hold one machine twice. */
bool climb_offer(Climb *climb, const int *layout);

/* Climbs from the best layout until it has done this much work in all, and shakes that layout
 * whenever it is stuck. Sets *settled if that has stopped helping. */
bool climb_until(Climb *climb, double work, bool *settled, Error *error);

static const double CLIMB_SHARE = 0.75; /* of the work, and of the progress */

#endif
