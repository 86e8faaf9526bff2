#include "policy/preparation.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct HeldPreparation {
    atomic_int holders;
    Preparation preparation;
} HeldPreparation;

const Preparation *preparation_make(const Brief *brief, Task *task, Error *error)
{
    HeldPreparation *held = task_continue(task, error) ? NEW(HeldPreparation, 1, error) : NULL;
    if (!held)
        return NULL;
    atomic_init(&held->holders, 1);
    held->preparation = (Preparation){.brief = *brief, .held = held};
    instance_retain(brief->instance);
    plan_retain(brief->plan);
    if (brief->policy->prepare(&held->preparation, task, error))
        return &held->preparation;
    preparation_release(&held->preparation);
    return NULL;
}

const Preparation *preparation_retain(const Preparation *preparation)
{
    if (preparation)
        atomic_fetch_add(&preparation->held->holders, 1);
    return preparation;
}

void preparation_release(const Preparation *preparation)
{
    if (!preparation || atomic_fetch_sub(&preparation->held->holders, 1) > 1)
        return;
    HeldPreparation *held = preparation->held;
    if (preparation->free_data)
        preparation->free_data(preparation->data);
    arena_free(&held->preparation.arena);
    plan_release(preparation->brief.plan);
    instance_release(preparation->brief.instance);
    free(held);
}

bool preparation_serves(const Preparation *preparation, const Brief *brief)
{
    const Brief *own = &preparation->brief;
    return own->policy == brief->policy && own->instance == brief->instance &&
           own->plan == brief->plan && own->seed == brief->seed && own->budget == brief->budget &&
           own->redrawn == brief->redrawn;
}
