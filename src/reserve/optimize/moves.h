/* Changes worth trying: from machines that are often in the densest set to machines that seldom
 * are, for one job or for a group of like jobs. */
#ifndef SLBR_RESERVE_OPTIMIZE_MOVES_H
#define SLBR_RESERVE_OPTIMIZE_MOVES_H

#include "reserve/optimize/deal.h"

enum {
    MOVE_KINDS = 6,
};

/* One thread's working space. */
typedef struct {
    const Problem *problem;
    const double *prices; /* by machine: what a unit of work there adds to the cost */
    Dealer dealer;
    int *members; /* slots, as places in the layout */
    int *layout;
    Random random;
    double work;
} Mover;

/* Check the arena afterwards. */
void mover_init(Mover *mover, const Problem *problem, const double *prices, Arena *arena);

/* False for a kind of move that can do nothing here. */
bool move_applies(const Problem *problem, int kind);

/* Changes a full layout, or now and then fails to. Returns about the nanoseconds that it took. */
double move_make(Mover *mover, int kind, int *layout, Random random);

/* Gives a few jobs machines at random, to leave a local optimum. */
void move_shake(Mover *mover, int *layout, Random random);

#endif
