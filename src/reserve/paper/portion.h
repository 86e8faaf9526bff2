/* A job's law, cut at the thresholds of its classes (fig:truncated-random-variables). */
#ifndef SLBR_RESERVE_PAPER_PORTION_H
#define SLBR_RESERVE_PAPER_PORTION_H

#include "reserve/planner.h"

/* The sizes from `low` up to, but not including, `high`. */
typedef struct {
    int speed_class; /* that takes them; NO_CLASS for the exceptional ones */
    double low;
    double high; /* INFINITY for the exceptional ones */
    double probability;
    double mean; /* E[size; low <= size < high] */
} Portion;

/* `speed_class` is one of `classes`, or NO_CLASS. */
Portion portion_at(const Smoothing *smoothing, double threshold, const Law *law, ClassSet classes,
                   int speed_class);

/* At the plan's threshold. These need plan->lp. */
Portion portion_of(const Plan *plan, const Law *law, ClassSet classes, int speed_class);

/* Lists a job's portions from the smallest sizes up, and returns how many there are. */
int portions_of_job(const Plan *plan, int job, Portion portions[MOST_CLASSES + 1]);

#endif
