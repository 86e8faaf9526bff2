#include "study/four_costs.h"

#include <math.h>

#include "study/expectation.h"

static const int stage_samples[COST_STAGES] = {30, 200, COST_SAMPLES};

static const struct {
    const char *label;
    int k;
    double least_budget; /* with less, the search may end far from a good plan */
} rows[FOUR_COSTS] = {
    {"optimize", 1, 0}, {"optimize", 2, 0.1}, {"lookahead", 1, 0}, {OMNISCIENT, 1, 0}};

static bool measure(CostStage *stage, CostKind kind, const Instance *instance, uint64_t seed,
                    Task *task, Error *error)
{
    Entry entry = {contender_find(rows[kind].label), instance, .seed = seed};
    double budget = fmax(rows[kind].least_budget, (double)stage->samples / COST_SAMPLES);
    PlanOptions options = {.k = rows[kind].k, .seed = seed, .budget = budget};
    SampleSource source = {instance, seed, STREAM_SIZES, false};
    Expectation exact = {0};
    Error unused;
    stage->costs[kind] = (Estimate){0};
    if (!contender_reaches(&entry.contender, instance, options.k, &unused))
        return true;
    bool ok =
        (!entry.contender.planner ||
         (entry.plan = plan_make(entry.contender.planner, instance, &options, task, error))) &&
        entry_prepare(&entry, budget, task, error) &&
        entry_costs(&entry, &source, 0, stage->samples, stage->makespans[kind], NULL, task,
                    error) &&
        entry_expectation(&entry, &exact, task, error);
    if (ok)
        stage->costs[kind] = exact.makespan.count
                                 ? exact.makespan
                                 : estimate_mean(stage->makespans[kind], stage->samples);
    preparation_release(entry.preparation);
    plan_release(entry.plan);
    return ok;
}

static bool is_behind(const FourCosts *costs)
{
    return costs->before.instance && costs->before.done < costs->now.done;
}

bool four_costs_are_sharp(const FourCosts *costs)
{
    int done = costs->now.done;
    return !is_behind(costs) &&
           (done == COST_STAGES || (done > 0 && stage_samples[done - 1] >= costs->samples));
}

bool four_costs_sharpen(FourCosts *costs, Task *task, Error *error)
{
    CostHistory *history = is_behind(costs) ? &costs->before : &costs->now;
    CostStage *stage = &history->stages[history->done];
    stage->samples = (int)fmin(costs->samples, stage_samples[history->done]);
    for (CostKind kind = 0; kind < FOUR_COSTS; kind++)
        if (!measure(stage, kind, history->instance, costs->seed, task, error))
            return false;
    history->done++;
    return true;
}

const CostStage *four_costs_stage(const FourCosts *costs)
{
    int done = is_behind(costs) ? (int)fmax(1, costs->before.done) : costs->now.done;
    return done > 0 ? &costs->now.stages[done - 1] : NULL;
}

Estimate four_costs_change(const FourCosts *costs, CostKind kind)
{
    const CostStage *now = four_costs_stage(costs);
    if (!now || costs->before.done == 0)
        return (Estimate){0};
    const CostStage *before = &costs->before.stages[now - costs->now.stages];
    Estimate to = now->costs[kind];
    Estimate from = before->costs[kind];
    if (to.count == 0 || from.count == 0)
        return (Estimate){0};
    if (to.count > 1 && from.count > 1)
        return estimate_difference(now->makespans[kind], before->makespans[kind], now->samples);
    /* One is exact, so the interval is the other's. */
    return (Estimate){to.mean - from.mean, to.low - from.high, to.high - from.low,
                      to.count > 1 ? to.count : from.count};
}
