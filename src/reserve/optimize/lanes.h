/* Sixteen samples side by side. Each lane is computed on its own with correctly rounded
 * operations, so the results are the same whichever instructions the processor has. */
#ifndef SLBR_RESERVE_OPTIMIZE_LANES_H
#define SLBR_RESERVE_OPTIMIZE_LANES_H

#include <stdint.h>
#include <stdlib.h>

#include "base/arena.h"

enum {
    LANES = 16,
    LANES_BYTES = LANES * sizeof(float),
};

typedef float Lanes __attribute__((vector_size(LANES_BYTES), aligned(LANES_BYTES)));
typedef int32_t LaneMask __attribute__((vector_size(LANES_BYTES), aligned(LANES_BYTES)));

/* A function compiled once for each instruction set, and chosen when the program is loaded,
 * which is too early for ThreadSanitizer. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) &&                  \
    !defined(__clang__)
#define LANES_KERNEL __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define LANES_KERNEL
#endif

/* A part of such a function, which must be compiled with it. */
#define LANES_PART static inline __attribute__((always_inline))

/* These are macros because passing a wide vector by value depends on the instruction set. The
 * sign of a difference stands in for `<`, which gcc takes apart lane by lane where the
 * processor's vectors are narrower. */
#define LANES_LESS(a, b) ((LaneMask)((a) - (b)) >> 31)
#define LANES_WHERE(mask, a) ((Lanes)((mask) & (LaneMask)(a)))
#define LANES_CHOOSE(mask, a, b) ((Lanes)(((mask) & (LaneMask)(a)) | (~(mask) & (LaneMask)(b))))
#define LANES_MIN(a, b) LANES_CHOOSE(LANES_LESS(a, b), a, b)
#define LANES_MAX(a, b) LANES_CHOOSE(LANES_LESS(a, b), b, a)
#define LANES_OF(value) ((Lanes){0} + (value))

/* Zeroed and aligned; NULL on failure, as arena_array(). */
static inline Lanes *lanes_new(Arena *arena, size_t count)
{
    char *bytes = arena_array(arena, count + 1, LANES_BYTES);
    return bytes ? (void *)(bytes + (-(uintptr_t)bytes & (LANES_BYTES - 1))) : NULL;
}

#endif
