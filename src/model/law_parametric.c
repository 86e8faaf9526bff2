/* Laws with infinitely many outcomes, and their closed forms. */
#include <math.h>
#include <pthread.h>

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_log.h>

#include "model/law_kind.h"

/* The series of GSL's incomplete gamma function stop short from a few times this shape. */
#define LARGE_SHAPE 2e4

static void silence_gsl(void)
{
    gsl_set_error_handler_off();
}

/* Temme's expansion (DLMF 8.12) of the upper tail for a `side` of 1, and of the lower for -1. With
 * a large shape a tail underflows before eta leaves the range of these series. */
static double large_gamma_tail(double shape, double x, int side)
{
    double offset = (x - shape) / shape;
    if (fabs(offset) > 0.5)
        return side * offset < 0;
    double eta = copysign(sqrt(-2 * gsl_sf_log_1plusx_mx(offset)), offset);
    double first =
        -1.0 / 3 + eta * (1.0 / 12 + eta * (-2.0 / 135 + eta * (1.0 / 864 + eta / 2835)));
    double second = -1.0 / 540 + eta * (-1.0 / 288 + eta / 378);
    double rest = exp(-shape * eta * eta / 2) / sqrt(2 * M_PI * shape) * (first + second / shape);
    return fmax(0, erfc(side * eta * sqrt(shape / 2)) / 2 + side * rest);
}

/* P(gamma(shape, 1) >= x). GSL's default on an underflow is to abort. */
static double gamma_above(double shape, double x)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, silence_gsl);
    if (shape >= LARGE_SHAPE)
        return large_gamma_tail(shape, x, 1);
    double above = isinf(x) ? 0 : gsl_cdf_gamma_Q(x, shape, 1);
    return isnan(above) ? x < shape : above;
}

/* Subtracting from 1 would lose the small probabilities. */
static double gamma_below(double shape, double x)
{
    double above = gamma_above(shape, x);
    if (above < 0.5)
        return 1 - above;
    return shape >= LARGE_SHAPE ? large_gamma_tail(shape, x, -1) : gsl_cdf_gamma_P(x, shape, 1);
}

/* uniform(low, high) */

static const char *uniform_complaint(const double *p)
{
    if (p[0] < 0)
        return "a size cannot be negative";
    return p[0] <= p[1] ? NULL : "low must not be above high";
}

static void uniform_describe(const double *p, Law *law)
{
    law->mean = (p[0] + p[1]) / 2;
    law->variance = spread_product(p[1] - p[0], p[1] - p[0]) / 12;
    law->highest = p[1];
}

static double uniform_survival(const double *p, double x)
{
    return x <= p[0] ? 1 : x < p[1] ? (p[1] - x) / (p[1] - p[0]) : 0;
}

static double uniform_tail(const double *p, double x)
{
    return uniform_survival(p, x) * ((x > p[0] ? x : p[0]) + p[1]) / 2;
}

static double uniform_draw(const double *p, Random *random)
{
    return p[0] + (p[1] - p[0]) * random_unit(random);
}

const LawCurve curve_uniform = {uniform_complaint, uniform_describe, uniform_survival,
                                uniform_tail,      uniform_draw,     NULL};

/* exponential(mean) */

static const char *exponential_complaint(const double *p)
{
    return p[0] > 0 ? NULL : "the mean must be above 0";
}

static void exponential_describe(const double *p, Law *law)
{
    law->mean = p[0];
    law->variance = spread_product(p[0], p[0]);
}

static double exponential_survival(const double *p, double x)
{
    return exp(-x / p[0]);
}

static double exponential_tail(const double *p, double x)
{
    return (x + p[0]) * exp(-x / p[0]);
}

static double exponential_draw(const double *p, Random *random)
{
    return p[0] * random_exponential(random);
}

const LawCurve curve_exponential = {exponential_complaint, exponential_describe,
                                    exponential_survival,  exponential_tail,
                                    exponential_draw,      NULL};

/* lognormal(mu, sigma) */

static const char *lognormal_complaint(const double *p)
{
    return p[1] >= 0 ? NULL : "sigma cannot be negative";
}

static void lognormal_describe(const double *p, Law *law)
{
    law->mean = exp(p[0] + p[1] * p[1] / 2);
    law->variance = law->mean > 0
                        ? spread_product(spread_product(law->mean, law->mean), expm1(p[1] * p[1]))
                        : 0;
}

static double lognormal_survival(const double *p, double x)
{
    return gsl_cdf_ugaussian_Q((log(x) - p[0]) / p[1]);
}

static double lognormal_tail(const double *p, double x)
{
    return exp(p[0] + p[1] * p[1] / 2) * gsl_cdf_ugaussian_Q((log(x) - p[0]) / p[1] - p[1]);
}

static double lognormal_draw(const double *p, Random *random)
{
    return exp(p[0] + p[1] * random_normal(random));
}

const LawCurve curve_lognormal = {lognormal_complaint, lognormal_describe, lognormal_survival,
                                  lognormal_tail,      lognormal_draw,     NULL};

/* pareto(minimum, alpha) */

static const char *pareto_complaint(const double *p)
{
    if (p[0] <= 0)
        return "the minimum must be above 0";
    return p[1] > 1 ? NULL : "alpha must be above 1, or the mean is infinite";
}

static void pareto_describe(const double *p, Law *law)
{
    law->mean = p[0] * (p[1] / (p[1] - 1));
    law->variance =
        p[1] > 2 ? spread_product(law->mean, law->mean) / (p[1] * (p[1] - 2)) : INFINITY;
}

static double pareto_survival(const double *p, double x)
{
    return x <= p[0] ? 1 : pow(p[0] / x, p[1]);
}

static double pareto_tail(const double *p, double x)
{
    return p[0] * (p[1] / (p[1] - 1)) * (x <= p[0] ? 1 : pow(p[0] / x, p[1] - 1));
}

static double pareto_draw(const double *p, Random *random)
{
    return p[0] * pow(random_unit(random), -1 / p[1]);
}

const LawCurve curve_pareto = {pareto_complaint, pareto_describe, pareto_survival,
                               pareto_tail,      pareto_draw,     NULL};

/* gamma(shape, scale) */

static const char *gamma_complaint(const double *p)
{
    if (p[0] > 1e9)
        return "the shape must be at most 1e9";
    return p[0] > 0 && p[1] > 0 ? NULL : "the shape and the scale must be above 0";
}

static void gamma_describe(const double *p, Law *law)
{
    law->mean = p[0] * p[1];
    law->variance = spread_product(law->mean, p[1]);
}

static double gamma_survival(const double *p, double x)
{
    return gamma_above(p[0], x / p[1]);
}

static double gamma_tail(const double *p, double x)
{
    return p[0] * p[1] * gamma_above(p[0] + 1, x / p[1]);
}

static double gamma_draw(const double *p, Random *random)
{
    return p[1] * random_gamma(random, p[0]);
}

const LawCurve curve_gamma = {gamma_complaint, gamma_describe, gamma_survival,
                              gamma_tail,      gamma_draw,     NULL};

/* poisson(mean) */

static const char *poisson_complaint(const double *p)
{
    return p[0] >= 0 && p[0] <= 1e9 ? NULL : "the mean must be from 0 to 1e9";
}

static void poisson_describe(const double *p, Law *law)
{
    law->mean = p[0];
    law->variance = p[0];
    law->zero = exp(-p[0]);
    law->positive = -expm1(-p[0]);
}

static double poisson_at_least(double mean, double count)
{
    if (count < 1)
        return 1;
    if (count > 1000 + 10 * mean)
        return 0;
    return gamma_below(count, mean);
}

static double poisson_survival(const double *p, double x)
{
    return poisson_at_least(p[0], ceil(x));
}

static double poisson_tail(const double *p, double x)
{
    return p[0] * poisson_at_least(p[0], ceil(x) - 1);
}

static double poisson_draw(const double *p, Random *random)
{
    return random_poisson(random, p[0]);
}

/* Draw the time of the first arrival, given that there is one; the later ones are Poisson. */
static double poisson_draw_positive(const double *p, Random *random)
{
    double first = -log1p(random_unit(random) * expm1(-p[0]));
    return 1 + random_poisson(random, fmax(0, p[0] - first));
}

const LawCurve curve_poisson = {poisson_complaint, poisson_describe, poisson_survival,
                                poisson_tail,      poisson_draw,     poisson_draw_positive};
