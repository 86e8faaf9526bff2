/* When the interval of a mean makespan cannot be trusted. */
#ifndef SLBR_ASSIGN_DOUBT_H
#define SLBR_ASSIGN_DOUBT_H

#include "base/statistics.h"
#include "base/task.h"
#include "base/text.h"
#include "model/reservation.h"
#include "model/sample.h"

/* The makespans of one way to assign. */
typedef struct {
    const char *name;
    const SampleSource *source;
    const Reservation *reservation; /* NULL if a job is placed before its size is known */
    const double *makespans;
    int samples;
    const double *omniscient; /* on the same samples, if a ratio to it is given too; else NULL */
} Measured;

/* Sets the doubt unless it has a text already. Student's interval needs the spread to come from
 * many samples. So there must be enough, the laws must hide nothing that they may have missed, and
 * no few of them may carry it. O(samples + blocks + reserved machines + scenarios x jobs). */
bool doubt_check(Sentence *doubt, const Measured *measured, Error *error);

/* The most that sizes of this chance in all can add to the mean makespan, by the laws. 0 where
 * they say nothing: in a replay, or with infinite variance. */
bool doubt_missed_cost(const Measured *measured, double chance, double *cost, Error *error);

/* An upper bound on the cost that needs no rare size to be seen: that of the samples whose sizes
 * are all below a cap, and what the laws say that the rest can add. docs/gaps.md has the proof. */
typedef struct {
    Estimate below;
    double beyond; /* infinite where there is no such bound: with few samples, or no laws */
} Capped;

/* It allows for cases of this chance in all that no sample met. Draws the samples again. */
bool doubt_cap(Capped *capped, const Measured *measured, double chance, const Task *task,
               Error *error);

#endif
