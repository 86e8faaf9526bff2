/* Changes worth trying: from machines that are often in the densest set to machines that seldom
 * are, for one job or for a group of like jobs. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_CHANGES_H
#define SLBR_RESERVE_SEARCH_TIERS_CHANGES_H

#include "reserve/search/tiers/construct.h"

enum {
    CHANGE_KINDS = 6,
};

/* One thread's working space. */
typedef struct {
    const Problem *problem;
    const double *prices; /* by machine: what a unit of work there adds to the cost */
    Builder builder;
    int *members; /* slots, as places in the layout */
    int *layout;
    Random random;
    double work;
} Changer;

/* Check the arena afterwards. */
void changer_init(Changer *changer, const Problem *problem, const double *prices, Arena *arena);

/* False for a kind of change that can do nothing here. */
bool change_applies(const Problem *problem, int kind);

/* Changes a full layout, or now and then fails to. Returns about the nanoseconds that it took. */
double change_make(Changer *changer, int kind, int *layout, Random random);

/* Gives a few jobs machines at random, to leave a local optimum. */
void change_shake(Changer *changer, int *layout, Random random);

#endif
