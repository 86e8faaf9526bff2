#include "reserve/planner.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "reserve/planner_rows.h"

/* The first is the default. */
static const Planner *const planners[] = {
    &planner_optimize, &planner_uniform,     &planner_lp_greedy, &planner_bicriteria,
    &planner_adapt_lp, &planner_all_classes, &planner_by_speed,  &planner_one_class,
    &planner_mean_lpt, &planner_chain,       &planner_replicate, &planner_exact,
};

const Planner *planner_at(int index)
{
    return index >= 0 && index < COUNT_OF(planners) ? planners[index] : NULL;
}

const Planner *planner_find(const char *name)
{
    for (int index = 0; index < COUNT_OF(planners); index++) {
        if (strcmp(planners[index]->name, name) == 0)
            return planners[index];
    }
    return NULL;
}

const Planner *planner_named(const char *name, Error *error)
{
    const Planner *planner = planner_find(name);
    if (planner)
        return planner;
    Suggestion suggestion = {.typed = name};
    for (int index = 0; index < COUNT_OF(planners); index++)
        suggestion_offer(&suggestion, planners[index]->name);
    if (suggestion.nearest) {
        error_set(error, ERROR_USAGE, "unknown planner '%s'; did you mean '%s'?", name,
                  suggestion.nearest);
    } else {
        error_set(error, ERROR_USAGE, "unknown planner '%s'; 'slbr plan --help' lists them", name);
    }
    return NULL;
}

const Planner *planner_default(void)
{
    return planners[0];
}

bool planner_applies(const Planner *planner, const Instance *instance, Error *error)
{
    const char *why = planner->smooths && instance->unrelated
                          ? "it plans by speed classes, which rank the machines alike for all jobs"
                          : planner->why_not;
    return features_check(instance, planner->supports, planner->name, why, error);
}

int planner_width(const Planner *planner, const Instance *instance, int k)
{
    int width = k;
    if (planner->width == WIDTH_ONE) {
        width = 1;
    } else if (planner->width == WIDTH_TWO) {
        width = 2;
    } else if (planner->width == WIDTH_TWICE_K) {
        width = 2 * k;
    } else if (planner->width == WIDTH_TWO_A_CLASS) {
        Smoothing outline;
        smoothing_outline(&outline, instance);
        width = 2 * outline.class_count;
    }
    if (instance->all_have_slots && !planner->chooses_copies) {
        int64_t share = (instance_total_slots(instance) - 1) / instance->jobs.count + 1;
        width = share < width ? (int)share : width;
    }
    return width < instance->machines.count ? width : instance->machines.count;
}

const char *planner_width_text(const Planner *planner)
{
    static const char *const texts[] = {
        [WIDTH_K] = "k",
        [WIDTH_ONE] = "1",
        [WIDTH_TWO] = "2",
        [WIDTH_TWICE_K] = "2k",
        [WIDTH_TWO_A_CLASS] = "2 a class",
    };
    return texts[planner->width];
}

Verdict planner_verdict(const Planner *planner, const Instance *instance, int k)
{
    const char *objection = features_objection(instance, planner->proved_for);
    Verdict verdict = {0};
    if (!planner->proved) {
        APPEND(verdict.text, "Nothing is proved of this planner.");
    } else if (objection) {
        APPEND(verdict.text, "The guarantee is void here: %s.", objection);
    } else if (k < planner->least_k) {
        APPEND(verdict.text, "The guarantee is void here: it needs k of %d or more.",
               planner->least_k);
    } else {
        verdict.holds = true;
        APPEND(verdict.text, "That holds here for the %s.",
               planner_is_random(planner) ? "average over draws, not for each one"
                                          : "mean makespan");
    }
    if (planner->smooths) {
        Smoothing outline;
        smoothing_outline(&outline, instance);
        verdict.unused_machines = outline.machine_count - outline.used;
    }
    if (verdict.unused_machines > 0)
        APPEND(verdict.text, " Smoothing leaves %s of %s machines idle.",
               text_count(verdict.unused_machines).text, text_count(instance->machines.count).text);
    return verdict;
}
