/* The law of sizes that were observed, written as a size expression. */
#ifndef SLBR_MODEL_OBSERVED_H
#define SLBR_MODEL_OBSERVED_H

#include <stddef.h>

#include "base/error.h"

/* Equally likely sizes: `count` that lie `stride` apart, and `zeros` more of 0. */
typedef struct {
    const double *sizes;
    int count;
    size_t stride;
    int zeros;
} Observed;

/* Release with free(). */
char *observed_text(Observed observed, Error *error);

#endif
