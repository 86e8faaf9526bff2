/* E[(size - room)+] for each block of jobs, fast enough for an inner loop. */
#ifndef SLBR_POLICY_OVERSHOOT_H
#define SLBR_POLICY_OVERSHOOT_H

#include "model/instance.h"

enum {
    OVERSHOOT_STEPS = 128,
};

/* For a curve: the overshoot in means above its shift, at rooms that spread out along the tail. */
typedef struct {
    const Law *law;
    double values[OVERSHOOT_STEPS + 2];
} OvershootTable;

/* By block; NULL for a law that is looked up as it is. Laws of one shape share a table. */
const OvershootTable *const *overshoot_tables(const Instance *instance, Arena *arena, Error *error);

/* For a room of at least 0. */
static inline double overshoot(const Law *law, const OvershootTable *table, double room)
{
    if (room >= law->highest)
        return 0;
    if (!table)
        return law_overshoot(law, room);
    if (room <= law->shift)
        return law->mean - room;
    double mean = law->mean - law->shift;
    double place = OVERSHOOT_STEPS * (room - law->shift) / (room - law->shift + 2 * mean);
    int step = place < OVERSHOOT_STEPS ? (int)place : OVERSHOOT_STEPS;
    const double *values = table->values + step;
    return mean * (values[0] + (place - step) * (values[1] - values[0]));
}

#endif
