/* The paper's estimate of a given reservation's cost, without sampling. */
#ifndef SLBR_RESERVE_PAPER_COST_ESTIMATE_H
#define SLBR_RESERVE_PAPER_COST_ESTIMATE_H

#include "base/task.h"
#include "model/reservation.h"

/* Both are NAN for divisible jobs and unrelated machines, of which the lemma says nothing. */
typedef struct {
    /* The least scale, to 1%, at which the jobs' classes pass both tests of
     * lem:multiassignmentcostlb. It sees only which classes a job has: a reservation that crowds
     * some machines of a class costs more. */
    double threshold;

    /* Proved, of the expected makespan on the real machines; 0 for correlated jobs. */
    double lower_bound;
} CostEstimate;

/* O(machines log machines + reserved machines + blocks x classes x log machines). */
bool cost_estimate(const Instance *instance, const Reservation *reservation, CostEstimate *estimate,
                   Task *task, Error *error);

#endif
