/* Arithmetic on samples side by side. Each is computed on its own with correctly rounded
 * operations, so the results are the same whichever instructions the processor has. */
#ifndef SLBR_RESERVE_COPIES_KERNEL_H
#define SLBR_RESERVE_COPIES_KERNEL_H

#include "reserve/optimize/lanes.h"

typedef int32_t LaneBits __attribute__((vector_size(LANES_BYTES), aligned(LANES_BYTES)));

/* A function compiled once for each instruction set, and chosen when the program is loaded,
 * which is too early for ThreadSanitizer. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__SANITIZE_THREAD__) &&                  \
    !defined(__clang__)
#define KERNEL __attribute__((target_clones("avx2", "default")))
#else
#define KERNEL
#endif

/* A part of such a function, which must be compiled with it. */
#define KERNEL_PART static inline __attribute__((always_inline))

/* These are macros because passing a wide vector by value depends on the instruction set. They
 * go by the sign bit, since gcc takes `<` apart where the processor's vectors are narrower. */
#define EACH(value) ((Lanes){0} + (value))
#define UNLESS_NEGATIVE(test, a) ((Lanes)(~((LaneBits)(test) >> 31) & (LaneBits)(a)))
#define IF_NEGATIVE(test, a) ((LaneBits)(test) >> 31 & (LaneBits)(a))
#define POSITIVE(a) UNLESS_NEGATIVE(a, a)
#define LESSER(a, b) ((Lanes)(IF_NEGATIVE((a) - (b), a) | (LaneBits)UNLESS_NEGATIVE((a) - (b), b)))

#endif
