/* Annealing for the even split that needs no samples, for like machines whose slots are all full.
 *
 * Within a kind of period a machine's load is taken to be normal. The mean makespan is then near a
 * level plus each machine's expected excess over it, where one machine is expected above the level.
 * So a move is priced from its own machines' means and variances, without noise and far sooner
 * than on samples. These costs are never reported. */
#ifndef SLBR_RESERVE_COPIES_EXCHANGE_H
#define SLBR_RESERVE_COPIES_EXCHANGE_H

#include "base/task.h"
#include "model/reservation.h"
#include "reserve/copies/moments.h"

typedef struct {
    const Instance *instance; /* with two machines or more */
    const Moments *moments;
    int width;
    uint64_t seed;
    double work; /* in about nanoseconds */
} Exchanging;

/* Changes the reservation in place. */
bool exchange_copies(const Exchanging *exchanging, Reservation *reservation, const Task *task,
                     Error *error);

#endif
