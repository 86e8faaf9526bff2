/* What test splitters do: for each run they deal out its jobs anew, longest first, each to the
 * machine that would finish it soonest if every job took its mean. No real size changes the deal.
 */
#ifndef SLBR_POLICY_DAILY_H
#define SLBR_POLICY_DAILY_H

#include "policy/policy.h"

bool daily_open(Floor *floor, Arena *arena, Error *error);
void daily_start(Floor *floor);
int daily_choose(Floor *floor, int job, int block);
void daily_learn(Floor *floor, int job, int machine, double size);

#endif
