/* The second stage on unrelated machines. solver_solve() hands its work over to this. */
#ifndef SLBR_ASSIGN_UNRELATED_UNRELATED_H
#define SLBR_ASSIGN_UNRELATED_UNRELATED_H

#include "assign/solver.h"

typedef struct Unrelated Unrelated;

/* It lives in the arena. NULL if that fails. */
Unrelated *unrelated_new(const Instance *instance, Arena *arena);

/* As solver_solve(). Fails only if the linear program does. */
bool unrelated_solve(Unrelated *solver, const Reservation *reservation, const Sample *sample,
                     const SolveOptions *options, Solution *solution, Error *error);

/* Frees what is not in the arena. Takes NULL. */
void unrelated_close(Unrelated *solver);

#endif
