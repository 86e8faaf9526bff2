/* The order in which a policy takes the blocks of jobs. */
#ifndef SLBR_POLICY_TURNS_H
#define SLBR_POLICY_TURNS_H

#include "model/law.h"

typedef struct {
    double weight;
    int item;
} Turn;

/* Sorts by falling weight, then by item, and lists the items so in `order`. */
void turns_sort(Turn *turns, int count, int *order);

/* The mean size when it is not 0. */
static inline double usual_size(const Law *law)
{
    return law->positive > 0 ? law->mean / law->positive : 0;
}

#endif
