#include "base/statistics.h"

#include <math.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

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

bool estimate_is_constant(Estimate estimate)
{
    return estimate.count > 1 && !(estimate.high - estimate.low > 2e-9 * fabs(estimate.mean));
}

/* Of a - factor * b. Differences that are only rounding have no skew. */
static double residual_skew(const double *a, const double *b, double factor, int count, double mean)
{
    double size = 0;
    double squares = 0;
    double cubes = 0;
    for (int i = 0; i < count; i++) {
        double offset = a[i] - factor * b[i] - mean;
        size += a[i] * a[i];
        squares += offset * offset;
        cubes += offset * offset * offset;
    }
    return squares > 1e-18 * size ? cubes / squares / sqrt(squares) : 0;
}

double skew_of_mean(const double *values, int count)
{
    return residual_skew(values, values, 0, count, estimate_mean(values, count).mean);
}

/* The mean of a - factor * b. Past Cochran's limit of skew, the Cornish-Fisher term is added. */
static Estimate estimate_residual(const double *a, const double *b, double factor, int count)
{
    const double z = 1.96;
    const double most_skew = 0.2;
    Tally tally = {0};
    for (int i = 0; i < count; i++)
        tally_add(&tally, a[i] - factor * b[i]);
    Estimate estimate = tally_estimate(&tally);
    double skew = residual_skew(a, b, factor, count, tally.mean);
    if (fabs(skew) > most_skew)
        *(skew > 0 ? &estimate.high : &estimate.low) +=
            half_width(&tally) / z * skew * (2 * z * z + 1) / 6;
    return estimate;
}

Estimate estimate_difference(const double *a, const double *b, int count)
{
    return estimate_residual(a, b, 1, count);
}

Estimate estimate_ratio(const double *a, const double *b, int count)
{
    double above = estimate_mean(a, count).mean;
    double below = estimate_mean(b, count).mean;
    if (below == 0)
        return around(above == 0 ? 1 : INFINITY, 0, count);
    double ratio = above / below;
    Estimate residual = estimate_residual(a, b, ratio, count);
    double down = (residual.low - residual.mean) / below;
    double up = (residual.high - residual.mean) / below;
    return (Estimate){ratio, ratio + fmin(down, up), ratio + fmax(down, up), count};
}

/* The least r with P(binomial(count, chance) <= r) >= level. The normal law is as good for many. */
static int binomial_quantile(int count, double chance, double level)
{
    double spread = sqrt(count * chance * (1 - chance));
    if (spread > 20)
        return (int)lround(count * chance + gsl_cdf_ugaussian_Pinv(level) * spread);
    int rank = (int)fmax(0, count * chance - 10 * spread - 10);
    for (double sum = 0; rank < count; rank++) {
        sum += gsl_ran_binomial_pdf(rank, chance, count);
        if (sum >= level)
            break;
    }
    return rank;
}

Estimate estimate_quantile(const double *sorted, int count, double fraction)
{
    if (count < 2)
        return around(count ? sorted[0] : 0, 0, count);
    int rank = (int)fmin(fmax(ceil(fraction * count - 1e-9), 1), count);
    int low = binomial_quantile(count, fraction, 0.025);
    int high = binomial_quantile(count, fraction, 0.975) + 1;
    return (Estimate){sorted[rank - 1], low >= 1 ? sorted[low - 1] : -INFINITY,
                      high <= count ? sorted[high - 1] : INFINITY, count};
}
