#include "cli/results.h"

static bool run(Call *call, Error *error)
{
    Rows rows = {0};
    const Instance *instance = save_check(call, error) && rows_open(&rows, call, error)
                                   ? call_instance(call, error)
                                   : NULL;
    CompareRequest request = {0};
    Comparison comparison;
    bool ok = instance && rows_request(&rows, call, instance, &request, error);
    request.notify = preview_comparison;
    ok = ok && compare_run(&comparison, &request, call->task, error) &&
         write_comparison(call, &comparison, &rows, error);
    rows_free(&rows);
    instance_release(instance);
    return ok;
}

const Command command_compare = {
    .name = "compare",
    .operands = "INSTANCE",
    .summary = "run the planners and the policies on the same samples",
    .details =
        "A name in --only may carry its own k, and online, lookahead and pull may name the plan\n"
        "that they keep to: on=PLANNER, or on=by-hand for that of --reservation.\n"
        "An --external command reads the instance's JSON, and prints a reservation.\n"
        "Example: slbr compare firm --only uniform:k=1,optimize,lookahead,online:on=optimize",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&option_k, &option_only, OWN_OPTIONS, &option_samples,
                                       &option_redraw, &option_budget, LIMIT_OPTIONS, &option_save,
                                       &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
