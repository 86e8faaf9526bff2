#include "model/features.h"

#include "model/restriction.h"

Features features_beyond(const Instance *instance, Features features)
{
    Features own = (instance->unrelated ? FEATURE_UNRELATED : 0) |
                   (instance_has_only(instance) ? FEATURE_ALLOWED : 0) |
                   (instance->slots ? FEATURE_SLOTS : 0) |
                   (instance_is_divisible(instance) ? FEATURE_DIVISIBLE : 0) |
                   (instance->split == SPLIT_EVEN ? FEATURE_EVEN_SPLIT : 0) |
                   (instance_has_equal_speeds(instance) ? 0 : FEATURE_UNEQUAL_SPEEDS) |
                   (instance_is_correlated(instance) ? FEATURE_CORRELATED : 0) |
                   (instance_periods(instance) > 0 ? FEATURE_HISTORY : 0);
    return own & ~features;
}

const char *features_clause(Features features)
{
    /* In the order of the bits. */
    static const char *const clauses[] = {
        "jobs have speeds of their own",
        "some jobs may use only some machines",
        "the machines have slots",
        "the jobs are divisible",
        "the split is even",
        "the machines' speeds differ",
        "the jobs are correlated",
        "a history's jobs need not be independent",
    };
    return features ? clauses[__builtin_ctz(features)] : NULL;
}

bool features_check(const Instance *instance, Features supports, const char *who, const char *why,
                    Error *error)
{
    const char *clause = features_clause(features_beyond(instance, supports));
    return !clause || FAIL(error, "%s does not apply, since %s%s%s", who, clause, why ? ": " : "",
                           why ? why : "");
}

const char *features_objection(const Instance *instance, Features proved_for)
{
    Features beyond = features_beyond(instance, proved_for);
    Features first = beyond & -beyond;
    return first == FEATURE_DIVISIBLE ? "it is stated for whole jobs" : features_clause(first);
}
