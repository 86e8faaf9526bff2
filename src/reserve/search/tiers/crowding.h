/* How much a layout has put on each machine and on each pair of machines. A good layout loads
 * machines in proportion to their speed, and repeats no pair while another is free: jobs that
 * share both machines can only trade places with each other. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_CROWDING_H
#define SLBR_RESERVE_SEARCH_TIERS_CROWDING_H

#include "reserve/search/tiers/problem.h"

typedef struct {
    const Problem *problem;
    double *burdens; /* by machine */
    float *pairs;    /* hashed, if there are many; a collision only blurs a preference */
    size_t pair_count;
    bool hashed;
} Crowding;

/* Check the arena afterwards. */
void crowding_init(Crowding *crowding, const Problem *problem, Arena *arena);
void crowding_clear(Crowding *crowding);

/* Counts a job's slots, but for the empty ones; a negative weight takes them off. O(width). */
void crowding_add(Crowding *crowding, const int *slots, double weight);

/* The same for one slot: its machine, and its pairs with the job's other machines. O(1). */
void crowding_add_slot(Crowding *crowding, const int *slots, int slot, double weight);

/* Starts to fetch what crowding_price() will read, which in a large table is far away. */
void crowding_expect(const Crowding *crowding, const int *slots, int slot, int machine);

/* How crowded `machine` is for this slot of a job that would add `weight` to it. O(1). */
double crowding_price(const Crowding *crowding, const int *slots, int slot, int machine,
                      double weight);

#endif
