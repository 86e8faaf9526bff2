/* What the steps of a solve on unrelated machines share. A load is a sum of times. */
#ifndef SLBR_ASSIGN_UNRELATED_WORKSPACE_H
#define SLBR_ASSIGN_UNRELATED_WORKSPACE_H

#include <math.h>

#include "assign/unrelated/unrelated.h"
#include "base/order.h"
#include "lp/lp.h"
#include "model/speeds.h"

/* Two loads this close count as equal. */
#define TOLERANCE 1e-9

enum {
    NOWHERE = -1,
    MOST_TABLED = 1 << 16, /* entries times machines */
};

/* An entry of the sample. */
typedef struct {
    SpeedRow speeds;
    const int *machines; /* that it may use; NULL for all */
    int choices;
    int machine; /* in the assignment that is being changed */
    double time; /* there */
    int next;    /* the local search keeps each machine's entries in a ring */
    int previous;
    int lp_row; /* 0 while it has none */
} Item;

typedef struct {
    double load;
    double price;   /* of a unit of its time; they add up to 1 */
    double penalty; /* of a unit beyond the local search's target */
    int first;      /* entry of its ring, or NOWHERE */
    int crowded_at; /* its place among those that pass the target, or NOWHERE */
    int pool;       /* machines that no job tells apart are one row of the linear program */
} Host;

/* A decision of branch and bound. */
typedef struct {
    int entry;
    double load_before;
} Branching;

struct Unrelated {
    const Instance *instance;
    const Reservation *reservation;
    const Sample *sample;
    const SolveOptions *options;
    int count;
    int machine_count;
    Item *items;
    Host *hosts;
    double *table; /* of times by entry and machine, where `is_tabled` */
    bool is_tabled;

    int pool_count;
    int *pool_first; /* pool_count + 1 machines */
    Lp lp;
    Piece *columns; /* of the program, but for the makespan's: `machine` is a pool */
    size_t column_room;

    int *order;
    Keyed *keys;
    int *crowded;
    int crowded_count;
    Branching *path;

    Solution best; /* with the next four for its arrays */
    int *machines;
    int *rounded;
    double *weights;
    Piece *pieces;
    size_t piece_room;
};

static inline int choice_at(const Item *item, int place)
{
    return item->machines ? item->machines[place] : place;
}

static inline double untabled_time(const Unrelated *solver, int entry, int machine)
{
    return solver->sample->sizes[entry] /
           speed_in_row(&solver->items[entry].speeds, machine, solver->instance->speeds[machine]);
}

/* On one of the entry's machines. */
static inline double time_on(const Unrelated *solver, int entry, int machine)
{
    return solver->is_tabled ? solver->table[entry * solver->machine_count + machine]
                             : untabled_time(solver, entry, machine);
}

/* On any machine: infinite unless it is one of the entry's. */
static inline double time_if_reserved(const Unrelated *solver, int entry, int machine)
{
    return solver->is_tabled ||
                   reservation_allows(solver->reservation, solver->sample->jobs[entry], machine)
               ? time_on(solver, entry, machine)
               : INFINITY;
}

static inline bool is_settled(const Unrelated *solver)
{
    return solver->best.makespan <= solver->best.lower_bound * (1 + TOLERANCE) ||
           task_cancelled(solver->options->task);
}

/* A simpler reason for the same bound is kept. */
static inline void prove(Unrelated *solver, double bound, BoundKind kind)
{
    if (bound > solver->best.lower_bound * (1 + TOLERANCE / 10)) {
        solver->best.lower_bound = bound;
        solver->best.bound = kind;
    }
}

/* assignment.c */

/* Sets the items' times and the loads from the items' machines, and keeps the assignment if it is
 * the best so far. */
void assignment_offer(Unrelated *solver);
void assignment_take(Unrelated *solver, const int *machines);

/* A first one, longest job first. Also proves that the longest job takes its time. */
void assignment_start(Unrelated *solver);

/* From the best one, for about this many steps. */
void assignment_improve(Unrelated *solver, int64_t steps, uint64_t round);

/* prices.c: solves the fractional problem, starting from the best assignment. Sets the prices, the
 * density, the pieces and `rounded`. */
bool prices_find(Unrelated *solver, Error *error);

/* branch.c: looks for a better assignment, and proves that there is none if it can. */
void branch_by_prices(Unrelated *solver, int64_t looks);

#endif
