/* Gives jobs, from the largest to the smallest, each to the machine that would finish it soonest.
 *
 * A machine's finishing time is a line in the job's size, so this is a kinetic tournament (Basch,
 * Guibas and Hershberger, 1997): O(log machines) a job, and amortised O(log^2 machines) where the
 * speeds differ. Ties go to the lowest number. */
#ifndef SLBR_RESERVE_SOONEST_H
#define SLBR_RESERVE_SOONEST_H

#include "base/error.h"

typedef struct {
    int machine_count;
    double size; /* of the last job */
    struct Match *matches;
} Soonest;

bool soonest_init(Soonest *soonest, const double *speeds, int machine_count, Error *error);
void soonest_free(Soonest *soonest);

/* Empties the machines. The next job may have any size. */
void soonest_clear(Soonest *soonest);

/* Returns the machine. The size must not be above the last one. */
int soonest_place(Soonest *soonest, double size);

#endif
