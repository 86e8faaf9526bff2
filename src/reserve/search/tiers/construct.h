/* Layouts that are built rather than searched for: a rule picks each slot's tier, and the
 * machines of each tier are given out evenly, riskiest jobs first, avoiding repeated pairs. */
#ifndef SLBR_RESERVE_SEARCH_TIERS_CONSTRUCT_H
#define SLBR_RESERVE_SEARCH_TIERS_CONSTRUCT_H

#include "base/order.h"
#include "reserve/search/tiers/crowding.h"

typedef enum {
    RULE_EVEN, /* spreads every job in proportion to speed */
    RULE_BANDS,
    RULE_BANDS_BY_RISK,
    RULE_RISK_THEN_ANY,
    RULE_RISK_THEN_FASTER,
    RULE_RISK_THEN_FASTEST,
    RULE_EQUAL_TIERS,
    RULE_COUNT,
} BuildRule;

typedef struct {
    const Problem *problem;
    Crowding crowding;
    Keyed *heap; /* by machine; a heap for each tier */
    int *tiers;  /* by slot of one job */
    Random random;
} Builder;

/* Check the arena afterwards. */
void builder_init(Builder *builder, const Problem *problem, Arena *arena);

/* Each of these is O(slots * log machines). */

/* Fills the empty slots of these jobs, and spreads them evenly whatever other jobs have. */
void construct_fill(Builder *builder, BuildRule rule, Range jobs, int *layout, Random random);

/* Keeps the tier of every slot of a full layout, and gives out the machines anew. */
void construct_again(Builder *builder, int *layout, Random random);

#endif
