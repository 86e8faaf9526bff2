#include "policy/turns.h"

#include <stdlib.h>

static int heavier_first(const void *left, const void *right)
{
    const Turn *a = left;
    const Turn *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return a->item - b->item;
}

void turns_sort(Turn *turns, int count, int *order)
{
    qsort(turns, count, sizeof *turns, heavier_first);
    for (int i = 0; i < count; i++)
        order[i] = turns[i].item;
}
