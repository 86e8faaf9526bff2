/* The second stage: once the sizes are known, give each job one of its machines.
 *
 * That is NP-hard, so an answer is a bracket: an assignment, and a proved lower bound. On related
 * machines the assignment is within twice the optimum, and within k times the density. Under an
 * `all` reservation the answer is the omniscient makespan.
 *
 * Divisible jobs need no bracket: the makespan is their split's, and a job's machine is that of its
 * largest part. With `even` or `trace` the parts are in `pieces`. */
#ifndef SLBR_ASSIGN_SOLVER_H
#define SLBR_ASSIGN_SOLVER_H

#include "base/task.h"
#include "model/reservation.h"
#include "model/sample.h"

typedef enum {
    EFFORT_FAST,  /* bounded by counted work, so that it repeats */
    EFFORT_BOUND, /* no assignment */
    EFFORT_EXACT, /* until it is proved optimal, or time is up */
    EFFORT_QUICK, /* a sixth of fast's search and fewer bounds, for planners that search */
} Effort;

/* Zeroed, it asks for `fast`. */
typedef struct {
    Effort effort;
    double time_limit;  /* seconds, for EFFORT_EXACT; 0 for none */
    bool needs_density; /* otherwise it is skipped where a simpler bound is met */
    bool even;          /* also even out the machines below the fullest; a trace does too */
    bool trace;         /* also fill `pieces` and `rounded`, and the density */
    const Task *task;   /* for cancelling; may be NULL */
} SolveOptions;

typedef enum {
    BOUND_EMPTY,       /* every size is 0 */
    BOUND_DENSITY,     /* the jobs confined to the densest set, split perfectly */
    BOUND_LARGEST_JOB, /* the entry `witness` on its fastest machine */
    BOUND_WHOLE_JOBS,  /* sizes are multiples of `grid`, so a load cannot stop in between */
    BOUND_CROWDING,    /* `witness` large jobs have fewer machines, so some share one */
    BOUND_FEW_FAST,    /* large jobs have only a few machines that are fast enough */
    BOUND_FORCED,      /* below it, jobs force each other onto machines until one has no room */
    BOUND_SEARCH,      /* every better assignment was ruled out */
    BOUND_EQUAL_PARTS, /* the even split leaves nothing to choose */
    BOUND_PRICES,      /* on unrelated machines: each job at its cheapest, by `weights` */
    BOUND_RESTRICTED,  /* the few jobs that may not go anywhere need that long by themselves */
} BoundKind;

/* Part of a job on a machine. */
typedef struct {
    int entry;
    int machine;
    double part; /* above 0 and at most 1 */
} Piece;

typedef struct {
    int *machines;   /* by entry of the sample; NULL under EFFORT_BOUND */
    double makespan; /* NAN under EFFORT_BOUND */
    double lower_bound;
    bool optimal; /* proved to a relative 1e-9; the bound then equals the makespan */

    BoundKind bound;
    int witness;
    double grid;

    /* The least makespan if jobs could be split (lem:density); NAN if it was skipped. */
    double density;
    int densest_count;
    int *densest;        /* machines, ascending */
    double densest_size; /* of the jobs that are reserved only there */
    int densest_jobs;

    /* Unrelated machines have no densest set, but a price each; these add up to 1. The density is
     * the sum over the jobs of their least price times time. Else NULL, as when it was skipped. */
    double *weights;
    int weight_count;

    /* The trace: a split that reaches the density, and each job on its largest part. */
    int piece_count;
    Piece *pieces;
    int *rounded;
} Solution;

/* Holds one thread's workspace, which grows to the largest sample seen: after that a solve
 * allocates nothing. It borrows the instance. */
typedef struct Solver Solver;

Solver *solver_new(const Instance *instance, Error *error);
void solver_free(Solver *solver);

/* The solution's arrays are the solver's until its next call. It depends on the arguments alone,
 * but for a time limit. About linear in the machines and in the entries' reserved machines; but
 * on unrelated machines the density takes a linear program, which allocates. */
bool solver_solve(Solver *solver, const Reservation *reservation, const Sample *sample,
                  const SolveOptions *options, Solution *solution, Error *error);

/* The makespan under EFFORT_QUICK. */
bool solver_makespan(Solver *solver, const Reservation *reservation, const Sample *sample,
                     const Task *task, double *makespan, Error *error);

/* Moves the arrays of a solution for `entries` into the arena. */
bool solution_keep(Solution *solution, int entries, Arena *arena, Error *error);

#endif
