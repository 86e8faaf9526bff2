/* The law of sizes that were observed, written as a size expression. */
#ifndef SLBR_MODEL_OBSERVED_H
#define SLBR_MODEL_OBSERVED_H

#include "base/error.h"

/* Equally likely sizes: `count` that are listed, and `zeros` more of 0. */
typedef struct {
    const double *sizes;
    int count;
    int zeros;
} Observed;

/* Release with free(). */
char *observed_text(Observed observed, Error *error);

#endif
