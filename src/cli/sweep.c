#include "cli/results.h"
#include "read/instance_file.h"

static const Option vary = {
    "vary", 0,          "NAME=V,V,...", "k, slots, a parameter, or GROUP.speed, .count or .scale",
    NULL,   REPEAT_ADDS};

static bool run(Call *call, Error *error)
{
    SweepRequest request = {.has_k = call_text(call, &option_k) != NULL};
    if (!call_require(call, &vary, error) ||
        !call_shard(call, &request.shard, &request.shards, error) || !save_check(call, error))
        return false;
    const char *second = call_text_at(call, &vary, 1);
    if (call_text_at(call, &vary, 2))
        return FAIL_USAGE(error, "give --vary once, or twice for a map");
    if (!vary_parse(&request.vary, call_text(call, &vary), error) ||
        (second && !vary_parse(&request.second, second, error)))
        return FAIL_AT(error, "--vary");
    const Instance *instance = call_instance(call, error);
    Sweep sweep = {0};
    Rows rows = {.varies = true};
    bool ok = instance && rows_request(&rows, call, instance, &request.compare, error) &&
              call_limit_options(call, &request.limits, error);
    request.family = instance_names_family(call->operands[0]) ? call->operands[0] : NULL;
    ok = ok && sweep_run(&sweep, &request, call->task, error) &&
         write_sweep(call, &sweep, &rows, error);
    sweep_free(&sweep);
    rows_free(&rows);
    instance_release(instance);
    return ok;
}

const Command command_sweep = {
    .name = "sweep",
    .operands = "INSTANCE --vary NAME=V,V,...",
    .summary = "compare at each value of k, or of a number of the instance",
    .details =
        "1..4 is a range. A shard is always written as JSON.\n"
        "A second --vary maps where reserving wins, and where adapting does.\n"
        "Example: slbr sweep coins --vary m=16,64,256 -k 1 --only uniform,list --svg -o m.svg",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options =
        (const Option *const[]){&vary, &option_k, &option_only, &option_samples, &option_redraw,
                                &option_budget, EXTERNAL_OPTIONS, &option_shard, LIMIT_OPTIONS,
                                &option_save, &option_db, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
