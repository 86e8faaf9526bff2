/* The true optima of a small instance with finitely many outcomes, by exhaustive search. */
#ifndef SLBR_EXACT_EXACT_H
#define SLBR_EXACT_EXACT_H

#include "base/task.h"
#include "exact/kinds.h"
#include "model/reservation.h"

/* Plain data. */
typedef struct {
    int machine_count;
    int job_count;
    double opt_k[EXACT_MACHINES]; /* OPT_1 first */
    double adaptive;

    /* A reservation that reaches each: for each job, bit i stands for machine i. */
    int reserved[EXACT_MACHINES][EXACT_JOBS];
} Optima;

/* Fails at once, saying why, if the instance is past the limits. */
bool exact_check(const Instance *instance, Error *error);
bool exact_run(Optima *optima, const Instance *instance, Task *task, Error *error);

/* One half of exact_run(), which checks the limits for it. */
bool exact_reservations(Optima *optima, const Instance *instance, Task *task, Error *error);

/* Whether the job can change places with the one before it. */
static inline bool exact_is_twin(const Instance *instance, int job)
{
    return job > 0 && instance_block_of(instance, job) == instance_block_of(instance, job - 1);
}

#endif
