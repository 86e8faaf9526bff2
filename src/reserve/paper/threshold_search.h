/* The search for a threshold where a test passes, with one at most 1% below where it fails. */
#ifndef SLBR_RESERVE_PAPER_THRESHOLD_SEARCH_H
#define SLBR_RESERVE_PAPER_THRESHOLD_SEARCH_H

#include "reserve/paper/class_program.h"

typedef enum {
    ANSWER_FEASIBLE,
    ANSWER_INFEASIBLE,
    ANSWER_TOO_CLOSE, /* to tell in floating point */
} Answer;

typedef bool ThresholdTest(void *context, double threshold, Answer *answer, Error *error);

typedef enum {
    SEARCH_FROM_BELOW, /* from the mean load */
    SEARCH_FROM_ABOVE, /* from where one machine could take every job */
} SearchStart;

typedef struct {
    double feasible_at; /* the last threshold that passed */
    double infeasible_at;
    int trial_count;
    Trial trials[MOST_TRIALS];
} Bracket;

/* Doubles or halves until it has one of each, then bisects. It needs no monotone test: each end
 * is a threshold that was tried. Both are 0 if every size is. At most log2(pieces) + 10 tests. */
bool threshold_search(Bracket *bracket, const ClassProgram *program, SearchStart start,
                      ThresholdTest *test, void *context, Error *error);

#endif
