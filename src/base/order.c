#include "base/order.h"

#include <stdlib.h>

static int ascending(const void *left, const void *right)
{
    return ORDER_OF(*(const double *)left, *(const double *)right);
}

void sort_ascending(double *values, int count)
{
    if (count > 1)
        qsort(values, count, sizeof *values, ascending);
}

static int highest_first(const void *left, const void *right)
{
    const Keyed *a = left;
    const Keyed *b = right;
    return a->key != b->key ? ORDER_OF(b->key, a->key) : a->item - b->item;
}

void keyed_rank(Keyed *keyed, int count, int *order)
{
    qsort(keyed, count, sizeof *keyed, highest_first);
    for (int i = 0; i < count; i++)
        order[i] = keyed[i].item;
}
