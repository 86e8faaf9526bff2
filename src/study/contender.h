/* Whatever can stand in a comparison: a planner, a policy, or the omniscient assignment. */
#ifndef SLBR_STUDY_CONTENDER_H
#define SLBR_STUDY_CONTENDER_H

#include "policy/policy.h"

#define OMNISCIENT "omniscient"

enum {
    MOST_CONTENDERS = 24,
};

typedef enum {
    CONTENDER_PLANNER,
    CONTENDER_POLICY,
    CONTENDER_OMNISCIENT,
} ContenderKind;

typedef struct {
    const char *name; /* NULL if there is no such contender */
    const char *summary;
    ContenderKind kind;
    const Planner *planner; /* whose plan it needs, or NULL */
    const Policy *policy;
} Contender;

/* Bit i stands for contender_at(i). */
typedef uint32_t ContenderSet;

/* The planners, then the policies, then the omniscient one. */
Contender contender_at(int index);
Contender contender_find(const char *name);

/* An unknown name is a usage error that suggests the nearest. */
bool contender_check(const char *name, Error *error);

/* Names between commas, each checked. */
bool contenders_parse(const char *names, ContenderSet *set, Error *error);

static inline bool contender_uses_k(const Contender *contender)
{
    return contender->planner && planner_uses_k(contender->planner);
}

/* Whether its plan is one draw of many. */
static inline bool contender_is_drawn(const Contender *contender)
{
    return contender->planner && planner_is_random(contender->planner) &&
           (!contender->policy || contender->policy->reserved);
}

/* Whether each job keeps to the machines of the plan's reservation. */
static inline bool contender_is_reserved(const Contender *contender)
{
    return contender->kind == CONTENDER_PLANNER ||
           (contender->policy && contender->policy->reserved);
}

#endif
