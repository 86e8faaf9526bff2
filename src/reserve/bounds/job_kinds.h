/* An instance's jobs as a few kinds on a grid, none larger than the jobs that it stands for, and
 * the rest as a fluid. Private to the bound in supermartingale.c. */
#ifndef SLBR_RESERVE_BOUNDS_JOB_KINDS_H
#define SLBR_RESERVE_BOUNDS_JOB_KINDS_H

#include "model/restriction.h"

enum {
    MOST_KINDS = 12,
    FLUID_POINTS = 64,
};

/* The sizes from `cell` steps up to the next. Their chance is shared between the two ends so as to
 * keep their mean, which can only raise the mean of a convex function. */
typedef struct {
    int cell;
    double low;
    double high;
} CellChance;

typedef struct {
    double count;
    bool merged;    /* of jobs with several laws */
    CellChance own; /* of cell 0 */
    int cell_count;
    CellChance *cells; /* the others that have any chance, ascending; past the grid nothing fits */
} GridKind;

typedef struct {
    double step;
    int cells;
    int count;
    GridKind of[MOST_KINDS];
    int *kind_of; /* by block; -1 for the fluid */

    /* The logarithm of E[exp(-rate x the fluid's total size)], or more. */
    double rates[FLUID_POINTS];
    double fluid[FLUID_POINTS];
} GridKinds;

/* A grid up to `room`, as fine as `work` multiplications for one pass allow. Without `merging`, the
 * jobs with the largest sizes keep their laws; with it, like ones share the least of theirs. */
bool job_kinds_make(GridKinds *kinds, const Instance *instance, double room, double work,
                    bool merging, Arena *arena, Error *error);

/* The fluid's logarithm at a rate up to the last of `rates`, and its slope there. */
double job_kinds_fluid(const GridKinds *kinds, double rate, double *slope);

#endif
