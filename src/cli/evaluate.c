#include <math.h>

#include "cli/inputs.h"
#include "study/appraisal.h"

static void write_json(Call *call, const Evaluation *evaluation, const Appraisal *appraisal,
                       const Instance *instance, const SolveOptions *options)
{
    JsonWriter json = call_json(call);
    put_version_and_seed(&json, call->seed);
    put_instance_settings(&json, instance);
    json_put_text(&json, "effort", option_effort.word_at(options->effort));
    json_put_number(&json, "time_limit", options->time_limit);
    json_put_whole(&json, "samples", evaluation->samples);
    if (evaluation->makespan.count > 0)
        json_put_estimate(&json, "makespan", evaluation->makespan);
    else
        json_put_text(&json, "makespan", NULL);
    json_put_estimate(&json, "lower_bound", evaluation->lower_bound);
    json_put_estimate(&json, "density", evaluation->density);
    json_put_whole(&json, "optimal_samples", evaluation->optimal_count);
    json_put_number(&json, "estimate", appraisal->estimate.threshold);
    json_put_number(&json, "estimate_lower_bound", appraisal->estimate.lower_bound);
    if (appraisal->by_thresholds.count > 0)
        json_put_estimate(&json, "by_thresholds", appraisal->by_thresholds);
    json_end(&json);
}

static void add_row(Table *table, const char *key, const char *name, Estimate estimate,
                    NumberStyle style)
{
    if (estimate.count == 0)
        return;
    table_text(table, key);
    table_text(table, name);
    table_styled(table, estimate, style);
}

static bool write_table(Call *call, const Evaluation *evaluation, const Appraisal *appraisal,
                        const Instance *instance, Error *error)
{
    Table table = {0};
    NumberStyle style = text_style(instance->unit, evaluation->lower_bound.mean);
    table_title(&table, "Means over %s%s.", text_counted(evaluation->samples, "sample").text,
                evaluation->samples > 1 ? ", with 95% intervals" : "");
    table_column(&table, "measure", NULL, COLUMN_TEXT);
    table_column(&table, NULL, "measure", COLUMN_TEXT);
    table_column(&table, "mean", "mean", COLUMN_ESTIMATE);
    add_row(&table, "makespan", "makespan", evaluation->makespan, style);
    add_row(&table, "lower_bound", "its proved lower bound", evaluation->lower_bound, style);
    add_row(&table, "density",
            instance_is_divisible(instance) ? "density: with the best split"
                                            : "density: if jobs could be split",
            evaluation->density, style);
    add_row(&table, "by_thresholds", "makespan by the paper's size thresholds",
            appraisal->by_thresholds, style);
    if (evaluation->makespan.count > 0)
        table_note(&table, "%s of the assignments are proved optimal.",
                   text_count(evaluation->optimal_count).text);
    if (!isnan(appraisal->estimate.threshold))
        table_note(&table,
                   "The paper's estimate, without sampling, is %s. It gives only the scale.",
                   text_amount(appraisal->estimate.threshold, style).text);
    return call_write_table(call, &table, error);
}

static bool run(Call *call, Error *error)
{
    SolveOptions options;
    int samples;
    if (!call_solve_options(call, &options, error) || !call_samples(call, &samples, error))
        return false;
    const Instance *instance = call_instance(call, error);
    SampleSource source = {instance, call->seed, STREAM_SIZES, false};
    Reservation reservation = {0};
    Evaluation evaluation = {0};
    Appraisal appraisal;
    bool ok =
        instance && call_reservation(call, instance, &reservation, error) &&
        evaluate_reservation(&evaluation, &source, samples, &reservation, options, call->task,
                             error) &&
        appraise(&appraisal, &source, evaluation.makespan.count, &reservation, call->task, error);
    if (ok && call->format == FORMAT_JSON)
        write_json(call, &evaluation, &appraisal, instance, &options);
    else if (ok)
        ok = write_table(call, &evaluation, &appraisal, instance, error);
    if (ok && *evaluation.doubt.text)
        call_warn("%s", evaluation.doubt.text);
    evaluation_free(&evaluation);
    reservation_free(&reservation);
    instance_release(instance);
    return ok;
}

const Command command_evaluate = {
    .name = "evaluate",
    .operands = "INSTANCE --reservation FILE",
    .summary = "estimate a reservation's expected makespan",
    .details = "Example: slbr evaluate firm --reservation plan.csv --samples 5000",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){SOLVE_OPTIONS, &option_samples, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
