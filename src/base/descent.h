/* Shor's r-algorithm: it minimizes a convex function of a few numbers, even one with folds, by
 * shrinking the space across each fold that it crosses. */
#ifndef SLBR_BASE_DESCENT_H
#define SLBR_BASE_DESCENT_H

enum {
    DESCENT_SIZE = 16,
};

/* Start with the scales on the diagonal of `space`. */
typedef struct {
    int size;
    double best[DESCENT_SIZE];
    double scales[DESCENT_SIZE];
    double space[DESCENT_SIZE][DESCENT_SIZE];
} Descent;

/* The value and a subgradient. A value that is not finite says that the point is too far out. */
typedef double Objective(void *context, const double *point, double *gradient);

/* Goes on from `best` for so many more values, or until one is `enough`. A later call may bring a
 * similar function, and profits from the folds that were met. O(size^2) a value. */
void descend(Descent *descent, Objective *objective, void *context, double enough, int tries);

#endif
