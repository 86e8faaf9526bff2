/* Where one more copy would help on one day.
 *
 * The jobs that are reserved only on the densest set hold its load up, so a copy helps only if it
 * lets one of them out. The largest are tried on the emptiest machines, and the day is solved
 * again: the copy is the best of a few, and what it gains is certain. */
#ifndef SLBR_TRACE_ADVICE_H
#define SLBR_TRACE_ADVICE_H

#include "trace/holdings.h"
#include "trace/placement.h"

enum {
    ADVICE_EVICTIONS = 12,
};

/* The day's makespan if this job gives its slot to the copy. */
typedef struct {
    int job;
    bool swaps; /* see copy_exchange() */
    double makespan;
} Eviction;

typedef struct {
    bool found;
    NewCopy copy;    /* it displaces nobody */
    bool needs_slot; /* its machine is full; a copy that fits is preferred */
    double makespan; /* with it: below the proved lower bound without it */

    /* If it needs a slot: the first jobs there that can give way, the best first. */
    int eviction_count;
    Eviction evictions[ADVICE_EVICTIONS];
} Advice;

typedef struct {
    const Instance *instance;
    const Reservation *reservation; /* not `all` */
    const Holdings *holdings;       /* needed where there are slots */
    const Sample *sample;
    const Solution *solution;
    const Placement *placement; /* the solution's */
    const bool *dense;          /* by machine; NULL to relieve the fullest machine instead */
} AdviceRequest;

/* Up to two dozen solves, and only one for a large reservation. */
bool advice_find(Advice *advice, const AdviceRequest *request, const Task *task, Error *error);

#endif
