/* Iterative rounding (thm:iterativerounding, after Linhares, Olver, Swamy and Zenklusen). */
#ifndef SLBR_RESERVE_PAPER_ROUNDING_H
#define SLBR_RESERVE_PAPER_ROUNDING_H

#include "reserve/paper/class_program.h"
#include "reserve/paper/trace.h"

/* Gives each job one of the sets that `solution` gives its block, so that the exceptional row
 * does not grow, and no class's truncated sizes grow by more than twice its power (once, for
 * ADAPT-LP). Fails if the result does not bear that out (lem:relatedcruderounding).
 *
 * Fills the record's classes, `fractional`, `rounded` and `allowed`, and the trace unless it is
 * NULL. O(jobs + picks). */
bool round_iteratively(const ClassProgram *program, const Picks *solution, LpRecord *record,
                       PlanTrace *trace, Task *task, Error *error);

#endif
