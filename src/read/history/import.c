#include "read/history.h"

#include <stdarg.h>
#include <string.h>

#include "base/overwrite.h"
#include "base/text.h"
#include "read/history/files.h"
#include "read/history/fill.h"
#include "read/history/formats.h"
#include "read/history/reports.h"
#include "read/machine_spec.h"

static bool is_history(const TextFile *text)
{
    return text_file_opening(text) != '{' || format_durations.recognises(text, NULL);
}

bool history_is_one(const TextFile *file)
{
    if (file->decoded)
        return is_history(file);
    TextFile text;
    Error error;
    bool is_one =
        format_glance(&text, file, true, &error) && text_file_opening(&text) && is_history(&text);
    text_file_free(&text);
    return is_one;
}

static bool read_text(Ledger *ledger, const TextFile *file, Error *error)
{
    const HistoryFormat *format = format_of(file, ledger->options);
    if (!text_file_opening(file))
        return FAIL(error, "the file is empty");
    if (!is_history(file))
        return format_refuse("this JSON is no history: it does not map tests' names to seconds",
                             "run of a job", error);
    if (ledger->format && format != ledger->format)
        return FAIL(error, "its format is %s, but that of the file before is %s", format->name,
                    ledger->format->name);
    if (file->guessed)
        ledger_note(ledger, "Text that is not UTF-8 was taken for Windows-1252: if names look "
                            "wrong, name the code page with --encoding.");
    ledger->format = format;
    ledger->unit = format_plain_unit(ledger->options, format->unit);
    return format_check_options(format, ledger->options, error) &&
           format->read(ledger, file, error);
}

static bool read_file(Ledger *ledger, const TextFile *content, Error *error)
{
    const char *path = ledger->files[ledger->file_index].path;
    TextFile file = {0};
    bool ok = (content ? text_file_copy(&file, content, error)
                       : text_file_read_bytes(&file, path, ledger->task, error) &&
                             overwrite_forbid_input(path, error)) &&
              format_prepare(&file, ledger->options->encoding, error);
    if (ok && !read_text(ledger, &file, error)) {
        format_explain(&file, error);
        ok = false;
    }
    text_file_free(&file);
    return ok || FAIL_AT(error, "%s", text_file_name(path));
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
    int listed = 0;
    for (const RowCount *tally = ledger->tallies; tally < ledger->tallies + ledger->tally_count;
         tally++) {
        if (tally->remedy)
            continue;
        append(summary, "%s%s %s (first on line %zu", listed++ ? "; " : "",
               text_count((int64_t)tally->rows).text, tally->text, tally->first_line);
        if (ledger->file_count > 1)
            append(summary, " of %.120s", text_file_name(ledger->files[tally->first_file].path));
        append(summary, ")");
    }
    append(summary, "%s", listed ? "" : "none");
}

static void summarise(const Ledger *ledger, const Instance *instance, int periods,
                      ImportSummary *summary)
{
    append(summary, "Format: %s, with %s.\n", ledger->format->name, ledger->columns);
    append(summary, "Read %s: %s", text_counted((int64_t)ledger->run_count, "row").text,
           text_counted(instance->jobs.count, "job").text);
    if (periods > 0)
        append(summary, " over %s", text_counted(periods, "period").text);
    append(summary, ", whose mean sizes add up to %.10g.\nRows skipped: ", instance->total_mean);
    list_skipped(ledger, summary);
    append(summary, ".");
    for (const RowCount *tally = ledger->tallies; tally < ledger->tallies + ledger->tally_count;
         tally++)
        if (tally->remedy)
            append(summary, "\n%s (%s): %s.", tally->text,
                   text_counted((int64_t)tally->rows, "row").text, tally->remedy);
    if (ledger->other_count > 0)
        append(summary, "\nPassed over %s of another kind (first %.200s): import those apart.",
               text_counted(ledger->other_count, "file").text, ledger->first_other);
    append(summary, "%s", ledger->notes.text);
}

static bool build(Ledger *ledger, Instance *instance, ImportSummary *summary, Error *error)
{
    int periods;
    *summary = (ImportSummary){""};
    if (ledger->run_count == 0) {
        list_skipped(ledger, summary);
        return FAIL(error, "it has no finished job with a size. Rows skipped: %s", summary->text);
    }
    if (!fill_instance(ledger, instance, &periods, error) || !instance_finish(instance, error))
        return false;
    summarise(ledger, instance, periods, summary);
    return true;
}

static bool read_files(Ledger *ledger, const TextFile *content, Error *error)
{
    for (; ledger->file_index < ledger->file_count; ledger->file_index++)
        if (!read_file(ledger, content, error))
            return false;
    return (ledger->format->finish ? ledger->format->finish : reports_group)(ledger, error);
}

static Instance *instance_named_after(const char *path, Error *error)
{
    char folder[4096];
    char name[256];
    int length = (int)strlen(path);
    while (length > 0 && path[length - 1] == '/')
        length--;
    snprintf(folder, sizeof folder, "%.*s", length, path);
    text_file_stem(folder, name, sizeof name);
    return instance_new(name, error);
}

/* `content`, unless NULL, is that of the one path. */
static const Instance *import(const char *const *paths, int count, const TextFile *content,
                              const ImportOptions *options, ImportSummary *summary, Task *task,
                              Error *error)
{
    ImportOptions own = *options;
    if (own.file_unit && !own.unit)
        own.unit = 1;
    Ledger ledger = {.options = &own, .task = task};
    Instance *instance = instance_named_after(paths[0], error);
    Name unread;
    bool ok = instance &&
              machine_spec_add(instance, options->machines, options->notation, &unread, error);
    if (ok && *unread.text)
        ledger_note(&ledger,
                    "Of the machines only names and speeds are read, not %s. For slots, give "
                    "--slots or edit the instance.",
                    unread.text);
    ok = ok && files_list(&ledger, paths, count, error) && read_files(&ledger, content, error) &&
         (build(&ledger, instance, summary, error) ||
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
    return import(&path, 1, file && file->text ? file : NULL, options, summary, task, error);
}

const Instance *history_import_period(const TextFile *file, const char *path,
                                      const ImportOptions *options, ImportSummary *summary,
                                      Task *task, Error *error)
{
    ImportOptions own = *options;
    own.machines = "1";
    own.correlated = own.one_period = true;
    return history_import_text(file, path, &own, summary, task, error);
}
