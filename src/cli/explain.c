#include "cli/options.h"
#include "report/explanation_report.h"

static const Option sample_index = {"sample", 0, "I", "go on into that day, from 0", NULL};

static bool write_steps(Call *call, const Explanation *explanation, Error *error)
{
    if (call->format == FORMAT_SVG)
        return call->write_film(explanation, call_output(call), error);
    if (call->format == FORMAT_JSON) {
        JsonWriter json = call_json(call);
        explanation_to_json(&json, explanation);
        json_end(&json);
        return true;
    }
    for (int index = 0; index < explanation->count; index++) {
        Table table = {0};
        step_table(&table, explanation, index);
        if (!call_write_table(call, &table, error))
            return false;
    }
    return true;
}

static bool run(Call *call, Error *error)
{
    int sample = NO_SAMPLE;
    const Planner *planner = call_lp_planner(call, error);
    if (!planner || !call_int(call, &sample_index, 0, LIMIT_SAMPLES, &sample, error))
        return false;
    const Instance *instance = call_instance(call, error);
    Explanation *explanation = NULL;
    PlanOptions options;
    if (instance && call_plan_options(call, instance, &options, error))
        explanation = explanation_make(planner, instance, &options, sample, call->task, error);
    bool ok = explanation && write_steps(call, explanation, error);
    explanation_free(explanation);
    instance_release(instance);
    return ok;
}

const Command command_explain = {
    .name = "explain",
    .operands = "INSTANCE",
    .summary = "show one of the paper's planners at work, step by step",
    .details = "Smoothing, the search for t, rounding, and the choice of machines.\n"
               "Example: slbr explain worked --sample 0",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options =
        (const Option *const[]){&option_lp_planner, &option_k, &sample_index, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON | FORMAT_SVG,
    .run = run,
};
