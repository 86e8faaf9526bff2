#include "cli/inputs.h"
#include "report/instance_json.h"

static bool run(Call *call, Error *error)
{
    const Instance *instance = call_history(call, false, error);
    if (instance)
        instance_to_json(&(JsonWriter){.stream = call_output(call)}, NULL, instance);
    instance_release(instance);
    return instance != NULL;
}

const Command command_import = {
    .name = "import",
    .operands = "FILE... --machines SPEC",
    .summary = "make an instance from a history of jobs",
    .details =
        "Reads tables, the Standard Workload Format, JUnit XML, .test_durations, .ninja_log,\n"
        "Slurm's sacct and GNU Parallel's --joblog, gzipped or not. A folder stands for the\n"
        "reports in it. The output is JSON.\n"
        "Example: slbr import runs.csv --job test --size seconds --period build --machines 8",
    .least_operands = 1,
    .most_operands = MANY_OPERANDS,
    .options = (const Option *const[]){IMPORT_OPTIONS, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON,
    .run = run,
};
