#include "study/theory.h"

#include <gsl/gsl_randist.h>
#include <math.h>

double theory_one_choice(const Instance *instance)
{
    double machines = instance->machines.count;
    double load = instance->total_mean / instance->total_speed;
    bool applies = machines >= 16 && instance_has_equal_speeds(instance) &&
                   !instance_is_correlated(instance) && load >= 0.5 && load <= 2;
    for (int i = 0; applies && i < instance->block_count; i++) {
        const Law *law = &instance->blocks[i].law;
        applies = law->outcome_count == 1 + (law->zero > 0) && law->highest == instance->fastest;
    }
    return applies ? log(machines) / log(log(machines)) : 0;
}

/* Of `jobs` that lack the class, a binomial number take its speed as their size. Either one of
 * those goes to a slower class, or the faster classes hold them all. */
static double cost_without(const Instance *price, int index, unsigned jobs, double faster_power)
{
    const Group *classes = price->machines.groups;
    double size = classes[index].speed;
    double on_slower =
        index + 1 < price->machines.group_count ? size / classes[index + 1].speed : INFINITY;
    double chance = (double)classes[index].count / price->jobs.count;
    double cost = 0;
    for (unsigned count = 1; count <= jobs; count++)
        cost += gsl_ran_binomial_pdf(count, chance, jobs) *
                fmin(on_slower, index > 0 ? count * size / faster_power : INFINITY);
    return cost;
}

/* Every job lacks a class, so some class is lacked by its share of the jobs. */
double theory_price_bound(const Instance *price)
{
    int classes = price->machines.group_count;
    unsigned jobs = (price->jobs.count + classes - 1) / classes;
    double bound = INFINITY;
    double power = 0;
    for (int i = 0; i < classes; i++) {
        bound = fmin(bound, cost_without(price, i, jobs, power));
        power += price->machines.groups[i].count * price->machines.groups[i].speed;
    }
    return bound;
}
