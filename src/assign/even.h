/* The makespan says nothing of the machines below the fullest. These even those out. */
#ifndef SLBR_ASSIGN_EVEN_H
#define SLBR_ASSIGN_EVEN_H

#include "model/reservation.h"
#include "model/sample.h"

typedef struct {
    const Instance *instance;
    const Reservation *reservation;
    const Sample *sample;
    int *machines; /* by entry */
    double *work;  /* by machine: that of the entries, and any that cannot move */
} Loading;

/* Moves single jobs to machines where they finish sooner, but none off the machine `kept`, which
 * may be -1. The makespan never rises. Allocates nothing. O(entries x machines of a job). */
void even_out(const Loading *loading, int kept);

/* A machine for every job. Those of the sample keep theirs, given by entry. The rest may run after
 * all, so they are spread as if they took their mean sizes. NULL on failure; free it. */
int *even_complete(const Instance *instance, const Reservation *reservation, const Sample *sample,
                   const int *machines, Error *error);

#endif
