#include "cli/options.h"
#include "report/instance_json.h"

static bool run(Call *call, Error *error)
{
    const Instance *instance = call_instance(call, error);
    if (!instance)
        return false;
    instance_to_json(&(JsonWriter){.stream = call_output(call)}, NULL, instance);
    instance_release(instance);
    return true;
}

const Command command_generate = {
    .name = "generate",
    .operands = "INSTANCE",
    .summary = "write an instance as JSON",
    .details = "Example: slbr generate coins:m=64 -o coins.json",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON,
    .run = run,
};
