#include <stdlib.h>

#include "base/memory.h"
#include "cli/results.h"
#include "read/text_file.h"
#include "report/sweep_report.h"

static bool read_part(Sweep *part, const char *path, Task *task, Error *error)
{
    TextFile file = {0};
    JsonSpan json;
    bool ok = text_file_read(&file, path, task, error) &&
              (file.length > 0 || FAIL(error, "it is empty: run that shard again")) &&
              json_span_open(&json, file.text, file.length, error) &&
              sweep_from_json(part, json, error);
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(path));
}

static bool run(Call *call, Error *error)
{
    int count = call->operand_count;
    Sweep *parts = NEW(Sweep, count, error);
    Sweep whole = {0};
    bool ok = parts != NULL;
    for (int i = 0; ok && i < count; i++)
        ok = read_part(&parts[i], call->operands[i], call->task, error);
    ok = ok && sweep_merge(&whole, parts, call->operands, count, error) &&
         write_sweep(call, &whole, NULL, error);
    for (int i = 0; parts && i < count; i++)
        sweep_free(&parts[i]);
    free(parts);
    sweep_free(&whole);
    return ok;
}

const Command command_merge = {
    .name = "merge",
    .operands = "FILE...",
    .summary = "put a sweep's shards together",
    .details = "The output is that of the sweep without --shard.\n"
               "Example: slbr merge part-*.json --csv",
    .least_operands = 1,
    .most_operands = MANY_OPERANDS,
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
