/* The policy `pull`: a work queue that keeps to a reservation. Whenever a machine falls idle it
 * takes one of the waiting jobs that reserved it. It knows which jobs are to run, and no size: the
 * sizes only say which machine falls idle next. */
#ifndef SLBR_POLICY_PULL_H
#define SLBR_POLICY_PULL_H

#include "policy/policy.h"

/* A sample takes O(machines + entries (k + log entries)). */
bool pull_open(Floor *floor, Arena *arena, Error *error);
void pull_start(Floor *floor);
Decision pull_move(Floor *floor);
void pull_learn(Floor *floor, int job, int machine, double size);

#endif
