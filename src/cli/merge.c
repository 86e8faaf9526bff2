#include <stdlib.h>

#include "base/memory.h"
#include "cli/experiments.h"
#include "cli/results.h"
#include "read/text_file.h"
#include "report/experiment_report.h"
#include "report/sweep_report.h"

/* A part of an experiment fills the sweep too, with empty points, so that one check of the parts
 * serves both. */
static bool read_either(Sweep *part, Experiment *experiment, JsonSpan json, Error *error)
{
    if (!experiment_is_in(json))
        return sweep_from_json(part, json, error);
    if (!experiment_from_json(experiment, json, error))
        return false;
    *part = (Sweep){.run = experiment->run,
                    .shard = experiment->shard,
                    .shards = experiment->shards,
                    .run_points = experiment->run_points,
                    .point_count = experiment->point_count,
                    .points = NEW(SweepPoint, experiment->point_count, error)};
    return part->points &&
           (part->shard == 0 || part->run_points > 0 || FAIL(error, "it lacks \"run_points\""));
}

static bool read_part(Sweep *part, Experiment *experiment, const char *path, Task *task,
                      Error *error)
{
    TextFile file = {0};
    JsonSpan json;
    bool ok = text_file_read(&file, path, task, error) &&
              (file.length > 0 || FAIL(error, "it is empty: run that shard again")) &&
              json_span_open(&json, file.text, file.length, error) &&
              read_either(part, experiment, json, error);
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(path));
}

/* The whole borrows its rows' shares from the parts. */
static bool write_merged(Call *call, const Experiment *parts, Error *error)
{
    Experiment whole = parts[0];
    whole.shard = whole.shards = 0;
    whole.point_count = whole.run_points;
    whole.points = NEW(ExperimentPoint, whole.point_count, error);
    for (const Experiment *part = parts; whole.points && part < parts + call->operand_count; part++)
        for (int i = 0; i < part->point_count; i++)
            whole.points[part->shard - 1 + i * part->shards] = part->points[i];
    bool ok = whole.points && write_experiment(call, &whole, error);
    free(whole.points);
    return ok;
}

static bool run(Call *call, Error *error)
{
    int count = call->operand_count;
    Sweep *parts = NEW(Sweep, count, error);
    Experiment *experiments = NEW(Experiment, count, error);
    Sweep whole = {0};
    bool ok = parts && experiments;
    for (int i = 0; ok && i < count; i++)
        ok = read_part(&parts[i], &experiments[i], call->operands[i], call->task, error);
    ok = ok && sweep_merge(&whole, parts, call->operands, count, error) &&
         (experiments->points ? write_merged(call, experiments, error)
                              : write_sweep(call, &whole, NULL, error));
    for (int i = 0; parts && experiments && i < count; i++) {
        sweep_free(&parts[i]);
        experiment_free(&experiments[i]);
    }
    free(parts);
    free(experiments);
    sweep_free(&whole);
    return ok;
}

const Command command_merge = {
    .name = "merge",
    .operands = "FILE...",
    .summary = "put the shards of a sweep, a throw or a queue together",
    .details = "The output is that of the command without --shard.\n"
               "Example: slbr merge part-*.json --csv",
    .least_operands = 1,
    .most_operands = MANY_OPERANDS,
    .formats = FORMAT_JSON | FORMAT_CSV | FORMAT_SVG,
    .run = run,
};
