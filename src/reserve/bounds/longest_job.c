/* The makespan is at least each "term": the mean load of each speed's machines, and the longest
 * time of a single job. So it is at least any weighted mean of them, and the least that a policy
 * can expect of that mean is a dynamic programme on the jobs left and the longest time so far.
 * An LP over the policies met so far proposes the next weights; any weights give a bound. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/statistics.h"
#include "lp/lp.h"
#include "reserve/bounds/relax.h"

#define NEAR_ENOUGH 1.001

enum {
    CLASSES = 8,
    LEVELS = 64,
    MOST_STEPS = 1 << 18, /* jobs times levels times classes */
    MOST_ROUNDS = 40,
};

/* It follows some jobs of one block. The rest count only towards the mean loads. */
typedef struct {
    int classes;
    int jobs;
    double mean; /* of one of them */
    double rest; /* the other jobs' total mean */
    double unit; /* of time in the LP */
    double power[CLASSES];

    /* Times are rounded down to these, which ascend from 0. */
    int levels;
    double times[LEVELS];
    double reaches[CLASSES][LEVELS + 1]; /* the chance that a job takes at least that long */

    unsigned char *choices; /* by job and level: the best class */
} Programme;

/* One for each class, and then one for the longest time. */
typedef struct {
    double of[CLASSES + 1];
} Terms;

static void choose_times(Programme *programme, const JobBlock *block, const Speeds *speeds)
{
    const Law *law = &block->law;
    programme->levels = 1;
    if (!law->curve && law->outcome_count < LEVELS / speeds->count) {
        for (int i = 0; i < speeds->count; i++)
            for (int j = 0; j < law->outcome_count; j++)
                programme->times[programme->levels++] =
                    law->outcomes[j].value / speeds->classes[i].speed;
        sort_ascending(programme->times, programme->levels);
        return;
    }
    double usual = fmax(law->mean, law_quantile(law, 1 - 0.5 / block->count));
    double rare = fmax(usual, law_quantile(law, 1 - 0.01 / block->count));
    double low = usual / 3 / speeds->classes[0].speed;
    double high = rare / speeds->classes[speeds->count - 1].speed;
    for (int i = 0; programme->levels < LEVELS; i++)
        programme->times[programme->levels++] = low * pow(high / low, i / (LEVELS - 2.0));
}

static void describe(Programme *programme, const Instance *instance, const JobBlock *block,
                     const Speeds *speeds)
{
    *programme = (Programme){.classes = speeds->count, .mean = block->law.mean};
    choose_times(programme, block, speeds);
    int most_jobs = MOST_STEPS / programme->levels / programme->classes;
    programme->jobs = block->count < most_jobs ? block->count : most_jobs;
    programme->rest = fmax(0, instance->total_mean - programme->jobs * programme->mean);
    programme->unit = instance->total_mean / instance->total_speed;
    for (int i = 0; i < speeds->count; i++) {
        double speed = speeds->classes[i].speed;
        programme->power[i] = speed * (double)speeds->classes[i].count;
        programme->reaches[i][0] = 1;
        for (int level = 1; level < programme->levels; level++)
            programme->reaches[i][level] =
                law_survival(&block->law, programme->times[level] * speed * (1 - 1e-13));
    }
}

static int cheapest_class(const Programme *programme, const Terms *weights)
{
    int best = 0;
    for (int i = 1; i < programme->classes; i++)
        if (weights->of[i] / programme->power[i] < weights->of[best] / programme->power[best])
            best = i;
    return best;
}

/* Fills in the choices, and returns the least expected weighted mean. */
static double minimise(Programme *programme, const Terms *weights)
{
    int levels = programme->levels;
    double later[LEVELS] = {0};
    double now[LEVELS] = {0};
    for (int level = 0; level < levels; level++)
        later[level] = weights->of[programme->classes] * programme->times[level];
    for (int job = programme->jobs - 1; job >= 0; job--) {
        for (int i = 0; i < programme->classes; i++) {
            const double *reaches = programme->reaches[i];
            double added = weights->of[i] * programme->mean / programme->power[i];
            for (int level = levels - 1; level >= 0; level--) {
                double cost = added + (1 - reaches[level + 1]) * later[level];
                if (i == 0 || cost < now[level]) {
                    now[level] = cost;
                    programme->choices[job * levels + level] = (unsigned char)i;
                }
                added += (reaches[level] - reaches[level + 1]) * later[level];
            }
        }
        memcpy(later, now, sizeof later);
    }
    int cheapest = cheapest_class(programme, weights);
    return later[0] + programme->rest * weights->of[cheapest] / programme->power[cheapest];
}

/* The terms that those choices can expect. */
static Terms follow(const Programme *programme, const Terms *weights)
{
    Terms terms = {{0}};
    double chances[LEVELS] = {1};
    for (int job = 0; job < programme->jobs; job++) {
        double below[CLASSES] = {0}; /* the chance of a lower level, and of this choice there */
        for (int level = 0; level < programme->levels; level++) {
            int choice = programme->choices[job * programme->levels + level];
            double chance = chances[level];
            chances[level] *= 1 - programme->reaches[choice][level + 1];
            for (int i = 0; i < programme->classes; i++)
                chances[level] +=
                    below[i] * (programme->reaches[i][level] - programme->reaches[i][level + 1]);
            below[choice] += chance;
        }
        for (int i = 0; i < programme->classes; i++)
            terms.of[i] += below[i] * programme->mean / programme->power[i];
    }
    for (int level = 0; level < programme->levels; level++)
        terms.of[programme->classes] += chances[level] * programme->times[level];
    int cheapest = cheapest_class(programme, weights);
    terms.of[cheapest] += programme->rest / programme->power[cheapest];
    return terms;
}

/* It mixes policies so that the highest term is least. The last row adds up the mixture. */
static bool start_lp(Lp *lp, int terms, Error *error)
{
    LpEntry highest[CLASSES + 1];
    for (int i = 0; i < terms; i++) {
        highest[i] = (LpEntry){i, -1};
        if (!lp_add_row(lp, -INFINITY, 0, error))
            return false;
    }
    return lp_add_row(lp, 1, 1, error) && lp_add_column(lp, 1, highest, terms, error);
}

static bool reweigh(Lp *lp, const Programme *programme, Terms *weights, Task *task, Error *error)
{
    const double most_entry = 1e6; /* keeps the LP well scaled, at no risk to the bound */
    int count = programme->classes + 1;
    Terms terms = follow(programme, weights);
    LpEntry entries[CLASSES + 2];
    for (int i = 0; i < count; i++) {
        double entry = fmin(terms.of[i] / programme->unit, most_entry);
        entries[i] = (LpEntry){i, fmax(entry, 1 / most_entry)};
    }
    entries[count] = (LpEntry){count, 1};
    if (!lp_add_column(lp, 0, entries, count + 1, error) || !lp_solve(lp, task, error))
        return false;
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += weights->of[i] = fmax(0, -lp->rows[i].price);
    for (int i = 0; i < count; i++)
        weights->of[i] /= fmax(sum, 1);
    return true;
}

static bool raise_bound(Programme *programme, double *bound, Task *task, Error *error)
{
    Lp lp = {0};
    Terms weights = {{0}};
    weights.of[programme->classes] = 1;
    programme->choices = NEW(unsigned char, (size_t)programme->jobs * programme->levels, error);
    bool ok = programme->choices && start_lp(&lp, programme->classes + 1, error);
    for (int round = 0; ok && round < MOST_ROUNDS; round++) {
        *bound = fmax(*bound, minimise(programme, &weights) * (1 - BOUND_ROUNDING));
        ok = reweigh(&lp, programme, &weights, task, error);
        if (lp.objective <= NEAR_ENOUGH * fmax(1, *bound / programme->unit))
            break;
    }
    lp_free(&lp);
    free(programme->choices);
    return ok;
}

bool bound_by_longest_job(const Instance *instance, int k, double *bound, Task *task, Error *error)
{
    (void)k;
    const JobBlock *blocks[RISKY_BLOCKS];
    Speeds speeds;
    if (!(instance->total_mean / instance->total_speed > 0))
        return true;
    bool ok = relax_speeds(&speeds, instance, CLASSES, error);
    for (int i = 0, count = relax_risky_blocks(instance, blocks); ok && i < count; i++) {
        Programme programme;
        describe(&programme, instance, blocks[i], &speeds);
        ok = raise_bound(&programme, bound, task, error);
    }
    return ok;
}
