#include <stdlib.h>

#include "base/memory.h"
#include "cli/options.h"

static const Option samples = {"samples", 0, "N", "realizations to draw (default 1)", NULL};

static void write_csv(FILE *stream, const Instance *instance, int index, const double *sizes,
                      const Task *task)
{
    for (int job = 0; job < instance->jobs.count && !task_cancelled(task); job++) {
        fprintf(stream, "%d,", index);
        table_write_field(stream, roster_name(&instance->jobs, job).text);
        fprintf(stream, ",%s\n", text_exact(sizes[job]).text);
    }
}

static bool write_text(Call *call, const Instance *instance, int index, const Sample *sample,
                       Error *error)
{
    Table table = {0};
    fputs(index > 0 ? "\n" : "", call_output(call));
    table_title(&table, "Sample %d: %s of the %s jobs have a size above 0.", index,
                text_count(sample->count).text, text_count(instance->jobs.count).text);
    table_column(&table, NULL, "job", COLUMN_TEXT);
    table_column(&table, NULL, "size", COLUMN_NUMBER);
    for (int entry = 0; entry < sample->count; entry++) {
        table_text(&table, roster_name(&instance->jobs, sample->jobs[entry]).text);
        table_number(&table, sample->sizes[entry]);
    }
    return call_write_table(call, &table, error);
}

static bool write_samples(Call *call, const Instance *instance, int count, Sample *sample,
                          double *sizes, Error *error)
{
    SampleSource source = {.instance = instance, .seed = call->seed, .stream = STREAM_SIZES};
    JsonWriter json = {.stream = call_output(call)};
    if (call->format == FORMAT_JSON) {
        json_begin(&json, NULL, '{');
        json_begin(&json, "sizes", '[');
    } else if (call->format == FORMAT_CSV) {
        fputs("sample,job,size\n", json.stream);
    }
    for (int index = 0; index < count && !ferror(json.stream); index++) {
        if (!task_continue(call->task, error))
            return false;
        sample_draw(sample, &source, index);
        sample_to_sizes(sample, sizes, instance->jobs.count);
        if (call->format == FORMAT_JSON)
            json_put_numbers(&json, NULL, sizes, instance->jobs.count);
        else if (call->format == FORMAT_CSV)
            write_csv(json.stream, instance, index, sizes, call->task);
        else if (!write_text(call, instance, index, sample, error))
            return false;
    }
    while (json.depth > 0)
        json_end(&json);
    return true;
}

static bool run(Call *call, Error *error)
{
    int count = 1;
    if (!call_int(call, &samples, 1, LIMIT_SAMPLES, &count, error))
        return false;
    const Instance *instance = call_instance(call, error);
    double *sizes = instance ? NEW(double, instance->jobs.count, error) : NULL;
    Sample sample = {0};
    bool ok = sizes && sample_init(&sample, instance->jobs.count, error) &&
              write_samples(call, instance, count, &sample, sizes, error);
    sample_free(&sample);
    free(sizes);
    instance_release(instance);
    return ok;
}

const Command command_sample = {
    .name = "sample",
    .operands = "INSTANCE",
    .summary = "draw the jobs' sizes",
    .details = "Sample I is the same in every command, for one instance and seed.\n"
               "Example: slbr sample firm --samples 3 --json",
    .least_operands = 1,
    .most_operands = 1,
    .word_at = family_word_at,
    .options = (const Option *const[]){&samples, LIMIT_OPTIONS, NULL},
    .formats = FORMAT_JSON | FORMAT_CSV,
    .run = run,
};
