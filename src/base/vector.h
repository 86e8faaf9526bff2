/* A vector as wide as the processor's, since gcc takes a wider one apart through memory.
 * First define VECTOR_LANES, 4 or (for AVX2) 8, and VECTOR_TARGET, the functions' attributes. */
#ifndef SLBR_BASE_VECTOR_H
#define SLBR_BASE_VECTOR_H

#include <stdint.h>

#define VECTOR_INLINE static inline __attribute__((always_inline)) VECTOR_TARGET

typedef float Vector __attribute__((vector_size(VECTOR_LANES * sizeof(float)), may_alias));
typedef int32_t VectorMask __attribute__((vector_size(VECTOR_LANES * sizeof(float))));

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
