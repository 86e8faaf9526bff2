#include "study/contender.h"

#include <string.h>

#include "base/text.h"

Contender contender_at(int index)
{
    for (int i = 0; planner_at(i); i++) {
        const Planner *planner = planner_at(i);
        if (index-- == 0)
            return (Contender){planner->name, planner->summary, CONTENDER_PLANNER, planner, NULL};
    }
    for (int i = 0; policy_at(i); i++) {
        const Policy *policy = policy_at(i);
        if (index-- == 0)
            return (Contender){policy->name, policy->summary, CONTENDER_POLICY,
                               policy->planner ? planner_find(policy->planner) : NULL, policy};
    }
    return (Contender){index == 0 ? OMNISCIENT : NULL, "sees every size and may use every machine",
                       CONTENDER_OMNISCIENT, NULL, NULL};
}

static int index_of(const char *name)
{
    int index = 0;
    while (contender_at(index).name && strcmp(contender_at(index).name, name) != 0)
        index++;
    return index;
}

Contender contender_find(const char *name)
{
    return contender_at(index_of(name));
}

bool contender_check(const char *name, Error *error)
{
    if (contender_find(name).name)
        return true;
    Suggestion suggestion = {.typed = name};
    for (int i = 0; contender_at(i).name; i++)
        suggestion_offer(&suggestion, contender_at(i).name);
    return FAIL_USAGE(error, "there is no planner or policy \"%s\"; did you mean \"%s\"?", name,
                      suggestion.nearest);
}

bool contenders_parse(const char *names, ContenderSet *set, Error *error)
{
    *set = 0;
    do {
        char name[64];
        names += strspn(names, " ");
        snprintf(name, sizeof name, "%.*s", (int)strcspn(names, ", "), names);
        if (!contender_check(name, error))
            return false;
        *set |= 1U << index_of(name);
        names += strcspn(names, ", ");
        names += strspn(names, ", ");
    } while (*names);
    return true;
}
