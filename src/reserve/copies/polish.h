/* A descent under the real second stage and over every outcome. On a small instance it mends what
 * the stand-in misjudged. */
#ifndef SLBR_RESERVE_COPIES_POLISH_H
#define SLBR_RESERVE_COPIES_POLISH_H

#include "base/task.h"
#include "model/reservation.h"

typedef struct {
    const Instance *instance;
    int width;
    bool drops; /* it may empty a slot */
    uint64_t seed;
    double work; /* in about nanoseconds */
} Polishing;

/* Whether the work is enough to try each copy in several places. */
bool polish_is_possible(const Polishing *polishing, const Reservation *reservation);

/* Changes the reservation in place, and never for the worse. */
bool polish(const Polishing *polishing, Reservation *reservation, const Task *task, Error *error);

#endif
