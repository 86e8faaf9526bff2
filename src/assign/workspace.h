/* What the steps of a solve share. Private to assign/.
 *
 * An "arc" is a job with one of its machines. Work is a sum of sizes; load is work over speed. */
#ifndef SLBR_ASSIGN_WORKSPACE_H
#define SLBR_ASSIGN_WORKSPACE_H

#include <math.h>

#include "assign/shelves.h"
#include "assign/solver.h"
#include "assign/soonest.h"
#include "assign/unrelated/unrelated.h"
#include "base/order.h"

/* Two loads this close count as equal. */
#define TOLERANCE 1e-9

/* The share of the top load from which a machine is near it. */
#define NEAR_THE_TOP 0.9

enum {
    UNPLACED = -1,  /* in `placed`, during a search */
    CORE_SHARE = 4, /* a core of less than one machine in this many saves nothing */
};

typedef struct {
    double size;
    int entry;
} SizedEntry;

/* A machine in the local search. The two are read in one load. */
typedef struct {
    float over; /* its work less its capacity, in the shelves' unit */
    float weight;
} Strain;

/* Two arcs of one job, with their machines. Work can move along it either way. */
typedef struct {
    int giver;
    int taker;
    int from;
    int to;
} Link;

/* A job's arc to a machine of the lowest label, and what that label was. */
typedef struct {
    int arc;
    int label;
} LowestArc;

typedef struct Bundle Bundle;
typedef struct Slopes Slopes;

/* The links that are being swept, in fours. Work is in units of a machine's mean. */
typedef struct {
    int count;
    int room;
    Bundle *of;
    Slopes *slopes; /* by bundle, where speeds differ */
    int *arcs;      /* by lane: the first of its job's two, or -1 */
} Bundles;

/* Machines that a tree of links joins, and the smaller problem in which they are one machine. */
typedef struct {
    int tree_count;
    Link *tree; /* each from the machine that it reached, to one that was reached before */
    Link *waiting;
    int *number;  /* by machine: its number in the smaller problem; 0 for a member, -1 for none */
    int *entries; /* of the smaller problem, in the whole one */
    double *speeds;
    double *paces;
    double *work;
    double *sizes;
    double *flow;
    int *first_arc;
    int *arc_machine;
} Core;

struct Solver {
    const Instance *instance;
    int machine_count;
    const double *speeds;
    double *paces; /* 1 / speed */
    Soonest soonest;
    Arena machine_arena;

    Unrelated *unrelated; /* does all the work, if the machines are unrelated */
    Solver *inner;        /* for the restricted jobs alone; made when first needed */

    /* The problem at hand. */
    const SolveOptions *options;
    const Reservation *reservation;
    const Sample *sample;
    bool anywhere;     /* it has no arcs: the jobs may use every machine, but for `restricted` */
    int count;         /* entries */
    Sample restricted; /* those few, whose machines are in the reservation */
    const double *sizes;
    double total_size;
    double largest_size;
    int widest;
    int *first_arc; /* count + 1 places */
    int *arc_machine;
    bool has_incidence; /* the next three are made when first needed */
    int *first_incident;
    int *incident; /* arcs, by machine */
    int *arc_entry;
    bool has_order;
    SizedEntry *order; /* by decreasing size */
    SizedEntry *order_spare;
    SizedEntry *candidates; /* like `incident`, but each machine's largest first */

    /* A split of the jobs, and the machines' state in moving it. */
    double *flow; /* by arc */
    double *work;
    float *loads; /* roughly, over their mean; one more than the machines */
    Link *links;
    Bundles bundles;
    Core core;
    double *capacity;
    int *label;
    LowestArc *lowest; /* by entry, where jobs have many machines */
    int *cursor;
    int *queue;
    bool *queued;
    int link_count;
    int active_count;
    int *active;  /* the machines that may still be in the densest set */
    bool *inside; /* marks a set of machines */

    /* The assignment that is being changed. */
    int *placed; /* by entry */
    Shelves shelves;
    Strain *strains; /* by machine, and by the shelves' two other exits */
    double *wanted;  /* by machine, in branch and bound */
    int *parent_arc; /* by entry, in rounding */

    /* The answer. */
    Solution best;
    int *best_machines;
    int *densest;
    int *rounded;
    Piece *pieces;

    Sample magnified; /* of a sample whose sizes are too small to round well */

    int entry_room;
    int arc_room;
    Arena arena;
};

static inline double load_of(const Solver *solver, int machine)
{
    return solver->work[machine] * solver->paces[machine];
}

static inline double link_width(const Solver *solver, Link link)
{
    return least(solver->flow[link.from], solver->flow[link.to]);
}

/* From this width on a link can carry the errors of many machines. */
static inline double wide_width(const Solver *solver)
{
    return 0.4 * solver->total_size / solver->count / solver->widest;
}

static inline bool is_mixed(const Solver *solver)
{
    return solver->anywhere && solver->restricted.count > 0;
}

/* Whether the entry is one of the few that may not go anywhere. */
static inline bool is_restricted(const Solver *solver, int entry)
{
    return is_mixed(solver) &&
           solver->reservation->counts[solver->sample->jobs[entry]] < solver->machine_count;
}

/* Long loops then stop early. What they leave is safe to read, but means nothing. */
static inline bool is_cancelled(const Solver *solver)
{
    return task_cancelled(solver->options->task);
}

static inline bool is_proved(const Solver *solver)
{
    return solver->best.makespan <= solver->best.lower_bound * (1 + TOLERANCE);
}

/* True if the bound was raised. A simpler reason for the same bound is kept. */
static inline bool raise_bound(Solver *solver, double bound, BoundKind kind)
{
    if (!(bound > solver->best.lower_bound * (1 + TOLERANCE / 10)))
        return false;
    solver->best.lower_bound = bound;
    solver->best.bound = kind;
    return true;
}

/* problem.c */

/* With `listed`, jobs get their arcs even where nearly all may go anywhere. */
bool problem_open(Solver *solver, const Reservation *reservation, const Sample *sample, bool listed,
                  Error *error);

/* Lists the arcs on which a job alone takes at most `limit`; false if that leaves a job none. */
bool problem_list_arcs(Solver *solver, double limit);
void problem_need_incidence(Solver *solver);

/* From `work` to `loads`. */
void problem_note_loads(Solver *solver);

/* Sums `placed` into `work`, keeps it if it is the best so far, and returns its makespan. */
double problem_offer(Solver *solver);

/* order.c */
void order_jobs(SizedEntry *jobs, SizedEntry *spare, int count);
void problem_need_order(Solver *solver);

/* flow.c: moves `flow` until no active machine's work passes its capacity by more than `slack`
 * of it. If that cannot be done, returns false and leaves active only the machines that are
 * stuck: they are full, and hold no part of a job that has a machine elsewhere. It is true
 * after a cancel. */
bool flow_settle(Solver *solver, double slack);
void flow_activate_all(Solver *solver);

/* density.c */

typedef struct {
    double size; /* of the jobs whose arcs all end in the set */
    double speed;
    int jobs;
} Confined;

Confined density_confined(Solver *solver, const int *machines, int count);

/* Returns the density of the listed arcs, and leaves a split that reaches it in `flow`. Writes a
 * densest set to `set`, unless that is NULL, and its size to *set_count. */
double density_find(Solver *solver, int *set, int *set_count);

/* Puts the density and its set in the answer. */
void density_raise_bound(Solver *solver);

/* split.c: the whole of a solve for divisible jobs; and from `flow` to `pieces`. */
void split_solve(Solver *solver);
void split_keep_pieces(Solver *solver);

/* balance.c: a split in `flow` and `work`, and sweeps that even the loads out. */

/* Makes a split and a few sweeps. True if many loads are then near the top; it makes `more`. */
bool balance_start(Solver *solver, int more);
void balance_sweep(Solver *solver, int sweeps);

/* Quicker, but it may raise the top load by a float's error, and passes over a job that lies on a
 * machine which is lighter than its other by `margin` of the mean load. */
void balance_roughly(Solver *solver, int sweeps, double margin);

/* bundles.c, for problems that it suits. Packing fails if too many links in a row share machines.
 * It needs `loads` current and keeps them so; until unpacking, `flow` and `work` are not. */
bool bundles_suit(const Solver *solver);
void bundles_make_room(Bundles *bundles, int entries, Arena *arena);
bool bundles_pack(Solver *solver, double margin);
void bundles_sweep(const Solver *solver, double overshoot);
void bundles_unpack(Solver *solver);

/* core.c: finds the machines that can freely trade work with `root`. If they are many, describes
 * in `small` the problem in which they are one; it borrows the solver's working space. */
bool core_contract(Solver *solver, int root, Solver *small);

/* Takes over the smaller problem's split, and spreads the core's work so that no load in it
 * passes their mean by more than `slack` of it. False if the tree could not carry that much. */
bool core_expand(Solver *solver, const Solver *small, double slack);

/* bounds.c: each raises the best lower bound if it can. */
void bound_largest_job(Solver *solver);
void bound_crowding(Solver *solver);
void bound_whole_jobs(Solver *solver);
void bound_packing(Solver *solver); /* under `anywhere` */

/* The least makespan at which these machines hold `units` whole multiples of `grid`. */
double grid_makespan(const Solver *solver, const int *machines, int count, double grid,
                     double units);

/* rounding.c: from `flow` to `placed`. */
void round_to_largest_part(Solver *solver);
void round_forest(Solver *solver);

/* guarantee.c: bounds from barring jobs from their slow machines; the second also rounds, to
 * within twice the optimum. Both leave all arcs listed. */
void bound_few_fast(Solver *solver);
void round_within_twice(Solver *solver);

/* forcing.c: bounds from following forced moves. The first is false if that leads nowhere; else
 * the others may follow, to try the best makespan itself, and to bisect below it. */
bool forcing_start(Solver *solver);
void forcing_try_best(Solver *solver);
void forcing_bisect(Solver *solver);

/* equal.c: solves to optimality where all the sizes are equal. Needs an assignment. */
void solve_equal_sizes(Solver *solver);

/* shelves.c: shelves the jobs of `placed` that have an exit. */
void shelves_fill(Solver *solver);

/* improve.c: local search from the best assignment, for about this many steps. */
void improve(Solver *solver, int64_t steps, uint64_t round);

/* The capacities, as work, that an assignment must keep to in order to finish by `target`. */
void set_capacities(Solver *solver, double target);

/* branch.c: searches for a better assignment, and proves that there is none if it can. */
void branch_and_bound(Solver *solver, int64_t effort);

/* omniscient.c, for `anywhere`: the bounds with the density, and first assignments. These three
 * need the restricted jobs, if there are any, solved by `inner`. */
void omniscient_bound(Solver *solver);
void omniscient_start(Solver *solver);

/* Fills `pieces` with a split that reaches the density. */
void omniscient_split(Solver *solver);

#endif
