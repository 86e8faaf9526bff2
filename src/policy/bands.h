/* The machines in a few bands of like speed, each a heap with its least loaded machine first. */
#ifndef SLBR_POLICY_BANDS_H
#define SLBR_POLICY_BANDS_H

#include "base/order.h"
#include "model/instance.h"

enum {
    MOST_BANDS = 32,
};

/* Each speed has a band of its own, unless there are too many. */
typedef struct {
    int count;
    int first[MOST_BANDS + 1]; /* places in `machines` */
    int *machines;             /* fastest first */
    int *band_of;              /* by machine */
} Bands;

bool bands_init(Bands *bands, const Instance *instance, Arena *arena, Error *error);

/* The heaps have a place for each machine. A key is the time at which it would finish `size`. */
void bands_clear(const Bands *bands, Keyed *heaps, const double *speeds, double size);

/* O(log machines) for the first of a band, and O(machines) for another. */
void bands_raise(const Bands *bands, Keyed *heaps, int machine, double rise);

#endif
