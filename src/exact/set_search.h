/* Branch and bound over the jobs' sets of up to k machines that keep to `only` and the slots. More
 * choice must not raise the cost, but for the even split. In a set, bit i stands for machine i. */
#ifndef SLBR_EXACT_SET_SEARCH_H
#define SLBR_EXACT_SET_SEARCH_H

#include "base/task.h"
#include "exact/kinds.h"

typedef struct SetSearch SetSearch;

/* With the sets of the first `decided` jobs: a lower bound on the cost, and once all are decided
 * the cost itself. It may give any bound that reaches `best` instead. Calls come depth first. */
typedef bool SetBound(const SetSearch *search, int decided, double *bound, Error *error);

struct SetSearch {
    const Instance *instance;
    const Task *task;
    SetBound *bound;
    void *context;
    double floor; /* no reservation costs less */

    /* The one to beat, and in the end the best. Start with INFINITY, or with a smaller k's. */
    double best;
    int best_sets[EXACT_JOBS];

    int sets[EXACT_JOBS]; /* a job that is not decided has every allowed machine */
};

bool set_search_run(SetSearch *search, int k, Error *error);

/* Whether a job may do best with fewer machines than it could have: to leave a slot to another, or
 * to keep its part off a machine. Then even k = m needs a search, and may not be omniscient. */
static inline bool set_search_is_sparing(const Instance *instance)
{
    return instance->slots || instance->split == SPLIT_EVEN;
}

/* The most machines that any job can have. */
int set_search_widest(const Instance *instance);

/* Whether this k brings more to choose from than the one before, and more than one reservation. */
static inline bool set_search_is_needed(const Instance *instance, int k)
{
    return k < set_search_widest(instance) + set_search_is_sparing(instance);
}

/* At most how many reservations a search meets, counting once those that differ by swapping like
 * jobs. */
double set_search_size(const Instance *instance, const Kinds *kinds, int k);

/* Roughly, the product over the groups of like jobs with one set, where they are spread as evenly
 * as can be, of the ways in which each job can be 0, be in one of `extra` other states, or have one
 * of its other sizes in one of `places` places. */
double set_search_ways(const Instance *instance, const Kinds *kinds, int k, int places, int extra);

/* The ways to reorder like machines, and how much of that a search is sure to save. */
double machine_orders(const Instance *instance, const Kinds *kinds);
double machine_saving(const Instance *instance, const Kinds *kinds);

#endif
