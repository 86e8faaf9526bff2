/* Arithmetic on floats side by side. Each lane is computed on its own with correctly rounded
 * operations, so the results are the same whichever instructions the processor has.
 *
 * A Vector is as wide as the processor's, since gcc takes a wider one apart through memory. For
 * AVX2, first define VECTOR_LANES as 8, and VECTOR_TARGET as the functions' attributes. */
#ifndef SLBR_BASE_VECTOR_H
#define SLBR_BASE_VECTOR_H

#include <stdint.h>

#include "base/arena.h"

#ifndef VECTOR_LANES
#define VECTOR_LANES 4
#define VECTOR_TARGET
#endif

#define VECTOR_INLINE static inline __attribute__((always_inline)) VECTOR_TARGET

/* A function compiled once for each instruction set, and chosen when the program is loaded,
 * which is too early for ThreadSanitizer. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) &&                  \
    !defined(__clang__)
#define VECTOR_CLONES __attribute__((target_clones("avx2", "default")))
#else
#define VECTOR_CLONES
#endif

enum {
    BATCH = 8, /* samples, one in each of the Lanes, on any processor */
    LANES_BYTES = BATCH * sizeof(float),
};

typedef float Vector __attribute__((vector_size(VECTOR_LANES * sizeof(float)), may_alias));
typedef int32_t VectorMask __attribute__((vector_size(VECTOR_LANES * sizeof(float))));
typedef float Lanes __attribute__((vector_size(LANES_BYTES), aligned(LANES_BYTES)));
typedef int32_t LaneBits __attribute__((vector_size(LANES_BYTES), aligned(LANES_BYTES)));

/* These are macros because passing a wide vector by value depends on the instruction set. They
 * go by the sign bit, since gcc takes `<` apart where the processor's vectors are narrower. */
#define EACH(value) ((Lanes){0} + (value))
#define UNLESS_NEGATIVE(test, a) ((Lanes)(~((LaneBits)(test) >> 31) & (LaneBits)(a)))
#define IF_NEGATIVE(test, a) ((LaneBits)(test) >> 31 & (LaneBits)(a))
#define POSITIVE(a) UNLESS_NEGATIVE(a, a)
#define LESSER(a, b) ((Lanes)(IF_NEGATIVE((a) - (b), a) | (LaneBits)UNLESS_NEGATIVE((a) - (b), b)))

static inline double lanes_total(const Lanes *lanes)
{
    float total = 0;
    for (int lane = 0; lane < BATCH; lane++)
        total += (*lanes)[lane];
    return total;
}

/* Zeroed and aligned; NULL on failure, as arena_array(). */
static inline Lanes *lanes_new(Arena *arena, size_t count)
{
    char *bytes = arena_array(arena, count + 1, LANES_BYTES);
    return bytes ? (void *)(bytes + (-(uintptr_t)bytes & (LANES_BYTES - 1))) : NULL;
}

VECTOR_INLINE Vector vector_of(float value)
{
    return value - (Vector){0};
}

/* 0 in the other lanes. */
VECTOR_INLINE Vector vector_where(VectorMask mask, Vector a)
{
    return (Vector)(mask & (VectorMask)a);
}

VECTOR_INLINE Vector vector_choose(VectorMask mask, Vector a, Vector b)
{
    return (Vector)((mask & (VectorMask)a) | (~mask & (VectorMask)b));
}

VECTOR_INLINE Vector vector_min(Vector a, Vector b)
{
#if VECTOR_LANES == 8
    return __builtin_ia32_minps256(a, b);
#elif defined(__x86_64__)
    return __builtin_ia32_minps(a, b);
#else
    return vector_choose(a < b, a, b);
#endif
}

VECTOR_INLINE Vector vector_max(Vector a, Vector b)
{
#if VECTOR_LANES == 8
    return __builtin_ia32_maxps256(a, b);
#elif defined(__x86_64__)
    return __builtin_ia32_maxps(a, b);
#else
    return vector_choose(a > b, a, b);
#endif
}

#endif
