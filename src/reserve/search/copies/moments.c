#include "reserve/search/copies/moments.h"

#include <math.h>

#include "reserve/search/copies/batches.h"
#include "reserve/search/copies/clusters.h"

enum {
    MOST_PERIODS = 512,
    MOST_JOBS = 1024,
    IMAGINED = BATCH - 1,
};

/* A kind has few periods, so its estimates lean on steadier ones: the correlations on those of all
 * kinds and on none, and a variance on one in proportion to the mean, as a count's is. With this
 * many periods a kind's own correlations count for half. */
static const double HALF_TRUSTED = 40;
static const double UNCORRELATED = 0.23; /* of the rest */
static const double AS_A_COUNT = 0.45;   /* likewise */

/* The imagined kind's means are pulled toward their average. Its jobs rise together as they do
 * within the known kinds, only more, and also on their own. Variances are relative. */
static const double IMAGINED_WEIGHT = 0.05;
static const double PULL = 0.5;
static const double JOINT_VARIANCE = 0.5;
static const double OWN_VARIANCE = 0.15;

static const double TINY = 1e-12;

typedef struct {
    double members; /* as many periods of equal weight would tell as much */
    double weight;
    double *means; /* by job, as is the next */
    double *deviations;
} Kind;

typedef struct {
    Clusters clusters;
    Kind each[IMAGINED];
    double *scores; /* by job, then period: standardized within the kind, and weighted */
} Estimator;

static void weigh_kinds(Estimator *estimator)
{
    const Clusters *clusters = &estimator->clusters;
    double squares[IMAGINED] = {0};
    for (int period = 0; period < clusters->period_count; period++) {
        estimator->each[clusters->kind_of[period]].weight += clusters->weights[period];
        squares[clusters->kind_of[period]] += clusters->weights[period] * clusters->weights[period];
    }
    for (int i = 0; i < clusters->count; i++) {
        Kind *kind = &estimator->each[i];
        kind->weight = fmax(kind->weight, TINY);
        kind->members = kind->weight * kind->weight / fmax(squares[i], TINY * TINY);
    }
}

/* Correlations are taken between roots, which one burst sways less. */
static void describe_job(Estimator *estimator, int index, int job)
{
    const Clusters *clusters = &estimator->clusters;
    Kind *kind = &estimator->each[index];
    double root = 0;
    double mean = 0;
    double square = 0;
    for (int period = 0; period < clusters->period_count; period++) {
        double value = clusters_roots(clusters, period)[job];
        double weight =
            clusters->kind_of[period] == index ? clusters->weights[period] / kind->weight : 0;
        root += weight * value;
        mean += weight * value * value;
        square += weight * value * value * value * value;
    }
    kind->means[job] = mean;
    kind->deviations[job] = sqrt(fmax(square - mean * mean, 0));
    double scale = 1 / sqrt(fmax(mean - root * root, TINY));
    for (int period = 0; period < clusters->period_count; period++)
        if (clusters->kind_of[period] == index)
            estimator->scores[(size_t)job * clusters->period_count + period] =
                (clusters_roots(clusters, period)[job] - root) * scale *
                sqrt(clusters->weights[period]);
}

static double shrinkage_of(const Kind *kind)
{
    return HALF_TRUSTED / (HALF_TRUSTED + kind->members);
}

static void steady_deviations(Kind *kind, int jobs)
{
    double total = 0;
    for (int job = 0; job < jobs; job++)
        total += kind->deviations[job] * kind->deviations[job];
    double lean = AS_A_COUNT * shrinkage_of(kind);
    double unbiased = kind->members / fmax(kind->members - 1, 1);
    for (int job = 0; job < jobs; job++) {
        double own = kind->deviations[job] * kind->deviations[job];
        kind->deviations[job] =
            sqrt(unbiased * ((1 - lean) * own + lean * total * kind->means[job]));
    }
}

static double find_kurtosis(const Estimator *estimator, int jobs)
{
    const Clusters *clusters = &estimator->clusters;
    double sum = 0;
    for (int job = 0; job < jobs; job++) {
        for (int period = 0; period < clusters->period_count; period++) {
            double score = estimator->scores[(size_t)job * clusters->period_count + period];
            sum += estimator->each[clusters->kind_of[period]].means[job] * (score * score) *
                   (score * score) / fmax(clusters->weights[period], TINY);
        }
    }
    return sum;
}

static void set_means(Moments *moments, const Estimator *estimator)
{
    moments->weights[IMAGINED] = (float)IMAGINED_WEIGHT;
    for (int i = 0; i < estimator->clusters.count; i++)
        moments->weights[i] = (float)estimator->each[i].weight;
    for (int job = 0; job < moments->job_count; job++) {
        double mean = 0;
        for (int i = 0; i < estimator->clusters.count; i++) {
            const Kind *kind = &estimator->each[i];
            moments->means[job][i] = kind->means[job] > TINY ? (float)kind->means[job] : 0;
            mean += kind->weight * kind->means[job];
        }
        moments->means[job][IMAGINED] = (float)(PULL / moments->job_count + (1 - PULL) * mean);
    }
}

static void set_covariance(Moments *moments, const Estimator *estimator, int a, int b)
{
    const Clusters *clusters = &estimator->clusters;
    const double *first = estimator->scores + (size_t)a * clusters->period_count;
    const double *second = estimator->scores + (size_t)b * clusters->period_count;
    double sums[IMAGINED] = {0};
    double pooled = 0;
    for (int period = 0; period < clusters->period_count; period++) {
        sums[clusters->kind_of[period]] += first[period] * second[period];
        pooled += first[period] * second[period];
    }
    Lanes covariance = {0};
    for (int i = 0; i < clusters->count; i++) {
        const Kind *kind = &estimator->each[i];
        double shrinkage = shrinkage_of(kind);
        double correlation = a == b ? 1
                                    : (1 - shrinkage) * sums[i] / kind->weight +
                                          shrinkage * (1 - UNCORRELATED) * pooled;
        double value = correlation * kind->deviations[a] * kind->deviations[b];
        covariance[i] = fabs(value) > TINY * TINY ? (float)value : 0;
    }
    covariance[IMAGINED] =
        (float)((a == b ? JOINT_VARIANCE + OWN_VARIANCE : JOINT_VARIANCE * pooled) *
                sqrt((double)moments->means[a][IMAGINED] * moments->means[b][IMAGINED]) /
                moments->job_count);
    moments->covariances[(size_t)a * moments->job_count + b] = covariance;
    moments->covariances[(size_t)b * moments->job_count + a] = covariance;
}

static bool estimate(Moments *moments, Estimator *estimator, Arena *arena, Error *error)
{
    Clusters *clusters = &estimator->clusters;
    int jobs = moments->job_count;
    estimator->scores = ARENA_NEW(arena, double, (size_t)jobs * clusters->period_count);
    for (int i = 0; i < clusters->count; i++) {
        estimator->each[i].means = ARENA_NEW(arena, double, jobs);
        estimator->each[i].deviations = ARENA_NEW(arena, double, jobs);
    }
    if (!arena_ok(arena, error))
        return false;
    weigh_kinds(estimator);
    for (int i = 0; i < clusters->count; i++) {
        for (int job = 0; job < jobs; job++)
            describe_job(estimator, i, job);
        steady_deviations(&estimator->each[i], jobs);
    }
    moments->kurtosis = find_kurtosis(estimator, jobs);
    set_means(moments, estimator);
    for (int a = 0; a < jobs; a++)
        for (int b = 0; b <= a; b++)
            set_covariance(moments, estimator, a, b);
    return true;
}

bool moments_are_possible(const Instance *instance)
{
    return instance->scenario_count >= FEWEST_BLURRED && instance->jobs.count <= MOST_JOBS;
}

bool moments_init(Moments *moments, const Instance *instance, Arena *arena, Error *error)
{
    int jobs = instance->jobs.count;
    *moments = (Moments){.job_count = jobs};
    moments->means = lanes_new(arena, jobs);
    moments->covariances = lanes_new(arena, (size_t)jobs * jobs);
    Estimator estimator = {0};
    return arena_ok(arena, error) &&
           clusters_find(&estimator.clusters, instance, MOST_PERIODS, IMAGINED, arena, error) &&
           estimate(moments, &estimator, arena, error);
}
