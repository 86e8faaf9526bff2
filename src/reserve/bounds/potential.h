/* The most that one machine can make of its room from an endless supply of jobs, if each multiplies
 * its reward by its kind's price and overflowing loses all. With the room r it is at most
 * exp(rate x r) x values[r / step]: the first factor pays for work as such, so that rounding to the
 * grid touches only what is left. Private to the bound in supermartingale.c. */
#ifndef SLBR_RESERVE_BOUNDS_POTENTIAL_H
#define SLBR_RESERVE_BOUNDS_POTENTIAL_H

#include "reserve/bounds/job_kinds.h"

enum {
    RATE = MOST_KINDS, /* its place among the prices */
    PRICES,
};

/* A kind's law, weighted by exp(-rate x size). */
typedef struct {
    double small;      /* the weight of cell 0 */
    double small_mean; /* size there */
    double large;      /* of the other cells */
    double large_mean;
    double *weights; /* of these: they add up to exp(price) */
    double *sizes;
} Tilted;

typedef struct {
    unsigned kinds; /* a bit for each that the machine may take */
    double *values; /* by cell; they never fall */
    int *choices;   /* the kind that gives each, or -1 for the cell before */
    double *visits; /* for potential_add_slopes() */
} Potential;

bool tilted_init(Tilted *tilted, const GridKinds *kinds, Arena *arena, Error *error);
void tilted_set(Tilted *tilted, const GridKinds *kinds, const double *prices);

bool potential_init(Potential *potential, const GridKinds *kinds, unsigned allowed, Arena *arena,
                    Error *error);

/* Fills the first `cells`. Returns the multiplications that it took. Values that overflow are
 * infinite. */
double potential_solve(const Potential *potential, const GridKinds *kinds, const Tilted *tilted,
                       int cells);

/* Adds the slopes in the prices of the sum of visits x log(values), and clears the visits. */
void potential_add_slopes(const Potential *potential, const GridKinds *kinds, const Tilted *tilted,
                          int cells, double *slopes);

#endif
