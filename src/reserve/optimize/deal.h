/* Layouts that are built rather than searched for: a rule picks each slot's tier, and the
 * machines of each tier are dealt out evenly, riskiest jobs first, avoiding repeated pairs. */
#ifndef SLBR_RESERVE_OPTIMIZE_DEAL_H
#define SLBR_RESERVE_OPTIMIZE_DEAL_H

#include "reserve/optimize/crowding.h"

/* The machines lie along a line from 0, the fastest, to 1, each as long as its speed. A job's
 * `rank` is the share of the work that riskier jobs bring; `spread` is uniform on 0 to 1. */
typedef struct {
    const char *name;
    double (*place)(double rank, double spread, int slot, int width);
    bool equal_tiers; /* every tier is as long as any other, instead */
} DealRule;

/* NULL past the last. The first rule spreads every job in proportion to speed. */
const DealRule *deal_rule_at(int index);

typedef struct {
    const Problem *problem;
    Crowding crowding;
    struct Waiting *heap; /* by machine; a heap for each tier */
    int *tiers;           /* by slot of one job */
    Random random;
} Dealer;

/* Check the arena afterwards. */
void dealer_init(Dealer *dealer, const Problem *problem, Arena *arena);

/* Each of these is O(slots * log machines). */

/* Fills the empty slots of these jobs, and spreads them evenly whatever other jobs have. */
void deal_fill(Dealer *dealer, const DealRule *rule, Range jobs, int *layout, Random random);

/* Keeps the tier of every slot of a full layout, and deals the machines anew. */
void deal_again(Dealer *dealer, int *layout, Random random);

#endif
