/* A look at a history before it is imported. */
#include "read/history.h"

#include "read/history/files.h"
#include "read/history/table.h"

static bool sample_folder(TextFile *opening, int *count, const char *path, const char *job,
                          Task *task, Error *error)
{
    Ledger ledger = {.options = &(ImportOptions){.job = job}, .task = task};
    bool ok = files_list(&ledger, &path, 1, error) &&
              text_file_read_opening(opening, ledger.files[0].path, error);
    *count = ledger.file_count;
    ledger_free(&ledger);
    return ok;
}

bool history_sample_folder(TextFile *opening, int *count, const char *path, Task *task,
                           Error *error)
{
    Error later;
    return sample_folder(opening, count, path, NULL, task, error) ||
           (error->kind == ERROR_FAILED &&
            sample_folder(opening, count, path, "file", task, &later));
}

bool history_read_text(TextFile *file, const char *path, const ImportOptions *options, Task *task,
                       Error *error)
{
    if (text_file_read_bytes(file, path, task, error) &&
        format_prepare(file, options->encoding, error))
        return true;
    text_file_free(file);
    return false;
}

int history_plain_columns(const TextFile *file, const ImportOptions *options)
{
    if (options->job || options->size || options->period || options->start || options->end ||
        options->where[0] || options->wide || options->unit || options->file_unit ||
        options->in_cores || options->every || format_of(file, options) != &format_table)
        return -1;
    Sheet sheet;
    Error error;
    sheet_open(&sheet, file, columns_is_heading, options, &error);
    int count = sheet.header.count;
    sheet_free(&sheet);
    return count;
}

static void mark(HistoryPreview *preview, int column, const char *role)
{
    if (column == NO_COLUMN)
        return;
    preview->used[preview->count].column = column;
    preview->used[preview->count++].role = role;
}

static bool preview_table(HistoryPreview *preview, const HistoryFormat *format,
                          const ImportOptions *options, Error *error)
{
    RunTable table;
    const Columns *columns = &table.columns;
    bool ok = table_open(&table, &preview->text, format->dialect, options, error);
    preview->sheet = table.sheet;
    for (int i = 0; i < columns->job_count; i++)
        mark(preview, columns->jobs[i], columns_flag(ROLE_JOB));
    for (Role role = ROLE_SIZE; role < ROLES; role++)
        mark(preview, columns->of[role], columns_flag(role));
    mark(preview, columns->has_clock ? columns->clock : NO_COLUMN, columns_flag(ROLE_PERIOD));
    for (int i = 0; i < columns->condition_count; i++)
        mark(preview, columns->conditions[i].column, "where");
    return ok;
}

bool history_preview_open(HistoryPreview *preview, const TextFile *file,
                          const ImportOptions *options, Error *error)
{
    *preview = (HistoryPreview){0};
    if (!text_file_copy_opening(&preview->text, file, error) ||
        !format_prepare(&preview->text, options->encoding, error))
        return false;
    const HistoryFormat *format = format_of(&preview->text, options);
    preview->format = format->name;
    preview->about = format->about;
    bool ok = format->about ? format_check_options(format, options, error)
                            : preview_table(preview, format, options, error);
    if (!ok)
        format_explain(&preview->text, error);
    return ok;
}

void history_preview_free(HistoryPreview *preview)
{
    sheet_free(&preview->sheet);
    text_file_free(&preview->text);
    *preview = (HistoryPreview){0};
}
