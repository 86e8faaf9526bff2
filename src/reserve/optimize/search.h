/* Local search on the training samples.
 *
 * Each move races the current layout on the same samples and is dropped as soon as it looks no
 * better (Maron and Moore, 1993), so most moves cost a few batches. Moves are made and raced a
 * fixed number at a time, so the result does not depend on the number of threads. */
#ifndef SLBR_RESERVE_OPTIMIZE_SEARCH_H
#define SLBR_RESERVE_OPTIMIZE_SEARCH_H

#include "base/task.h"
#include "reserve/optimize/moves.h"
#include "reserve/optimize/record.h"
#include "reserve/optimize/surrogate.h"

enum {
    MOST_ATTEMPTS = 16, /* at a time */
};

/* A layout, and how it did against the current one. */
typedef struct {
    int *layout;
    Lanes *costs;  /* by batch; complete only if it won */
    Lanes *prices; /* by machine; likewise */
    double tail_cost;
    int move_kind;
    bool won;
    double gain;
    double work;
} Attempt;

typedef struct {
    Surrogate surrogate;
    Mover mover;
} Searcher;

typedef struct {
    const Problem *problem;
    uint64_t seed;
    Training training;

    Attempt current;
    double cost;    /* of the current layout, in the training samples' own unit */
    double *prices; /* by machine */
    int *former;    /* the layout that the attempts began from */
    int stalled;    /* moves since the last gain */

    int attempt_count;
    Attempt attempts[MOST_ATTEMPTS];
    int searcher_count;
    Searcher searchers[MOST_ATTEMPTS];

    /* What each kind of move has lately gained and cost. */
    double kind_gain[MOVE_KINDS];
    double kind_work[MOVE_KINDS];

    uint64_t step;
    double work; /* in all, in about nanoseconds */
    Arena arena;
} Search;

/* How many training samples suit this much work; 0 if it is too little for a search. */
int search_samples(const Problem *problem, double work);

/* The search must stay where it is. Free it even after a failure. */
bool search_init(Search *search, const Problem *problem, uint64_t seed, int samples, int threads,
                 Error *error);
void search_free(Search *search);

/* Replaces the training samples. Call search_from() next. */
void search_draw(Search *search, int round);

/* Makes a full layout the current one, and sets search->cost. */
void search_from(Search *search, const int *layout);

/* The same, after a few random changes. */
void search_from_near(Search *search, const int *layout);

/* Tries some moves, keeps those that win, and counts them in the record at `progress`. */
bool search_step(Search *search, const Task *task, OptimizeRecord *record, Error *error);

/* True once so many moves have failed in a row that there is probably no better neighbour. */
bool search_is_stuck(const Search *search);

#endif
