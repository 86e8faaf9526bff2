/* ADAPT-LP is solved on the real speeds or on faster ones, never on the smoothed. */
#include "reserve/bounds/relax.h"
#include "reserve/paper/decomposition.h"

bool bound_by_lp(const Instance *instance, int k, double *bound, Task *task, Error *error)
{
    (void)k;
    Speeds speeds;
    if (!relax_speeds(&speeds, instance, MOST_SPEEDS, error))
        return false;

    /* Feasibility is not monotone, and the highest infeasible threshold proves most. */
    ClassProgram program;
    Bracket bracket;
    bool ok = program_init(&program, PROGRAM_ADAPTIVE, instance, speeds.classes, speeds.count, 1,
                           error) &&
              decomposition_solve(&program, SEARCH_FROM_ABOVE, &bracket, NULL, task, error);
    if (ok)
        *bound = bracket.infeasible_at / 2;
    program_free(&program);
    return ok;
}
