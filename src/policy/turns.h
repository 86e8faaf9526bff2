/* The order in which a policy takes the blocks of jobs. */
#ifndef SLBR_POLICY_TURNS_H
#define SLBR_POLICY_TURNS_H

#include "base/order.h"
#include "model/sample.h"

/* Sets `first` to each block's first entry, and to the sample's count after the last. */
void turns_find_entries(const Instance *instance, const Sample *sample, int *first);

/* The mean size when it is not 0. */
static inline double usual_size(const Law *law)
{
    return law->positive > 0 ? law->mean / law->positive : 0;
}

/* The mean size of all runs; 1 if there are none. O(blocks). */
double typical_size(const Instance *instance);

/* A backtest brings jobs that were never seen: such a one is taken for typical. */
static inline double size_if_due(const Law *law, double typical)
{
    return law->positive > 0 ? usual_size(law) : typical;
}

#endif
