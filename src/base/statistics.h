/* Estimates from independent samples, with 95% intervals. */
#ifndef SLBR_BASE_STATISTICS_H
#define SLBR_BASE_STATISTICS_H

#include <stdbool.h>

#include "base/order.h"

/* With fewer than two samples there is no interval, and `low` and `high` equal `mean`. */
typedef struct {
    double mean;
    double low;
    double high;
    int count;
} Estimate;

static inline Estimate estimate_exactly(double value)
{
    return (Estimate){value, value, value, 1};
}

/* A running mean and spread (Welford). A zeroed Tally is empty. */
typedef struct {
    int count;
    double mean;
    double squares;
} Tally;

void tally_add(Tally *tally, double value);

/* Student's t interval. */
Estimate tally_estimate(const Tally *tally);
Estimate estimate_mean(const double *values, int count);

/* Whether there were several samples, all with one value but for rounding. */
bool estimate_is_constant(Estimate estimate);

/* The skewness of the values' mean. Where r values stand out alike, it is 1 / sqrt(r). */
double skew_of_mean(const double *values, int count);

/* For paired samples: mean(a) - mean(b), and mean(a) / mean(b) by the delta method. Where a few
 * pairs carry the spread, the interval is longer on their side. */
Estimate estimate_difference(const double *a, const double *b, int count);
Estimate estimate_ratio(const double *a, const double *b, int count);

/* The nearest-rank quantile of ascending values, with an interval from order statistics. An end
 * for which the values are too few is infinite. */
Estimate estimate_quantile(const double *sorted, int count, double fraction);

#endif
