/* A reservation's cost, estimated from samples. */
#ifndef SLBR_ASSIGN_EVALUATE_H
#define SLBR_ASSIGN_EVALUATE_H

#include "assign/doubt.h"
#include "assign/solver.h"
#include "base/statistics.h"

typedef struct {
    int samples;
    Estimate makespan; /* its count is 0 under EFFORT_BOUND */
    Estimate lower_bound;
    Estimate density;
    int optimal_count;
    double *makespans; /* by sample, for paired statistics */
    Sentence doubt;
} Evaluation;

/* On the task's threads, with the same result for any number. Free it even after a failure. */
bool evaluate_reservation(Evaluation *evaluation, const SampleSource *source, int samples,
                          const Reservation *reservation, SolveOptions options, Task *task,
                          Error *error);
void evaluation_free(Evaluation *evaluation);

#endif
