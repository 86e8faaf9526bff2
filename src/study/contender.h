/* Whatever can stand in a comparison: a planner, a policy, or the omniscient assignment. */
#ifndef SLBR_STUDY_CONTENDER_H
#define SLBR_STUDY_CONTENDER_H

#include "policy/policy.h"

#define OMNISCIENT "omniscient"
#define BY_HAND "by-hand"

enum {
    MOST_CONTENDERS = 32,
    LABEL_SIZE = 48,
};

typedef enum {
    CONTENDER_PLANNER,
    CONTENDER_POLICY,
    CONTENDER_OMNISCIENT,
} ContenderKind;

typedef struct {
    const char *name;  /* NULL if there is no such contender */
    const char *title; /* as a planner's */
    bool from_paper;
    const char *summary;
    ContenderKind kind;
    const Planner *planner; /* whose plan it needs, or NULL */
    const Policy *policy;
    bool confined;          /* a policy that keeps to its plan's reservation */
    int k;                  /* its own, or 0 for that of the comparison */
    char label[LABEL_SIZE]; /* the name and any settings, as in "online:on=optimize:k=3" */
} Contender;

/* Labels in the order of contender_at(), and otherwise as they were added. A comparison has room
 * for a row by hand beside them. */
typedef struct {
    int count;
    char labels[MOST_CONTENDERS - 1][LABEL_SIZE];
} ContenderSet;

/* The planners, then the policies, then the omniscient one. */
Contender contender_at(int index);
Contender contender_find(const char *label);

/* A planner's kind without a planner. No other function here knows it. */
Contender contender_by_hand(void);

/* The same, for a reservation that has a name of its own. */
Contender contender_own(const char *name);

/* A wrong label is a usage error, which suggests the nearest name. */
bool contender_check(const char *label, Error *error);

/* Each checks its labels, and passes over a repeat. contenders_parse() takes them between commas.
 */
bool contenders_add(ContenderSet *set, const char *label, Error *error);
bool contenders_parse(const char *names, ContenderSet *set, Error *error);

/* All that take instances of any size, and apply to this one. A backtest has more. */
void contenders_all(ContenderSet *set, const Instance *instance, bool backtest);

/* Fails, saying why, if it cannot keep to the instance's limits. */
bool contender_applies(const Contender *contender, const Instance *instance, Error *error);

/* Fails at once, saying why, if it does not apply or the instance is too large for it. */
bool contender_reaches(const Contender *contender, const Instance *instance, int k, Error *error);

static inline bool contender_uses_k(const Contender *contender)
{
    return contender->planner && planner_uses_k(contender->planner);
}

/* Whether its plan is one draw of many. */
static inline bool contender_is_drawn(const Contender *contender)
{
    return contender->planner && planner_is_random(contender->planner) &&
           (!contender->policy || contender->confined);
}

/* Whether each job keeps to the machines of the plan's reservation. */
static inline bool contender_is_reserved(const Contender *contender)
{
    return contender->kind == CONTENDER_PLANNER || contender->confined;
}

/* Whether that reservation is the user's own. */
static inline bool contender_is_by_hand(const Contender *contender)
{
    return contender_is_reserved(contender) && !contender->planner;
}

/* Whether it is a policy in the paper's sense, so that it costs at least OPT_AD. */
static inline bool contender_is_adaptive(const Contender *contender)
{
    return contender->policy && !contender->policy->knows_jobs;
}

#endif
