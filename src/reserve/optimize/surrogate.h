/* A stand-in for the second stage that solves LANES samples at once.
 *
 * With one machine a job, or few enough assignments to try them all, it is exact. Otherwise
 * small jobs flow between their machines as a fluid, which is nearly what a good solver achieves
 * with them, and large jobs move whole. That ranks layouts well but bounds nothing, so its costs
 * guide the search and are never reported. */
#ifndef SLBR_RESERVE_OPTIMIZE_SURROGATE_H
#define SLBR_RESERVE_OPTIMIZE_SURROGATE_H

#include "reserve/optimize/training.h"

/* One thread's working space. */
typedef struct {
    const Training *training;
    const int *layout;
    bool exhaustive;

    Lanes *levels; /* by machine: its finishing time */
    Lanes *rigid;  /* by machine: the part of that which large jobs take */
    Lanes *fluid;  /* by slot: how much of a small job it holds */
    Lanes *placed; /* by slot: the time that a large job takes there, or 0 */
    float *lumpy;  /* by job: the size above which it is large */
    int *large_jobs;
    int large_count;
} Surrogate;

/* Check the arena afterwards. */
void surrogate_init(Surrogate *surrogate, const Training *training, Arena *arena);

/* About the nanoseconds that one batch takes. */
double surrogate_work(const Problem *problem);

/* The layout must have no empty slot, and stay as it is while it is in use. O(slots). */
void surrogate_use(Surrogate *surrogate, const int *layout);

/* Each sample's weighted makespan. O(slots + machines). */
void surrogate_solve(Surrogate *surrogate, int batch, Lanes *costs);

/* After solving that batch: adds each sample's weight to `heat`, shared among the machines that
 * finish last, which are its densest set. O(machines). */
void surrogate_add_heat(const Surrogate *surrogate, int batch, Lanes *heat);

#endif
