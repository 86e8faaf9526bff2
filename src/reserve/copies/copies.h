/* What `optimize` does under limits: it chooses how many copies each job gets, and where.
 * The starts and the searches' results meet in the same contest as without limits. */
#ifndef SLBR_RESERVE_COPIES_COPIES_H
#define SLBR_RESERVE_COPIES_COPIES_H

#include "reserve/planner.h"

typedef struct {
    const Instance *instance;
    PlanOptions options;

    /* For a serving engine: no slot stays empty that could be filled, the scenarios are taken for
     * a sample of changing traffic, and the only start is `replicate`. */
    bool serves;
} CopiesRequest;

/* The result depends on the request alone. Free the reservation even after a failure. */
bool copies_optimize(const CopiesRequest *request, Reservation *reservation, OptimizeRecord *record,
                     Task *task, Error *error);

#endif
