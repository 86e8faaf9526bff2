#include "base/statistics.h"

#include <math.h>
#include <stdlib.h>

#include <gsl/gsl_cdf.h>

void tally_add(Tally *tally, double value)
{
    double step = value - tally->mean;
    tally->count++;
    tally->mean += step / tally->count;
    tally->squares += step * (value - tally->mean);
}

static double half_width(const Tally *tally)
{
    if (tally->count < 2)
        return 0;
    double freedom = tally->count - 1;
    return gsl_cdf_tdist_Pinv(0.975, freedom) * sqrt(tally->squares / freedom / tally->count);
}

static Estimate around(double mean, double margin, int count)
{
    return (Estimate){mean, mean - margin, mean + margin, count};
}

Estimate tally_estimate(const Tally *tally)
{
    return around(tally->mean, half_width(tally), tally->count);
}

Estimate estimate_mean(const double *values, int count)
{
    Tally tally = {0};
    for (int i = 0; i < count; i++)
        tally_add(&tally, values[i]);
    return tally_estimate(&tally);
}

static Tally tally_residuals(const double *a, const double *b, double factor, int count)
{
    Tally tally = {0};
    for (int i = 0; i < count; i++)
        tally_add(&tally, a[i] - factor * b[i]);
    return tally;
}

Estimate estimate_difference(const double *a, const double *b, int count)
{
    Tally tally = tally_residuals(a, b, 1, count);
    return tally_estimate(&tally);
}

Estimate estimate_ratio(const double *a, const double *b, int count)
{
    double above = estimate_mean(a, count).mean;
    double below = estimate_mean(b, count).mean;
    if (below == 0)
        return around(above == 0 ? 1 : INFINITY, 0, count);
    Tally tally = tally_residuals(a, b, above / below, count);
    return around(above / below, half_width(&tally) / fabs(below), count);
}

static double at_rank(const double *sorted, int count, double rank)
{
    return sorted[(int)fmin(fmax(rank, 1), count) - 1];
}

Estimate estimate_quantile(const double *sorted, int count, double fraction)
{
    if (count == 0)
        return (Estimate){0};
    double rank = fraction * count;
    double spread = 1.96 * sqrt(rank * (1 - fraction));
    return (Estimate){at_rank(sorted, count, ceil(rank - 1e-9)),
                      at_rank(sorted, count, floor(rank - spread)),
                      at_rank(sorted, count, ceil(rank + spread) + 1), count};
}

static int compare_doubles(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

void sort_ascending(double *values, int count)
{
    if (count > 1)
        qsort(values, count, sizeof *values, compare_doubles);
}
