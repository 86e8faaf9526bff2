/* A stand-in for the second stage that solves BATCH samples at once.
 *
 * With one machine a job, or few enough assignments to try them all, it is exact. Otherwise
 * small jobs flow between their machines as a fluid, which is nearly what a good solver achieves
 * with them, and large jobs move whole. That ranks layouts well but bounds nothing, so its costs
 * guide the search and are never reported. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_SURROGATE_H
#define SLBR_RESERVE_SEARCH_TIERS_SURROGATE_H

#include "reserve/search/tiers/training.h"

enum {
    SURROGATE_MOST_TRIED_JOBS = 10, /* it tries up to 2 to this power of assignments */
};

/* A slot of a job that takes part in the batch. */
typedef struct {
    int machine;
    float slowness;
} Arc;

/* One thread's working space. */
typedef struct Surrogate {
    const Training *training;
    const int *layout;
    bool exhaustive;
    void (*solve)(struct Surrogate *surrogate, int batch, Lanes *costs, Lanes *prices);

    float *large_above; /* by job: the size above which it moves whole */
    Lanes *levels;      /* by machine: its finishing time */
    Lanes *rigid;       /* by machine: the part of that which large jobs take */
    Lanes *penalties;   /* by machine: what a large job reckons to lose there, beyond its time */

    /* The jobs that are small in some sample of the batch, `width` places each. */
    int small_count;
    Arc *small_arcs;
    Lanes *fluid; /* how much of the job the machine holds */

    /* Likewise those that are large in some sample. */
    int large_count;
    Arc *large_arcs;
    Lanes *placed;      /* the time that the job takes on the machine, or 0 */
    Lanes *large_sizes; /* one place each */
} Surrogate;

/* Check the arena afterwards. */
void surrogate_init(Surrogate *surrogate, const Training *training, Arena *arena);

/* About the nanoseconds that one batch takes. */
double surrogate_work(const Problem *problem);

/* The layout must have no empty slot, and stay as it is while it is in use. O(slots). */
void surrogate_use(Surrogate *surrogate, const int *layout);

/* Sets each sample's weighted makespan, and adds to each machine's price what a unit of work there
 * would add to that: the machines that finish last share it. O(slots + machines). */
static inline void surrogate_solve(Surrogate *surrogate, int batch, Lanes *costs, Lanes *prices)
{
    surrogate->solve(surrogate, batch, costs, prices);
}

/* What `solve` may be. Each lane is computed on its own with correctly rounded operations, so both
 * give the same results. */
void surrogate_solve_portably(Surrogate *surrogate, int batch, Lanes *costs, Lanes *prices);
#ifdef __x86_64__
void surrogate_solve_avx2(Surrogate *surrogate, int batch, Lanes *costs, Lanes *prices);
#endif

#endif
