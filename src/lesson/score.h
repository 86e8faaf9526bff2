/* A student's reservation against a best one, over every outcome of a small instance. */
#ifndef SLBR_LESSON_SCORE_H
#define SLBR_LESSON_SCORE_H

#include "exact/exact.h"

/* An optimal assignment of one day's sizes within a reservation. */
typedef struct {
    int machines[EXACT_JOBS]; /* -1 for a job of size 0 */
    double loads[EXACT_MACHINES];
    double makespan;
} DayAssignment;

typedef struct {
    double cost;   /* the expected makespan */
    double behind; /* the chance of a day on which the best reservation does better */

    /* If there is such a day: the one with the widest margin, and of those the likeliest. */
    double chance;
    double sizes[EXACT_JOBS];
    DayAssignment yours;
    DayAssignment best;
} Score;

/* From a set for each job, in which bit i stands for machine i. Free it even after a failure. */
bool score_reservation(Reservation *reservation, const Instance *instance, const int *sets,
                       Error *error);

/* For an instance with few enough outcomes to list. Fails if a job has no machine. Solves each
 * outcome twice. */
bool score_answer(Score *score, const Instance *instance, const Reservation *yours,
                  const Reservation *best, Error *error);

#endif
