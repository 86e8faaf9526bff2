#include "exact/gaps.h"

#include <math.h>

/* 0 over 0 is 1: where there is no work, nothing is worse than anything else. */
static double over(double above, double below)
{
    return above == 0 && below == 0 ? 1 : above / below;
}

static Bounded bounded_over(Bounded above, Bounded below)
{
    return (Bounded){over(above.found, below.found), over(above.low, below.high),
                     over(above.high, below.low)};
}

static Bounded within(Bounded value, double low, double high)
{
    return (Bounded){value.found, fmax(value.low, low), fmin(value.high, high)};
}

Gaps gaps_between(int k, Bounded one, Bounded reserved, Bounded omniscient, Bounded adaptive)
{
    reserved = within(reserved, omniscient.low, one.high);
    adaptive = within(adaptive, omniscient.low, one.high);
    one = within(one, fmax(reserved.low, adaptive.low), INFINITY);
    omniscient = within(omniscient, 0, fmin(reserved.high, adaptive.high));
    return (Gaps){k, .price = within(bounded_over(reserved, omniscient), 1, INFINITY),
                  .adaptivity = within(bounded_over(one, adaptive), 1, INFINITY),
                  .reserved_over_adaptive =
                      within(bounded_over(reserved, adaptive), k == 1, INFINITY)};
}

static Winner winner_between(double low, double high)
{
    if (high < 1 - GAP_ROUNDING)
        return WINNER_RESERVE;
    return low > 1 + GAP_ROUNDING ? WINNER_ADAPT : WINNER_UNDECIDED;
}

Winner gaps_winner(const Gaps *gaps)
{
    return winner_between(gaps->reserved_over_adaptive.low, gaps->reserved_over_adaptive.high);
}

Winner gaps_leader(const Gaps *gaps)
{
    Bounded contest = gaps->reserved_over_adaptive;
    /* A ratio that is written as 1.00 is no lead, unless it is exact. */
    double level = contest.high > contest.low ? 0.005 : 0;
    return winner_between(contest.found - level, contest.found + level);
}
