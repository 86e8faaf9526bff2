#include "read/history.h"

#include <stdarg.h>
#include <string.h>

#include "base/text.h"
#include "read/history/ledger.h"
#include "read/machine_spec.h"

static const HistoryFormat *format_of(const TextFile *file)
{
    static const HistoryFormat *const formats[] = {&format_junit, &format_durations, &format_swf};
    for (int i = 0; i < COUNT_OF(formats); i++)
        if (formats[i]->recognises(file))
            return formats[i];
    return &format_table;
}

const char *history_format_name(const TextFile *file)
{
    return format_of(file)->name;
}

bool history_is_one(const TextFile *file)
{
    return text_file_opening(file) != '{' || format_of(file) == &format_durations;
}

static bool read_file(Ledger *ledger, const TextFile *file, Error *error)
{
    const HistoryFormat *format = format_of(file);
    const ImportOptions *options = ledger->options;
    const char *earlier = ledger->format;
    if (!text_file_opening(file))
        return FAIL(error, "the file is empty");
    if (!history_is_one(file))
        return FAIL(error, "this JSON is no history: it does not map tests' names to seconds");
    if (format != &format_table && (options->job || options->size || options->period))
        return FAIL(error, "--job, --size and --period are for tables, and this is %s",
                    format->name);
    ledger->format = format->name;
    if (!format->read(ledger, file, error))
        return false;
    ledger->file_index++;
    return !earlier || strcmp(earlier, ledger->format) == 0 ||
           FAIL(error, "its format is %s, but that of the file before is %s", ledger->format,
                earlier);
}

static void append(ImportSummary *summary, const char *format, ...) PRINTF_LIKE(2, 3);

static void append(ImportSummary *summary, const char *format, ...)
{
    size_t used = strlen(summary->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(summary->text + used, sizeof summary->text - used, format, arguments);
    va_end(arguments);
}

static void list_skipped(const Ledger *ledger, ImportSummary *summary)
{
    for (int i = 0; i < ledger->reason_count; i++) {
        append(summary, "%s%s %s", i ? "; " : "", text_count((int64_t)ledger->skipped[i].rows).text,
               ledger->skipped[i].reason);
        append(summary, " (first on line %zu)", ledger->skipped[i].first_line);
    }
    append(summary, "%s", ledger->reason_count ? "" : "none");
}

static bool build(Ledger *ledger, Instance *instance, ImportSummary *summary, Error *error)
{
    int periods;
    *summary = (ImportSummary){""};
    if (ledger->run_count == 0) {
        list_skipped(ledger, summary);
        return FAIL(error, "it has no finished job with a size. Rows skipped: %s", summary->text);
    }
    if (!ledger_fill(ledger, instance, &periods, error) || !instance_finish(instance, error))
        return false;
    append(summary, "Format: %s, with %s.\n", ledger->format, ledger->columns);
    append(summary, "Read %s: %s", text_counted((int64_t)ledger->run_count, "row").text,
           text_counted(instance->jobs.count, "job").text);
    if (periods > 0)
        append(summary, " over %s", text_counted(periods, "period").text);
    append(summary, ", whose mean sizes add up to %.10g.\nRows skipped: ", instance->total_mean);
    list_skipped(ledger, summary);
    append(summary, ".");
    return true;
}

static bool read_path(Ledger *ledger, const char *path, Task *task, Error *error)
{
    TextFile file = {0};
    bool ok = text_file_read(&file, path, task, error) && read_file(ledger, &file, error);
    text_file_free(&file);
    return ok;
}

/* `text`, unless NULL, is the one file's content. */
static const Instance *import(const char *const *paths, int count, const TextFile *text,
                              const ImportOptions *options, ImportSummary *summary, Task *task,
                              Error *error)
{
    char name[256];
    text_file_stem(paths[0], name, sizeof name);
    Ledger ledger = {.options = options, .task = task};
    Instance *instance = instance_new(name, error);
    bool ok = instance && machine_spec_add(instance, options->machines, options->notation, error);
    for (int i = 0; ok && i < count; i++)
        ok = (text ? read_file(&ledger, text, error) : read_path(&ledger, paths[i], task, error)) ||
             FAIL_AT(error, "%s", text_file_name(paths[i]));
    ok = ok && (build(&ledger, instance, summary, error) ||
                FAIL_AT(error, "%s%s", text_file_name(paths[0]), count > 1 ? " and the rest" : ""));
    ledger_free(&ledger);
    if (ok)
        return instance;
    instance_release(instance);
    return NULL;
}

const Instance *history_import(const char *const *paths, int count, const ImportOptions *options,
                               ImportSummary *summary, Task *task, Error *error)
{
    return import(paths, count, NULL, options, summary, task, error);
}

const Instance *history_import_text(const TextFile *file, const char *path,
                                    const ImportOptions *options, ImportSummary *summary,
                                    Task *task, Error *error)
{
    return import(&path, 1, file, options, summary, task, error);
}

const Instance *history_import_period(const TextFile *file, const char *path,
                                      const ImportOptions *options, ImportSummary *summary,
                                      Task *task, Error *error)
{
    ImportOptions own = *options;
    own.machines = "1";
    own.correlated = own.one_period = true;
    return import(&path, 1, file, &own, summary, task, error);
}
