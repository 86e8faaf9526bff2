/* The paper's three ratios between optima, each with the bounds between which it must lie. */
#ifndef SLBR_EXACT_GAPS_H
#define SLBR_EXACT_GAPS_H

#include <stdbool.h>

/* An optimum, or a ratio of two: what the best that were found give, and bounds on the truth.
 * `found` is NAN if nothing was, and `high` is INFINITY if nothing bounds it. */
typedef struct {
    double found;
    double low;
    double high;
} Bounded;

typedef struct {
    int k;
    Bounded price;                  /* OPT_k / OPT_m */
    Bounded adaptivity;             /* OPT_1 / OPT_AD */
    Bounded reserved_over_adaptive; /* OPT_k / OPT_AD */

    /* With slots or the even split no reservation need be omniscient. The price is then over the
     * omniscient makespan, which takes the place of OPT_m here but must not go by its name. */
    bool beyond_opt_m;
    bool k_lifted; /* only the slots limit a job's copies */
} Gaps;

typedef enum {
    WINNER_UNDECIDED, /* also where the two are known to be equal */
    WINNER_RESERVE,
    WINNER_ADAPT,
} Winner;

#define GAP_ROUNDING 1e-9 /* a ratio this near to 1 decides nothing */

static inline Bounded bounded_exactly(double value)
{
    return (Bounded){value, value, value};
}

/* From OPT_1, OPT_k, OPT_m and OPT_AD. It narrows the bounds by what always holds:
 * OPT_m <= OPT_k <= OPT_1 and OPT_m <= OPT_AD <= OPT_1. */
Gaps gaps_between(int k, Bounded one, Bounded reserved, Bounded omniscient, Bounded adaptive);

static inline const char *gaps_yardstick(const Gaps *gaps)
{
    return gaps->beyond_opt_m ? "omniscient" : "OPT_m";
}

/* Only where the bounds of OPT_k / OPT_AD decide it. */
Winner gaps_winner(const Gaps *gaps);

/* Whether OPT_k and OPT_AD are known to be equal. */
static inline bool gaps_are_tied(const Gaps *gaps)
{
    Bounded ratio = gaps->reserved_over_adaptive;
    return ratio.low >= 1 - GAP_ROUNDING && ratio.high <= 1 + GAP_ROUNDING;
}

/* By the best that were found. */
Winner gaps_leader(const Gaps *gaps);

#endif
