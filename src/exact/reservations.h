/* The best k-reservations of a small instance, whose expected makespans are OPT_1 to OPT_m. */
#ifndef SLBR_EXACT_RESERVATIONS_H
#define SLBR_EXACT_RESERVATIONS_H

#include "base/task.h"
#include "exact/kinds.h"

typedef enum {
    METHOD_BEST, /* listing where it is in reach, else counting */
    METHOD_COUNTING,
} ReservationMethod;

typedef struct {
    double costs[EXACT_MACHINES]; /* OPT_1 first */
    double omniscient;            /* OPT_m, unless there are slots or the split is even */

    /* A reservation that reaches each: for each job, bit i stands for machine i. Where one more
     * machine gains nothing, it is that of the k before. */
    int sets[EXACT_MACHINES][EXACT_JOBS];
} BestReservations;

/* Fails at once, saying why, if some k up to `most_k` is out of reach. */
bool reservations_check(const Instance *instance, int most_k, Error *error);

/* Checks, and solves each k up to `most_k` or the number of machines. */
bool reservations_solve(BestReservations *best, const Instance *instance, int most_k,
                        ReservationMethod method, Task *task, Error *error);

#endif
