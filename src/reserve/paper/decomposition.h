/* Solves a ClassProgram by Dantzig and Wolfe's decomposition.
 *
 * Only the rows of the classes tie the jobs together. GLPK solves a small master LP, which
 * empties the fullest row by mixing whole proposals; at its prices every job then picks its
 * cheapest set, and that is the next proposal. Neither answer rests on GLPK's tolerances: a
 * feasible mixture is added up again here, and infeasibility is proved by prices at which even
 * the cheapest picks cost more than the rows hold. */
#ifndef SLBR_RESERVE_PAPER_DECOMPOSITION_H
#define SLBR_RESERVE_PAPER_DECOMPOSITION_H

#include "reserve/paper/threshold_search.h"

/* Searches for the threshold. Unless `solution` is NULL, it gets a feasible point there, and the
 * program is left at that threshold. Each proposal takes time linear in the blocks. */
bool decomposition_solve(ClassProgram *program, SearchStart start, Bracket *bracket,
                         Picks *solution, Task *task, Error *error);

/* Solves at one threshold, and goes on until the fullest row is as empty as it can be, to within
 * 0.01%. `point` gets that point, feasible or not. The program is left at the threshold. */
bool decomposition_probe(ClassProgram *program, double threshold, Picks *point, Answer *answer,
                         Task *task, Error *error);

#endif
