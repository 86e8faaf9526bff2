#include <gsl/gsl_randist.h>
#include <math.h>

#include "reserve/bounds/relax.h"

enum {
    SIZES = 16, /* that are tried for each law */
};

/* E[min(most, each * X)] for a binomial X, less the terms that are too rare to matter. */
static double capped_binomial_mean(int trials, double chance, double each, double most)
{
    if (chance >= 1)
        return fmin(most, each * trials);
    double reach = 8 * sqrt(trials * chance * (1 - chance)) + 16;
    int first = (int)fmax(1, trials * chance - reach);
    int last = (int)fmin(trials, trials * chance + reach);
    double mass = gsl_ran_binomial_pdf(first, chance, trials);
    double mean = 0;
    for (int count = first; count <= last; count++) {
        mean += mass * fmin(most, each * count);
        mass *= chance / (1 - chance) * (trials - count) / (count + 1);
    }
    return mean;
}

/* The largest outcomes, or else ever rarer quantiles. */
static double size_to_try(const Law *law, int index)
{
    if (!law->curve && law->outcome_count <= SIZES)
        return index < law->outcome_count ? law->outcomes[index].value : 0;
    return law_quantile(law, 1 - pow(0.5, index + 1));
}

/* Of `jobs` that lack the class, a binomial number have at least this size. Either one of those
 * goes to a slower class, or the faster classes hold them all. */
static double cost_without(const Speeds *speeds, int lacked, int jobs, double size, double chance)
{
    double faster_power = 0;
    for (int i = 0; i < lacked; i++)
        faster_power += speeds->classes[i].speed * (double)speeds->classes[i].count;
    double on_slower =
        lacked + 1 < speeds->count ? size / speeds->classes[lacked + 1].speed : INFINITY;
    return capped_binomial_mean(jobs, chance, lacked > 0 ? size / faster_power : INFINITY,
                                on_slower);
}

/* Every job lacks all classes but k, so some class is lacked by its share of the jobs. */
static double bound_of_block(const JobBlock *block, const Speeds *speeds, int k)
{
    int jobs = (int)(((int64_t)block->count * (speeds->count - k) - 1) / speeds->count + 1);
    double costs[MOST_SPEEDS] = {0};
    for (int i = 0; i < SIZES; i++) {
        double size = size_to_try(&block->law, i);
        double chance = law_survival(&block->law, size);
        for (int lacked = 0; size > 0 && chance > 0 && lacked < speeds->count; lacked++)
            costs[lacked] = fmax(costs[lacked], cost_without(speeds, lacked, jobs, size, chance));
    }
    double bound = INFINITY;
    for (int lacked = 0; lacked < speeds->count; lacked++)
        bound = fmin(bound, costs[lacked]);
    return bound;
}

bool bound_by_missing_speed(const Instance *instance, int k, double *bound, Task *task,
                            Error *error)
{
    (void)task;
    const JobBlock *blocks[RISKY_BLOCKS];
    Speeds speeds;
    if (instance_has_equal_speeds(instance))
        return true;
    if (!relax_speeds(&speeds, instance, MOST_SPEEDS, error))
        return false;
    for (int i = 0, count = relax_risky_blocks(instance, blocks); k < speeds.count && i < count;
         i++)
        *bound = fmax(*bound, bound_of_block(blocks[i], &speeds, k) * (1 - BOUND_ROUNDING));
    return true;
}
