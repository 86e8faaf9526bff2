#include "base/random.h"

#include <math.h>
#include <stddef.h>

/* Random123 takes this portable multiplication only where it knows no faster one. */
#define R123_USE_MULHILO64_C99 1
#include <Random123/philox.h>
#include <gsl/gsl_randist.h>

void random_refill(Random *random)
{
    philox4x64_ctr_t counter = {{random->counter[0]++, random->counter[1], random->counter[2], 0}};
    philox4x64_key_t key = {{random->key[0], random->key[1]}};
    philox4x64_ctr_t block = philox4x64(counter, key);
    /* A memcpy() would go through the stack, and wait there for the words to arrive. */
    random->ready[0] = block.v[0];
    random->ready[1] = block.v[1];
    random->ready[2] = block.v[2];
    random->ready[3] = block.v[3];
    random->left = 4;
}

static unsigned long next_word(void *random)
{
    return (unsigned long)(random_bits(random) >> 32);
}

static double next_unit(void *random)
{
    return random_unit(random);
}

/* Lets GSL's samplers draw from a stream, without allocating. */
static const gsl_rng_type stream_type = {
    .name = "philox", .max = UINT32_MAX, .get = next_word, .get_double = next_unit};

double random_exponential(Random *random)
{
    return -log(random_unit(random));
}

double random_normal(Random *random)
{
    return gsl_ran_gaussian_ziggurat(&(gsl_rng){&stream_type, random}, 1);
}

double random_gamma(Random *random, double shape)
{
    return gsl_ran_gamma(&(gsl_rng){&stream_type, random}, shape, 1);
}

double random_poisson(Random *random, double mean)
{
    return gsl_ran_poisson(&(gsl_rng){&stream_type, random}, mean);
}

int random_by_weight(const double *cumulative, int count, Random *random)
{
    double target = random_unit(random) * cumulative[count - 1];
    int low = 0;
    for (int high = count - 1; low < high;) {
        int middle = low + (high - low) / 2;
        if (cumulative[middle] > target)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}
