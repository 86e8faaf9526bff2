#include "exact/set_search.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <string.h>

#define TIE 1e-13
#define MOST_SAVING 120 /* many reservations look the same after many orders of many machines */

typedef struct {
    SetSearch *search;
    Kinds kinds;
    int k;
    int every_machine;
} Descent;

/* Of the reservations that differ only by swapping like jobs or like machines, one has its rows
 * and its columns both in order (Flener et al., CP 2002); the others are passed over. */
static bool is_in_order(const Descent *descent, int job, int set)
{
    const int *sets = descent->search->sets;
    const Kinds *kinds = &descent->kinds;
    for (int other = 0; other < job; other++)
        if (kinds->kind_of[other] == kinds->kind_of[job] && set < sets[other])
            return false;
    for (int rest = set; rest; rest &= rest - 1) {
        int machine = __builtin_ctz(rest);
        for (int earlier = kinds->like[machine]; earlier >= 0; earlier = kinds->like[earlier]) {
            bool alike = !(set >> earlier & 1);
            for (int other = 0; other < job && alike; other++)
                alike = (sets[other] >> earlier & 1) == (sets[other] >> machine & 1);
            if (alike)
                return false;
        }
    }
    return true;
}

/* The next larger number with as many bits (Gosper). */
static int next_set(int set)
{
    int carried = set + (set & -set);
    return carried | (set ^ carried) >> (__builtin_ctz(set) + 2);
}

static bool descend(const Descent *descent, int job, Error *error)
{
    SetSearch *search = descent->search;
    for (int set = (1 << descent->k) - 1;
         set <= descent->every_machine && search->best > search->floor * (1 + TIE);
         set = next_set(set)) {
        if (!is_in_order(descent, job, set))
            continue;
        double bound;
        search->sets[job] = set;
        if (!task_continue(search->task, error) || !search->bound(search, job + 1, &bound, error))
            return false;
        if (bound >= search->best * (1 - TIE))
            continue;
        if (job + 1 == search->instance->jobs.count) {
            search->best = bound;
            memcpy(search->best_sets, search->sets, (job + 1) * sizeof *search->sets);
        } else if (!descend(descent, job + 1, error)) {
            return false;
        }
    }
    search->sets[job] = descent->every_machine;
    return true;
}

bool set_search_run(SetSearch *search, int k, Error *error)
{
    Descent descent = {.search = search, .k = k};
    descent.every_machine = (1 << search->instance->machines.count) - 1;
    kinds_find(&descent.kinds, search->instance, NULL);
    for (int job = 0; job < search->instance->jobs.count; job++)
        search->sets[job] = descent.every_machine;
    return descend(&descent, 0, error);
}

double set_search_size(const Instance *instance, const Kinds *kinds, int k)
{
    double size = 1;
    for (int kind = 0; kind < kinds->count; kind++)
        size *= multisets(gsl_sf_choose(instance->machines.count, k), kinds->of[kind].count);
    return size;
}

double set_search_ways(const Instance *instance, const Kinds *kinds, int k, int places, int extra)
{
    int sets = (int)lround(gsl_sf_choose(instance->machines.count, k));
    double ways = 1;
    for (const JobKind *kind = kinds->of; kind < kinds->of + kinds->count; kind++) {
        int zero = kind->law->outcomes[0].value == 0;
        double states = zero + extra + (double)places * (kind->law->outcome_count - zero);
        for (int group = 0; group < sets && group < kind->count; group++)
            ways *= multisets(states, (kind->count + sets - 1 - group) / sets);
    }
    return ways;
}

double machine_orders(const Instance *instance, const Kinds *kinds)
{
    int counts[EXACT_MACHINES];
    double orders = 1;
    for (int i = kinds_machine_classes(kinds, instance->machines.count, counts) - 1; i >= 0; i--)
        orders *= gsl_sf_fact(counts[i]);
    return orders;
}

double machine_saving(const Instance *instance, const Kinds *kinds)
{
    return fmin(machine_orders(instance, kinds), MOST_SAVING);
}
