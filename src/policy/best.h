/* The best policy of a small instance, as a row of the table of policies. */
#ifndef SLBR_POLICY_BEST_H
#define SLBR_POLICY_BEST_H

#include "exact/adaptive.h"
#include "policy/preparation.h"

bool best_prepare(Preparation *preparation, Task *task, Error *error);
bool best_open(Floor *floor, Arena *arena, Error *error);
void best_start(Floor *floor);
Decision best_move(Floor *floor);
void best_learn(Floor *floor, int job, int machine, double size);

/* The solved policy, which the preparation holds; NULL if that is another policy's, or NULL. */
const Adaptive *best_policy_of(const Preparation *preparation);

#endif
