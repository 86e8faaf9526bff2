/* Simpler stand-ins for an instance's machines and jobs, on which no optimum is higher. */
#ifndef SLBR_RESERVE_BOUNDS_RELAX_H
#define SLBR_RESERVE_BOUNDS_RELAX_H

#include "reserve/bounds/bounds.h"
#include "reserve/paper/smoothing.h"

/* Bounds that are summed in floating point are lowered by this share. */
#define BOUND_ROUNDING 1e-9

enum {
    MOST_SPEEDS = 20,
    RISKY_BLOCKS = 3,
};

/* Only each class's `speed` and `count` are set. The fastest is first. */
typedef struct {
    int count;
    SpeedClass classes[MOST_SPEEDS];
} Speeds;

/* The real speeds if there are at most `most`, else each rounded up to its class's fastest:
 * faster machines only help. O(machines). */
bool relax_speeds(Speeds *speeds, const Instance *instance, int most, Error *error);

/* Up to RISKY_BLOCKS blocks whose total size varies most, and how many there are. O(blocks). */
int relax_risky_blocks(const Instance *instance, const JobBlock **blocks);

/* The rows of bounds.c. */
BoundFunction bound_by_mean_sizes, bound_by_lp, bound_by_longest_job, bound_by_independent_loads,
    bound_by_missing_speed, bound_by_unreached_machines;

#endif
