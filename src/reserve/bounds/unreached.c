/* Of many like jobs only some turn up, and whatever the reservation, some machines are then reached
 * by none. The number of those has a mean of at least that under even degrees, and a variance of at
 * most k times its mean, so Cantelli's inequality says how often the rest must crowd. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "base/order.h"
#include "reserve/bounds/bounds.h"
#include "reserve/bounds/relax.h"

#define DEVIATIONS 9 /* of the number that turn up; the chance beyond is below the rounding */

typedef struct {
    int fewest;
    int most;
} Range;

static Range likely_counts(const JobBlock *block)
{
    double mean = block->count * block->law.positive;
    double reach = DEVIATIONS * (sqrt(mean * block->law.zero) + 2);
    return (Range){(int)fmax(1, mean - reach), (int)fmin(block->count, mean + reach)};
}

static double chance_of(const JobBlock *block, int count)
{
    return gsl_ran_binomial_pdf(count, block->law.positive, block->count);
}

/* That none of a machine's jobs is among those that turn up. */
static double chance_unreached(int jobs, int held, int present)
{
    return jobs - held < present
               ? 0
               : exp(gsl_sf_lnchoose(jobs - held, present) - gsl_sf_lnchoose(jobs, present));
}

/* The mean number of jobs on the fullest machine, or less. */
static double least_crowd(int jobs, int present, int machines, int k)
{
    double degree = (double)k * jobs / machines;
    double above = degree - floor(degree);
    double unreached = machines * (1 - 1e-6) *
                       ((1 - above) * chance_unreached(jobs, (int)degree, present) +
                        above * chance_unreached(jobs, (int)degree + 1, present));
    int crowd = (present - 1) / machines + 1;
    for (double sum = crowd;; crowd++) {
        int needed = (present - 1) / crowd + 1;
        double lacking = unreached - (machines - needed);
        if (!(lacking > 0) || needed == 1)
            return sum;
        sum += lacking * lacking / (k * unreached + lacking * lacking);
    }
}

bool bound_by_unreached_machines(const Instance *instance, int k, double *bound, Task *task,
                                 Error *error)
{
    const JobBlock *blocks[RISKY_BLOCKS];
    int machines = instance->machines.count;
    for (int i = relax_risky_blocks(instance, blocks) - 1; i >= 0; i--) {
        const Law *law = &blocks[i]->law;
        if (law->outcome_count < 2 || law->outcomes[0].value > 0)
            continue;
        Range range = likely_counts(blocks[i]);
        double crowd = 0;
        for (int count = range.fewest; count <= range.most; count++)
            crowd += chance_of(blocks[i], count) *
                     least_crowd(blocks[i]->count, count, machines, int_min(k, machines));
        *bound = fmax(*bound, crowd * law->outcomes[1].value / instance->fastest * (1 - 1e-6));
    }
    return task_continue(task, error);
}

double optimum_of_coins(const Instance *instance)
{
    const JobBlock *block = instance->blocks;
    if (instance->block_count != 1 || block->law.outcome_count != 2 ||
        block->law.outcomes[0].value > 0 || features_beyond(instance, 0))
        return NAN;
    Range range = likely_counts(block);
    double rounds = 0;
    for (int count = range.fewest; count <= range.most; count++)
        rounds += chance_of(block, count) * ceil((double)count / instance->machines.count);
    return rounds * block->law.highest / instance->fastest;
}
