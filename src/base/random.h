/* Counter-based random streams (Philox4x64-10; Salmon et al., SC 2011).
 *
 * A stream is named by (seed, purpose, index, part) and by nothing else, so no result depends
 * on threads, shards or the order of work. Saved sessions and cited numbers rely on these
 * streams: what a name yields must never change. */
#ifndef SLBR_BASE_RANDOM_H
#define SLBR_BASE_RANDOM_H

#include <stdint.h>

typedef enum {
    STREAM_SIZES = 0,
    STREAM_RESERVATION = 1,
    STREAM_TIES = 2,
    STREAM_TRAINING = 3,
    STREAM_VALIDATION = 4,
    STREAM_SEARCH = 5,
    STREAM_FAMILY = 6,
    STREAM_NEW_JOBS = 7,
    STREAM_FUTURES = 12,
    STREAM_FUTURE_SIZE = 13,
    STREAM_CHOICES = 16,
    STREAM_ARRIVALS = 17,
    STREAM_COPIES = 24,
    STREAM_EXERCISES = 32,
} Stream;

typedef struct {
    uint64_t key[2];
    uint64_t counter[3];
    uint64_t ready[4];
    int left;
} Random;

/* `index` is usually a sample or a draw, and `part` a job or 0. Opening costs nothing. */
static inline Random random_open(uint64_t seed, Stream purpose, uint64_t index, uint64_t part)
{
    return (Random){.key = {seed, purpose}, .counter = {0, index, part}};
}

void random_refill(Random *random);

static inline uint64_t random_bits(Random *random)
{
    if (random->left == 0)
        random_refill(random);
    return random->ready[--random->left];
}

/* Uniform strictly between 0 and 1. */
static inline double random_unit(Random *random)
{
    return ((double)(int64_t)(random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

/* Uniform on 0 to bound - 1. The bias is below bound / 2^64. */
static inline int64_t random_below(Random *random, int64_t bound)
{
    return (int64_t)(random_bits(random) % (uint64_t)bound);
}

/* Each with scale 1. */
double random_exponential(Random *random);
double random_normal(Random *random);
double random_gamma(Random *random, double shape);

double random_poisson(Random *random, double mean);

/* Nearly uniform on 0 to bound - 1, by Knuth's congruential generator. It is for searches whose
 * draws are most of their work; seed `dice` with random_bits(). */
static inline int random_roll(uint64_t *dice, int bound)
{
    *dice = *dice * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)(((*dice >> 32) * (uint64_t)bound) >> 32);
}

/* A place in the list, as likely as what it adds to the running total. O(log count). */
int random_by_weight(const double *cumulative, int count, Random *random);

#endif
