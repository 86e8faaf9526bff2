/* Sorts a history's periods into a few kinds, such as the tasks that a model serves, by k-means. */
#ifndef SLBR_RESERVE_SEARCH_COPIES_CLUSTERS_H
#define SLBR_RESERVE_SEARCH_COPIES_CLUSTERS_H

#include "model/instance.h"

typedef struct {
    int count;
    int period_count;
    int job_count;
    double *weights; /* by period: its part of all the work */
    double *roots;   /* by period, then job: the root of its share, whose noise is about even */
    int *kind_of;    /* by period */
} Clusters;

/* At most `most` kinds, of at most `periods` of the scenarios, which must all have some work.
 * O(periods * jobs * most^2). */
bool clusters_find(Clusters *clusters, const Instance *instance, int periods, int most,
                   Arena *arena, Error *error);

static inline const double *clusters_roots(const Clusters *clusters, int period)
{
    return clusters->roots + (size_t)period * clusters->job_count;
}

#endif
