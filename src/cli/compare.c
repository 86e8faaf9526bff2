#include "cli/results.h"

static bool run(Call *call, Error *error)
{
    const Instance *instance = save_check(call, error) ? call_instance(call, error) : NULL;
    CompareRequest request;
    Comparison comparison;
    bool ok = instance && call_compare_request(call, instance, &request, error) &&
              compare_run(&comparison, &request, call->task, error) &&
              write_comparison(call, &comparison, instance, error);
    instance_release(instance);
    return ok;
}

const Command command_compare = {
    .name = "compare",
    .operands = "INSTANCE",
    .summary = "run the planners and the policies on the same samples",
    .details = "Example: slbr compare coins:m=64 --only uniform,list,omniscient",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&option_k, &option_only, &option_samples, &option_redraw,
                                       &option_budget, &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
