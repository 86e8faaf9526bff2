/* What an instance has beyond independent whole jobs on equal machines. Each planner, policy and
 * bound lists the features that it supports, so a new one is refused until a row names it. */
#ifndef SLBR_MODEL_FEATURES_H
#define SLBR_MODEL_FEATURES_H

#include "model/instance.h"

/* A message names the first that is in the way. */
enum {
    FEATURE_UNRELATED = 1 << 0, /* some job has a speed of its own on some machine */
    FEATURE_ALLOWED = 1 << 1,   /* some job may not use some machine */
    FEATURE_SLOTS = 1 << 2,
    FEATURE_DIVISIBLE = 1 << 3,
    FEATURE_EVEN_SPLIT = 1 << 4, /* only with FEATURE_DIVISIBLE */
    FEATURE_UNEQUAL_SPEEDS = 1 << 5,
    FEATURE_CORRELATED = 1 << 6,
    FEATURE_HISTORY = 1 << 7, /* the sizes come from periods, in which jobs may go together */

    FEATURES_LIMITS = FEATURE_ALLOWED | FEATURE_SLOTS,
    FEATURES_SPLIT = FEATURE_DIVISIBLE | FEATURE_EVEN_SPLIT,
    FEATURES_DEPENDENT = FEATURE_CORRELATED | FEATURE_HISTORY,

    /* Those of the paper's model; all in which a speed is the machine's alone; and with those of
     * the jobs too. */
    FEATURES_PAPER = FEATURE_UNEQUAL_SPEEDS | FEATURES_DEPENDENT,
    FEATURES_RELATED = FEATURES_PAPER | FEATURES_LIMITS | FEATURES_SPLIT,
    FEATURES_UNRELATED = FEATURES_RELATED | FEATURE_UNRELATED,
};

typedef unsigned Features;

/* Those of the instance's features that are not among these. O(1). */
Features features_beyond(const Instance *instance, Features features);

/* The first of them as a clause: "the machines have slots". NULL if there is none. */
const char *features_clause(Features features);

/* Fails unless all of the instance's features are supported: "`who` does not apply, since CLAUSE:
 * `why`". `why` may be NULL. */
bool features_check(const Instance *instance, Features supports, const char *who, const char *why,
                    Error *error);

/* What voids a guarantee that is proved for these features, as a clause; or NULL. */
const char *features_objection(const Instance *instance, Features proved_for);

/* What takes the instance out of the paper's model, as a clause; or NULL. */
static inline const char *instance_departure(const Instance *instance)
{
    return features_clause(features_beyond(instance, FEATURES_PAPER));
}

#endif
