/* Two ways to cost the reservations of a search. Each sets the search's `bound`, `context` and
 * `floor`, which is the omniscient cost, and keeps what it needs in the arena. */
#ifndef SLBR_EXACT_BOUNDERS_H
#define SLBR_EXACT_BOUNDERS_H

#include "assign/solver.h"
#include "exact/set_search.h"

/* Lists every assignment under every outcome: the faster way, where they are few. Not for
 * divisible jobs. */
bool listing_is_in_reach(const Instance *instance, int most_k);
bool listing_open(SetSearch *search, Arena *arena, Error *error);

/* Counts how many like jobs have each size, and solves each such day. It borrows the solver. */
bool counting_is_in_reach(const Instance *instance, int most_k);
bool counting_open(SetSearch *search, Solver *solver, Arena *arena, Error *error);

#endif
