/* Comparing and sorting numbers. */
#ifndef SLBR_BASE_ORDER_H
#define SLBR_BASE_ORDER_H

/* Unlike fmin() and fmax(), each is one instruction. A NaN on either side gives `b`. */
static inline double least(double a, double b)
{
    return a < b ? a : b;
}

static inline double greatest(double a, double b)
{
    return a > b ? a : b;
}

static inline int int_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int int_max(int a, int b)
{
    return a > b ? a : b;
}

/* `low` wins where the bounds cross. */
static inline int int_clamp(int value, int low, int high)
{
    return int_max(low, int_min(value, high));
}

/* For qsort(): -1, 0 or 1, as `a` is below, at or above `b`. */
#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

void sort_ascending(double *values, int count);

typedef struct {
    double key;
    int item;
} Keyed;

/* Sorts by falling key, then by item, and lists the items so in `order`. */
void keyed_rank(Keyed *keyed, int count, int *order);

#endif
