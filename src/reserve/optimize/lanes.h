/* A batch of samples side by side, one in each lane of a vector. */
#ifndef SLBR_RESERVE_OPTIMIZE_LANES_H
#define SLBR_RESERVE_OPTIMIZE_LANES_H

#include <stdint.h>
#include <stdlib.h>

#include "base/arena.h"

enum {
    LANES = 8,
    LANES_BYTES = LANES * sizeof(float),
};

typedef float Lanes __attribute__((vector_size(LANES_BYTES), aligned(LANES_BYTES)));

static inline double lanes_total(const Lanes *lanes)
{
    float total = 0;
    for (int lane = 0; lane < LANES; lane++)
        total += (*lanes)[lane];
    return total;
}

/* Zeroed and aligned; NULL on failure, as arena_array(). */
static inline Lanes *lanes_new(Arena *arena, size_t count)
{
    char *bytes = arena_array(arena, count + 1, LANES_BYTES);
    return bytes ? (void *)(bytes + (-(uintptr_t)bytes & (LANES_BYTES - 1))) : NULL;
}

#endif
