/* Divisible jobs that arrive one by one, so that their parts can be watched: each arrival is
 * followed by the split of all the jobs so far. */
#ifndef SLBR_TRACE_SPLITTING_H
#define SLBR_TRACE_SPLITTING_H

#include "trace/arrivals.h"
#include "trace/placement.h"

/* Each makes a placement of the jobs that have arrived, to be freed even after a failure. */

/* Each job in equal parts on its machines. */
bool split_equally(Placement *placement, const Arrivals *arrivals, Error *error);

/* As the solver splits them without the rest. One solve. */
bool split_as_solved(Placement *placement, const Arrivals *arrivals, const Task *task,
                     Error *error);

/* As they stand in a solution for all the jobs. The reservation may be `all`. */
bool split_as_foreseen(Placement *placement, const Arrivals *arrivals, const Solution *solution,
                       Error *error);

/* As they stood before the last one came, but with a piece, perhaps of 0, on every machine of
 * every job that has arrived. One solve. */
bool split_before_last(Placement *placement, const Arrivals *arrivals, const Task *task,
                       Error *error);

/* The largest amount by which one job's part on a machine shrank, and where that job gained most.
 */
typedef struct {
    Move move;
    double amount; /* that left; 0 if nothing did */
} Outflow;

/* `before` has a piece wherever `after` has one. */
Outflow largest_outflow(const Placement *before, const Placement *after, const Sample *sample);

#endif
