/* Assignment by size thresholds (lem:costofonechoice), which looks at no other job's size. */
#ifndef SLBR_RESERVE_PAPER_THRESHOLD_RULE_H
#define SLBR_RESERVE_PAPER_THRESHOLD_RULE_H

#include "base/statistics.h"
#include "base/task.h"
#include "model/reservation.h"
#include "model/sample.h"
#include "reserve/paper/smoothing.h"

/* It borrows what it points to. */
typedef struct {
    const Instance *instance;
    const Smoothing *smoothing;
    const Reservation *reservation;
    double threshold; /* an LP plan's own, or the estimate's */

    /* An LP plan reserves a split machine for its own class. The estimate counts it with the class
     * before, onto which the paper's map f packs it. */
    bool as_estimated;
} ThresholdRule;

/* The job's slowest machine on which its size is below the threshold times the class's speed, or
 * else its fastest. Among equals it takes turns by job. O(machines of the job x levels). */
int threshold_rule_machine(const ThresholdRule *rule, int job, double size);

/* The mean makespan of that rule over samples 0 to count - 1, on the task's threads. */
bool threshold_rule_evaluate(const ThresholdRule *rule, const SampleSource *source, int count,
                             Estimate *makespan, Task *task, Error *error);

#endif
