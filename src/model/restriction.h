/* An instance's limits on a reservation: machines' slots, jobs' `only`, and divisible jobs. */
#ifndef SLBR_MODEL_RESTRICTION_H
#define SLBR_MODEL_RESTRICTION_H

#include <limits.h>

#include "base/text.h"
#include "model/instance.h"

enum {
    SLOTS_UNLIMITED = INT_MAX,
};

/* While building: these limit the group that was added last. `names` are machines or groups of
 * them, and are copied. */
bool instance_set_slots(Instance *instance, double slots, Error *error);
bool instance_set_only(Instance *instance, const char *const *names, int count, Error *error);

/* For instance_finish(): lists the limits by machine and by job, and checks that they can be met.
 */
bool restriction_finish(Instance *instance, Error *error);

/* Leaves the hash as it is where there are no limits. */
uint64_t restriction_hash(const Instance *instance, uint64_t hash);

static inline int instance_slots(const Instance *instance, int machine)
{
    return instance->slots ? instance->slots[machine] : SLOTS_UNLIMITED;
}

/* Whether some job may not use some machine. */
static inline bool instance_has_only(const Instance *instance)
{
    return instance->allowed.machines != NULL;
}

/* Whether it pays to treat the restricted jobs apart, given how many pairs of a job and a machine
 * they allow, and how many the other jobs do. */
static inline bool restricted_are_few(int64_t pairs, int64_t free_pairs)
{
    return free_pairs > 4096 && free_pairs > 2 * pairs;
}

static inline bool instance_has_limits(const Instance *instance)
{
    return instance->slots || instance_has_only(instance);
}

static inline bool instance_is_divisible(const Instance *instance)
{
    return instance->split != SPLIT_NONE;
}

/* The paper's model: whole jobs that may reserve any machine, and run at its speed. */
static inline bool instance_is_plain(const Instance *instance)
{
    return !instance_has_limits(instance) && !instance_is_divisible(instance) &&
           !instance->unrelated;
}

/* Whether only the slots limit a job's copies, so that this k is not worth showing. */
static inline bool instance_lifts_k(const Instance *instance, int k)
{
    return instance->all_have_slots && (k >= instance->machines.count || k >= LIMIT_K);
}

/* For a title: "5 slots a machine, divisible jobs"; "" for a plain instance. */
Phrase instance_limits_text(const Instance *instance);

/* The same after "k=2", which is left out if it is lifted. */
Phrase limits_with_k(const char *limits, int k, bool lifted);

static inline Phrase instance_setting(const Instance *instance, int k)
{
    return limits_with_k(instance_limits_text(instance).text, k, instance_lifts_k(instance, k));
}

/* The machines that a job may use, ascending, by their place from 0. */
static inline int instance_allowed_count(const Instance *instance, int job)
{
    return instance_has_only(instance) ? instance->allowed.counts[job] : instance->machines.count;
}

static inline int instance_allowed_at(const Instance *instance, int job, int place)
{
    const Allowed *allowed = &instance->allowed;
    return instance_has_only(instance) ? allowed->machines[allowed->first[job] + place] : place;
}

/* The place of the job's first machine that is not below this one, or else of its last. This and
 * the next take O(log machines). */
int instance_allowed_place(const Instance *instance, int job, int machine);
bool instance_allows(const Instance *instance, int job, int machine);

/* The reservations that all machines hold, counting no more than one for each job on any. */
int64_t instance_total_slots(const Instance *instance);

#endif
