/* Any table: a row for each run or, if it is wide, a row for each period and a column for each job,
 * or the other way round. */
#include "read/history/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "read/headings.h"
#include "read/history/dating.h"
#include "read/history/describe.h"
#include "read/history/job_file.h"
#include "read/history/reports.h"
#include "read/history/sizes.h"
#include "read/history/totals.h"
#include "read/history/wide.h"
#include "read/letters.h"

typedef struct {
    Ledger *ledger;
    RunTable table;
    int period; /* the file's, or the row's where periods go by row; else -1 */
    AmountSurvey amounts;
    AmountSurvey spare; /* of the rows that are left out */
    Dating periods;
    Dating sizes; /* of the starts and ends, or of the sizes in case they are dates */
    WideColumn *wide;
    int width; /* of the widest row */
    Totals totals;
    Name file_job; /* where the file is the job */
    int64_t rows;  /* that were a period */
    size_t line;   /* of the row before, or 0 */
} Reader;

/* The role of the column whose heading tells of the sizes. */
static Role size_role(const RunTable *table)
{
    return table_has(table, ROLE_START) ? ROLE_START : ROLE_SIZE;
}

static const char *period_text(const RunTable *table, const SheetRow *row, Name *room)
{
    const char *period = table_field(table, row, ROLE_PERIOD);
    if (!table->columns.has_clock)
        return period;
    snprintf(room->text, sizeof room->text, "%.100s %.100s", period,
             row_field(row, table->columns.clock));
    return room->text;
}

static bool is_header_again(const Reader *reader, const SheetRow *row)
{
    const SheetRow *header = &reader->table.sheet.header;
    if (!reader->wide)
        return (reader->table.columns.job_is_file ||
                heading_matches(table_field(&reader->table, row, ROLE_JOB),
                                table_heading(&reader->table, ROLE_JOB))) &&
               heading_matches(table_field(&reader->table, row, size_role(&reader->table)),
                               table_heading(&reader->table, size_role(&reader->table)));
    int column = 0;
    while (column < header->count && strcmp(row_field(row, column), header->fields[column]) == 0)
        column++;
    return column == header->count;
}

/* A footer, say. A whole row of empty cells is a period in which no job came. */
static bool lacks_cells(const Reader *reader, const SheetRow *row)
{
    for (int column = 0; column < row->count; column++)
        if (reader->wide[column].has_sizes && !amount_is_missing(row->fields[column]))
            return false;
    return row->width < reader->table.sheet.header.count;
}

static bool lacks_size(const Reader *reader, const SheetRow *row)
{
    return amount_is_missing(table_field(&reader->table, row, size_role(&reader->table))) ||
           (table_has(&reader->table, ROLE_END) &&
            amount_is_missing(table_field(&reader->table, row, ROLE_END)));
}

static bool lacks_job(const Columns *columns, const SheetRow *row)
{
    for (int i = 0; i < columns->job_count; i++)
        if (*row_field(row, columns->jobs[i]))
            return false;
    return !columns->job_is_file;
}

static const char *without_size(const Reader *reader)
{
    return table_has(&reader->table, ROLE_PERIOD) || reader->table.columns.by_row
               ? "without a size, adding 0 to the period"
               : "without a size";
}

/* Why the row is left out, or NULL. */
static const char *reason_to_skip(const Reader *reader, const SheetRow *row)
{
    const RunTable *table = &reader->table;
    if (is_header_again(reader, row))
        return "repeating the header";
    const char *reason = table->dialect && table->dialect->reason_to_skip
                             ? table->dialect->reason_to_skip(table, row)
                             : NULL;
    if (reason)
        return reason;
    if (!columns_keep(&table->columns, row))
        return "left out by --where";
    if (!reader->wide && lacks_size(reader, row))
        return without_size(reader);
    if (table_has(table, ROLE_START) &&
        dating_lacks_start(table_field(table, row, ROLE_START), table_field(table, row, ROLE_END)))
        return "with a date that stands for no start";
    bool transposed = reader->ledger->options->transpose;
    if ((!reader->wide || transposed) && lacks_job(&table->columns, row))
        return "without a job";
    if (table_has(table, ROLE_PERIOD) && amount_is_missing(table_field(table, row, ROLE_PERIOD)))
        return "without a period";
    if (reader->wide && lacks_cells(reader, row))
        return "without a size";
    if ((reader->wide || table->columns.job_is_file) &&
        amount_names_total(row_field(row, transposed ? table->columns.of[ROLE_JOB] : 0)))
        return "with the total of the rows above";
    if (table_has(table, ROLE_PERIOD) ? totals_names_statistic(table_field(table, row, ROLE_PERIOD))
                                      : ((reader->wide && !transposed) || table->columns.by_row) &&
                                            totals_names_statistic(row_field(row, 0)))
        return "with a statistic such as Average in place of a period";
    return NULL;
}

static bool survey_row(void *context, const SheetRow *row, Error *error)
{
    (void)error;
    Reader *reader = context;
    reader->width = row->width > reader->width ? row->width : reader->width;
    if (reason_to_skip(reader, row)) {
        /* A row that is left out still shows the notation. */
        amount_observe(&reader->spare, table_field(&reader->table, row, ROLE_SIZE), row->line);
        return true;
    }
    Name room;
    if (table_has(&reader->table, ROLE_PERIOD))
        dating_observe(&reader->periods, period_text(&reader->table, row, &room), row->line);
    if (reader->wide)
        wide_observe(reader->wide, &reader->table, row, &reader->amounts);
    for (Role role = ROLE_SIZE; role < ROLES; role++) {
        const char *text = table_field(&reader->table, row, role);
        if (role == ROLE_PERIOD || !table_has(&reader->table, role))
            continue;
        if (role != ROLE_SIZE || reader->table.columns.guessed[role])
            dating_observe(&reader->sizes, text, row->line);
        if (role == ROLE_SIZE || !reader->sizes.date_line)
            amount_observe(&reader->amounts, text, row->line);
    }
    return true;
}

static bool check_guessed_size(const Reader *reader, Error *error)
{
    const RunTable *table = &reader->table;
    const char *heading = table_heading(table, ROLE_SIZE);
    const char *doubt;
    if (!table->columns.guessed[ROLE_SIZE])
        return true;
    if (reader->sizes.date_line || (!table->unit && heading_matches(heading, "time") &&
                                    (reader->sizes.compact || reader->sizes.epoch_unit)))
        return stamps_refuse(heading, "dates", error);
    if (!stamps_check(&table->sheet, table->columns.of[ROLE_SIZE], &doubt, reader->ledger->task,
                      error))
        return false;
    if (doubt)
        ledger_note(reader->ledger, "%s", doubt);
    return true;
}

static bool check_width(const Reader *reader, Error *error)
{
    int column = reader->table.columns.of[size_role(&reader->table)];
    return reader->width == 0 || column < reader->width ||
           column < reader->table.sheet.header.count ||
           FAIL(error,
                "no row has a column %d: commas, semicolons, tabs or bars part the fields, and "
                "spaces only below a header that dashes underline",
                column + 1);
}

static bool survey(Reader *reader, Error *error)
{
    RunTable *table = &reader->table;
    char dates = table->notation.dates;
    Error mixed;
    reader->periods.is_series = reader->ledger->options->every == EVERY_EACH &&
                                (reader->wide || table->columns.job_is_file);
    if (!sheet_each(&table->sheet, survey_row, reader, reader->ledger->task, error) ||
        !check_width(reader, error) || !check_guessed_size(reader, error) ||
        !amount_settle(&table->notation, &reader->amounts, error))
        return false;
    amount_settle(&table->notation, &reader->spare, &mixed);
    return dating_settle(&reader->periods, dates, table_heading(table, ROLE_PERIOD), error) &&
           (!table_has(table, ROLE_START) || dating_settle(&reader->sizes, dates, "start", error));
}

/* Only the first part may hold a bare slash, so different parts make different names. */
static void join_name(const Columns *columns, const SheetRow *row, Name *name)
{
    size_t used = 0;
    for (int i = 0; i < columns->job_count && used <= LIMIT_NAME; i++) {
        if (i > 0)
            name->text[used++] = '/';
        for (const char *at = row_field(row, columns->jobs[i]); *at && used <= LIMIT_NAME; at++) {
            if (i > 0 && *at == '/')
                name->text[used++] = '\\';
            name->text[used++] = *at;
        }
    }
    name->text[used] = '\0';
}

static bool read_period(Reader *reader, const SheetRow *row, int *period, Error *error)
{
    Ledger *ledger = reader->ledger;
    Name room;
    *period = reader->period;
    if (table_has(&reader->table, ROLE_PERIOD))
        return dating_period(&reader->periods, period_text(&reader->table, row, &room), ledger,
                             period, error);
    return !reader->wide || ledger->options->period ||
           ledger_period(ledger, NULL, (int64_t)ledger->period_index.count, period, error);
}

/* Listings whose times overlap share rows. */
static bool find_repeat(const Reader *reader, const SheetRow *row, bool *is_repeat, Error *error)
{
    const Dialect *dialect = reader->table.dialect;
    NameIndex *index = &reader->ledger->row_index;
    int known = (int)index->count;
    Name key;
    *is_repeat = false;
    if (!dialect || !dialect->identify || !dialect->identify(&reader->table, row, &key))
        return true;
    int number = ledger_number(reader->ledger, index, key.text, error);
    *is_repeat = number < known;
    return number >= 0;
}

static bool read_run(Reader *reader, const SheetRow *row, Error *error)
{
    const RunTable *table = &reader->table;
    Ledger *ledger = reader->ledger;
    Name job;
    bool job_is_file = table->columns.job_is_file;
    if (job_is_file)
        job = reader->file_job;
    else
        join_name(&table->columns, row, &job);
    if (!job_is_file && table->dialect && table->dialect->name_job)
        table->dialect->name_job(ledger, table, row, &job);
    double size;
    int period;
    bool is_repeat;
    if (!find_repeat(reader, row, &is_repeat, error))
        return false;
    if (is_repeat)
        return ledger_skip(ledger, "for a job that was listed before", row->line);
    const char *text = table_field(table, row, ROLE_SIZE);
    /* In a table that a person may have typed, a negative size is a mistake to be mended. */
    if (table->dialect && amount_is_negative(text))
        return ledger_skip(ledger, "with a negative time", row->line);
    if (!(table_has(table, ROLE_START)
              ? sizes_read_span(ledger, table, &reader->sizes, row, &size, error)
              : sizes_read(ledger, table, text, table->unit, &size, error)))
        return FAIL_AT(error, "the size of \"%.60s\"", job.text);
    if (size < 0)
        return ledger_skip(ledger, "ending before the start", row->line);
    if (!job_is_file &&
        totals_take(&reader->totals, job.text, size, table->dialect ? NULL : ledger))
        return ledger_skip(ledger, "with the total of the rows above", row->line);
    return read_period(reader, row, &period, error) &&
           ledger_add(ledger, job.text, period, size, error);
}

static bool has_dated_columns(const Reader *reader)
{
    return reader->ledger->options->transpose && !reader->ledger->options->period;
}

/* A wide table's row of totals, under a label that does not say so. */
static void note_summed_period(Reader *reader, const SheetRow *row, double sum)
{
    const char *label = row_field(row, 0);
    if (reader->totals.rows++ > 1 && !reader->wide[0].has_sizes && !strpbrk(label, DIGITS) &&
        totals_is_sum(sum, reader->totals.sum, reader->totals.rows - 1))
        ledger_note(reader->ledger,
                    "Line %zu is the sum of the rows above, and was taken for a period: if it is "
                    "their total, --where \"1!=%.60s\" leaves it out.",
                    row->line, label);
    reader->totals.sum += sum;
}

static bool read_cells(Reader *reader, const SheetRow *row, Error *error)
{
    const SheetRow *header = &reader->table.sheet.header;
    bool transposed = reader->ledger->options->transpose;
    Name name;
    double sum = 0;
    int period = -1;
    join_name(&reader->table.columns, row, &name);
    if (!has_dated_columns(reader) && !read_period(reader, row, &period, error))
        return false;
    for (int column = 0; column < header->count; column++) {
        WideColumn *wide = &reader->wide[column];
        const char *job = transposed ? name.text : header->fields[column];
        const char *text = row_field(row, column);
        double size = 0;
        if (!wide->has_sizes)
            continue;
        if (amount_is_missing(text))
            ledger_skip(reader->ledger, "cells without a size", row->line);
        else if (!sizes_read(reader->ledger, &reader->table, text, wide->unit, &size, error) ||
                 !ledger_add(reader->ledger, job, has_dated_columns(reader) ? wide->period : period,
                             size, error))
            return FAIL_AT(error, "the size of \"%.60s\"", job) ||
                   (transposed && FAIL_AT(error, "column %d", column + 1));
        sum += size;
        wide->sum += size;
    }
    if (!transposed)
        note_summed_period(reader, row, sum);
    return true;
}

/* Two stray quotes can look like a pair. */
static void note_line_breaks(Ledger *ledger, const SheetRow *row)
{
    int column = 0;
    while (column < row->count && !strchr(row->fields[column], '\n'))
        column++;
    if (column < row->count)
        ledger_remark(ledger, "Quotes joined several lines into one row",
                      "if those are rows of their own, remove the quotes");
}

/* Among bare numbers, an empty line is an empty cell. */
static bool read_empty_lines(Reader *reader, const SheetRow *row, Error *error)
{
    const Columns *columns = &reader->table.columns;
    while (columns->is_bare && columns->by_row && reader->line && ++reader->line < row->line)
        if (!ledger_period(reader->ledger, NULL, reader->rows++, &reader->period, error) ||
            !ledger_skip(reader->ledger, without_size(reader), reader->line))
            return false;
    reader->line = row->line;
    return true;
}

static bool read_row(void *context, const SheetRow *row, Error *error)
{
    Reader *reader = context;
    const Sheet *sheet = &reader->table.sheet;
    const Dialect *dialect = reader->table.dialect;
    if (sheet->header.count > 0 && !reader->table.columns.is_bare &&
        row->count > sheet->header.count)
        return dialect && dialect->advice && sheet->unquoted
                   ? FAIL(error, "it has %d fields and the header has %d. %s", row->count,
                          sheet->header.count, dialect->advice)
                   : FAIL(error,
                          "it has %d fields and the header has %d: quote a field that holds \"%c\"",
                          row->count, sheet->header.count, sheet->delimiter);
    if (reader->table.columns.is_bare && row->count > 1)
        return FAIL(error,
                    "it has %d fields, and the rows above have one: if a comma marks decimals, "
                    "give --decimal comma",
                    row->count);
    note_line_breaks(reader->ledger, row);
    if (!read_empty_lines(reader, row, error))
        return false;
    const char *reason = reason_to_skip(reader, row);
    bool begins_period =
        reader->table.columns.by_row && (!reason || strcmp(reason, without_size(reader)) == 0);
    if (begins_period &&
        !ledger_period(reader->ledger, NULL, reader->rows++, &reader->period, error))
        return false;
    if (reason)
        return ledger_skip(reader->ledger, reason, row->line);
    return reader->wide ? read_cells(reader, row, error) : read_run(reader, row, error);
}

static bool begin_wide(Reader *reader, Error *error)
{
    const ImportOptions *options = reader->ledger->options;
    return !options->wide || (reader->wide = wide_columns(&reader->table, options, error));
}

static bool settle_wide(const Reader *reader, Error *error)
{
    return !reader->wide ||
           (wide_settle(reader->wide, &reader->table, reader->ledger, error) &&
            (!has_dated_columns(reader) ||
             wide_find_periods(reader->wide, &reader->table, reader->ledger, error)));
}

/* Where a heading names no unit, only the same heading tells that the unit is the same. */
static bool check_size_heading(const Reader *reader, Error *error)
{
    Ledger *ledger = reader->ledger;
    const char *heading = table_heading(&reader->table, size_role(&reader->table));
    const char *asked =
        table_has(&reader->table, ROLE_START) ? ledger->options->start : ledger->options->size;
    if (!ledger->size_heading)
        return (ledger->size_heading = arena_string(&ledger->arena, heading)) || FAIL_MEMORY(error);
    return letters_equal(heading, ledger->size_heading) || reader->table.dialect ||
           reader->table.columns.is_bare || ledger->options->unit ||
           (heading_unit(heading) && heading_unit(ledger->size_heading)) ||
           (asked && strspn(asked, DIGITS) > 0) ||
           FAIL(
               error,
               "its sizes are \"%.60s\" and the first file's \"%.60s\": give --unit for those that "
               "name no unit, or if their unit is the same, --size as the column's number",
               heading, ledger->size_heading);
}

/* A header may have numbers, such as 95% or a wide table's periods. Where one is needed, the top
 * row is taken for it if anything speaks for that. */
static bool find_numbered_header(Sheet *sheet, const ImportOptions *options, Error *error)
{
    Sheet bare = *sheet;
    if (sheet->header.count > 0 || !(options->wide || columns_need_header(options)))
        return true;
    if (!sheet_take_header(sheet, error))
        return false;
    if (!options->wide && !sheet->top.has_labels &&
        sheet_column(sheet, NAMES(options->job)) == NO_COLUMN) {
        bare.arena = sheet->arena;
        *sheet = bare;
    }
    return true;
}

static bool open_sheet(RunTable *table, const TextFile *file, const ImportOptions *options,
                       Error *error)
{
    *table = (RunTable){.notation = options->notation};
    bool *is_bare = &table->columns.is_bare;
    for (Role role = 0; role < ROLES; role++)
        table->columns.of[role] = NO_COLUMN;
    return sheet_open(&table->sheet, file, columns_is_heading, options, error) &&
           (!columns_ask_for_file(options) ||
            job_file_find_bare(&table->sheet, options, is_bare, error)) &&
           (*is_bare || find_numbered_header(&table->sheet, options, error));
}

bool table_is_of(const Dialect *dialect, const TextFile *file, const ImportOptions *options)
{
    RunTable table;
    Error error;
    bool is_of =
        open_sheet(&table, file, options, &error) && !options->wide && dialect->claim(&table);
    sheet_free(&table.sheet);
    return is_of;
}

bool table_open(RunTable *table, const TextFile *file, const Dialect *dialect,
                const ImportOptions *options, Error *error)
{
    if (!open_sheet(table, file, options, error))
        return false;
    table->dialect = dialect && dialect->claim(table) ? dialect : NULL;
    if (!columns_find(&table->columns, &table->sheet, options, error)) {
        Error cause = *error;
        if (dialect && dialect->advice)
            error_set(error, cause.kind, "%.400s. %s", cause.message, dialect->advice);
        return false;
    }
    table->unit = heading_unit(table_heading(table, size_role(table)));
    if (!table->unit && dialect && dialect->unit)
        table->unit = dialect->unit(table);
    return true;
}

bool table_read(Ledger *ledger, const TextFile *file, Error *error)
{
    Reader reader = {.ledger = ledger, .period = -1};
    RunTable *table = &reader.table;
    int64_t periods = (int64_t)ledger->period_index.count;
    size_t runs = ledger->run_count;
    bool ok = table_open(table, file, ledger->format->dialect, ledger->options, error) &&
              check_size_heading(&reader, error) && begin_wide(&reader, error) &&
              survey(&reader, error) && settle_wide(&reader, error) &&
              (!table->columns.by_file || ledger_begin_report(ledger, &reader.period, error));
    if (ok) {
        for (int i = 0; i < table->sheet.title_rows; i++)
            ledger_skip(ledger, "above the header", 1);
        describe_columns(ledger, table);
        if (table->columns.job_is_file)
            job_file_name(ledger, &reader.file_job);
        describe_guesses(ledger, table, reader.wide && reader.wide[0].has_sizes);
        ok = sheet_each(&table->sheet, read_row, &reader, ledger->task, error);
    }
    if (ok && reader.wide && has_dated_columns(&reader))
        wide_note_summed_period(reader.wide, table, ledger);
    if (ok && table->columns.job_is_file && ledger->run_count == runs)
        ledger_skip(ledger, "heading a file without sizes, which makes no job",
                    table->sheet.header.line ? table->sheet.header.line : 1);
    else if (ok && table->columns.by_row && periods > 0 && reader.rows != periods)
        ledger_note(ledger, "The files differ in length, and were aligned at their first rows: a "
                            "job is 0 after its last.");
    sheet_free(&table->sheet);
    free(reader.wide);
    return ok;
}

/* A folder may hold notes and logs, which are tables of a sort too. */
static bool is_sure(const TextFile *file, const char *path, const ImportOptions *options)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    if (*name == '.' || letters_hold(name, ".csv") || letters_hold(name, ".tsv"))
        return *name != '.';
    RunTable table;
    Error error;
    bool found = table_open(&table, file, NULL, options, &error) &&
                 (table.columns.is_bare ||
                  (table.sheet.header.count > 0 && table.sheet.title_rows == 0 && !options->wide));
    sheet_free(&table.sheet);
    return found;
}

static bool finish(Ledger *ledger, Error *error)
{
    return totals_find_unnamed(ledger, error) && reports_group(ledger, error);
}

const HistoryFormat format_table = {
    .name = "table", .is_sure = is_sure, .read = table_read, .finish = finish};
