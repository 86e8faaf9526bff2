#include <stdlib.h>

#include "base/memory.h"
#include "trace/explaining.h"

static bool explain_smoothing(Explanation *explanation, Error *error)
{
    for (StepKind kind = AT_DROP_SLOW; kind <= AT_CLASSES; kind++) {
        PlanStep *step = explanation_add(explanation, kind, error);
        if (!step)
            return false;
        step->text = smoothing_sentence(explanation->plan->smoothing, kind);
    }
    return true;
}

Explanation *explanation_make(const Planner *planner, const Instance *instance,
                              const PlanOptions *options, int sample, Task *task, Error *error)
{
    Explanation *explanation = NEW(Explanation, 1, error);
    if (!explanation)
        return NULL;
    PlanTrace trace = {0};
    PlanOptions traced = *options;
    traced.trace = &trace;
    explanation->sample = sample;
    const Plan *plan = explanation->plan = plan_make(planner, instance, &traced, task, error);
    bool ok = plan && (!plan->smoothing || explain_smoothing(explanation, error)) &&
              (!plan->lp || (explain_search(explanation, &trace, task, error) &&
                             explain_rounding(explanation, &trace, error))) &&
              explain_machines(explanation, &trace, error) &&
              (sample == NO_SAMPLE || explain_day(explanation, task, error));
    plan_trace_free(&trace);
    if (ok)
        return explanation;
    explanation_free(explanation);
    return NULL;
}

void step_free(PlanStep *step)
{
    if (step->owns_shares)
        free(step->shares.items);
    *step = (PlanStep){0};
}

void explanation_free(Explanation *explanation)
{
    if (!explanation)
        return;
    for (int index = 0; index < explanation->count; index++)
        step_free(&explanation->steps[index]);
    for (int index = 0; index < COUNT_OF(explanation->day); index++)
        free(explanation->day[index].items);
    free(explanation->steps);
    free(explanation->reserved.items);
    free(explanation->dense);
    program_free(&explanation->program);
    plan_release(explanation->plan);
    free(explanation);
}
