/* Any table: a row for each run or, if it is wide, a row for each period and a column for each job.
 */
#include "read/history/table.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "model/unit.h"
#include "read/date.h"
#include "read/headings.h"
#include "read/history/dating.h"
#include "read/history/totals.h"
#include "read/letters.h"

/* What a column of a wide table holds. */
typedef struct {
    bool is_job;
    bool has_number;
    bool has_text;
    double unit;
} WideColumn;

typedef struct {
    Ledger *ledger;
    RunTable table;
    int report; /* the period of all rows, or -1 */
    AmountSurvey amounts;
    AmountSurvey spare; /* of the rows that are left out */
    Dating periods;
    Dating sizes; /* of the starts and ends, or of the sizes in case they are dates */
    WideColumn *wide;
    int width; /* of the widest row */
    Totals totals;
} Reader;

static const char *field_of(const Reader *reader, const SheetRow *row, Role role)
{
    return row_field(row, reader->table.columns.of[role]);
}

static const char *heading_of(const Reader *reader, Role role)
{
    return field_of(reader, &reader->table.sheet.header, role);
}

static bool has(const Reader *reader, Role role)
{
    return reader->table.columns.of[role] != NO_COLUMN;
}

/* The role of the column whose heading tells of the sizes. */
static Role size_role(const Reader *reader)
{
    return has(reader, ROLE_START) ? ROLE_START : ROLE_SIZE;
}

static bool is_header_again(const Reader *reader, const SheetRow *row)
{
    const SheetRow *header = &reader->table.sheet.header;
    if (!reader->wide)
        return heading_matches(field_of(reader, row, ROLE_JOB), heading_of(reader, ROLE_JOB)) &&
               heading_matches(field_of(reader, row, size_role(reader)),
                               heading_of(reader, size_role(reader)));
    int column = 0;
    while (column < header->count && strcmp(row_field(row, column), header->fields[column]) == 0)
        column++;
    return column == header->count;
}

/* A footer, say. A whole row of empty cells is a period in which no job came. */
static bool lacks_cells(const Reader *reader, const SheetRow *row)
{
    for (int column = 0; column < row->count; column++)
        if (reader->wide[column].is_job && !amount_is_missing(row->fields[column]))
            return false;
    return row->width < reader->table.sheet.header.count;
}

static bool lacks_size(const Reader *reader, const SheetRow *row)
{
    return amount_is_missing(field_of(reader, row, size_role(reader))) ||
           (has(reader, ROLE_END) && amount_is_missing(field_of(reader, row, ROLE_END)));
}

static bool lacks_job(const Columns *columns, const SheetRow *row)
{
    for (int i = 0; i < columns->job_count; i++)
        if (*row_field(row, columns->jobs[i]))
            return false;
    return true;
}

static const char *without_size(const Reader *reader)
{
    return has(reader, ROLE_PERIOD) ? "without a size, adding 0 to the period" : "without a size";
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
    if (has(reader, ROLE_START) &&
        dating_lacks_start(field_of(reader, row, ROLE_START), field_of(reader, row, ROLE_END)))
        return "with a date that stands for no start";
    if (!reader->wide && lacks_job(&table->columns, row))
        return "without a job";
    if (has(reader, ROLE_PERIOD) && amount_is_missing(field_of(reader, row, ROLE_PERIOD)))
        return "without a period";
    if (reader->wide && lacks_cells(reader, row))
        return "without a size";
    if (reader->wide && amount_names_total(row_field(row, 0)))
        return "with the total of the rows above";
    return NULL;
}

static void survey_cells(Reader *reader, const SheetRow *row)
{
    const Notation any = {.decimal = '.', .clock = 'm'};
    const Notation other = {.decimal = ',', .clock = 'm'};
    for (int i = 0; i < reader->table.sheet.header.count; i++) {
        WideColumn *column = &reader->wide[i];
        const char *text = row_field(row, i);
        double size;
        Error error;
        if (!column->is_job || amount_is_missing(text))
            continue;
        bool is_number = amount_read(text, &any, &size, &error) ||
                         amount_read(text, &other, &size, &error) || amount_is_negative(text);
        column->has_number |= is_number;
        column->has_text |= !is_number;
        if (is_number)
            amount_observe(&reader->amounts, text, row->line);
    }
}

static bool survey_row(void *context, const SheetRow *row, Error *error)
{
    (void)error;
    Reader *reader = context;
    reader->width = row->width > reader->width ? row->width : reader->width;
    if (reason_to_skip(reader, row)) {
        /* A row that is left out still shows the notation. */
        amount_observe(&reader->spare, field_of(reader, row, ROLE_SIZE), row->line);
        return true;
    }
    if (has(reader, ROLE_PERIOD))
        dating_observe(&reader->periods, field_of(reader, row, ROLE_PERIOD), row->line);
    if (reader->wide)
        survey_cells(reader, row);
    for (Role role = ROLE_SIZE; role < ROLES; role++) {
        const char *text = field_of(reader, row, role);
        if (role == ROLE_PERIOD || !has(reader, role))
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
    const char *heading = heading_of(reader, ROLE_SIZE);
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
    int column = reader->table.columns.of[size_role(reader)];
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
    if (!sheet_each(&table->sheet, survey_row, reader, reader->ledger->task, error) ||
        !check_width(reader, error) || !check_guessed_size(reader, error) ||
        !amount_settle(&table->notation, &reader->amounts, error))
        return false;
    amount_settle(&table->notation, &reader->spare, &mixed);
    return dating_settle(&reader->periods, dates, heading_of(reader, ROLE_PERIOD), error) &&
           (!has(reader, ROLE_START) || dating_settle(&reader->sizes, dates, "start", error));
}

static bool read_size(const Reader *reader, const char *text, double unit, double *size,
                      Error *error)
{
    Ledger *ledger = reader->ledger;
    ledger->unit = amount_is_duration(text) ? 1 : unit ? unit : ledger->options->unit;
    if (!reader->table.notation.decimal && !reader->table.dialect &&
        reader->table.sheet.delimiter != ',' && amount_may_have_thousands(text))
        ledger_remark(ledger, "A point before three digits was taken to mark decimals",
                      "--decimal comma makes it mark thousands");
    return amount_read(text, &reader->table.notation, size, error);
}

/* Rounded to the digits that the larger of two such numbers has. */
static double difference(double start, double end)
{
    double scale = pow(10, 14 - floor(log10(fmax(1, fmax(start, end)))) - 1);
    return scale > 1 ? round((end - start) * scale) / scale : end - start;
}

/* False if they may as well be other numbers, which then stay as they are. */
static bool read_serial_span(const Reader *reader, const char *const texts[2], double *size)
{
    Ledger *ledger = reader->ledger;
    double days[2];
    if (reader->table.unit || !serials_are_possible(&reader->sizes.serials) ||
        !serial_read(texts[0], &days[0]) || !serial_read(texts[1], &days[1]))
        return false;
    if (!serials_are_sure(&reader->sizes.serials)) {
        ledger_note(ledger, "The starts and ends may be a spreadsheet's dates, and the sizes then "
                            "days: if so, give --unit d.");
        return false;
    }
    ledger_note(ledger, "The starts and ends were taken for a spreadsheet's dates, whose days "
                        "become seconds: --unit converts those.");
    ledger->unit = 1;
    *size = round(86400 * days[1]) - round(86400 * days[0]);
    return true;
}

static bool read_span(const Reader *reader, const SheetRow *row, double *size, Error *error)
{
    Ledger *ledger = reader->ledger;
    const char *const texts[] = {field_of(reader, row, ROLE_START),
                                 field_of(reader, row, ROLE_END)};
    if (reader->sizes.date_line || strchr(texts[0], ':')) {
        ledger->unit = 1;
        return dating_span(&reader->sizes, texts, ledger, size, error);
    }
    if (read_serial_span(reader, texts, size))
        return true;
    double unit = reader->table.unit ? reader->table.unit : reader->sizes.epoch_unit;
    double ends[2];
    if (!read_size(reader, texts[0], unit, &ends[0], error))
        return false;
    double first_unit = ledger->unit;
    double end_unit = reader->table.unit ? heading_unit(heading_of(reader, ROLE_END)) : 0;
    if (!read_size(reader, texts[1], end_unit ? end_unit : unit, &ends[1], error))
        return false;
    double epoch_unit = ends[0] == 0 ? date_epoch_unit(ends[1]) : 0;
    if (epoch_unit && (!reader->table.unit || epoch_unit == ledger->unit))
        ledger_remark(ledger, "A start of 0 was kept, though its end may count from 1970",
                      "--where COLUMN!=0 leaves such rows out");
    bool convertible = first_unit && ledger->unit;
    if (convertible && first_unit != ledger->unit)
        ends[0] = unit_convert(ends[0], first_unit, ledger->unit);
    *size = difference(ends[0], ends[1]);
    return convertible || first_unit == ledger->unit || ends[0] == 0 ||
           FAIL(error, "\"%.60s\" and \"%.60s\" need one form", texts[0], texts[1]);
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

static bool read_period(const Reader *reader, const SheetRow *row, int *period, Error *error)
{
    Ledger *ledger = reader->ledger;
    *period = reader->report;
    if (has(reader, ROLE_PERIOD))
        return dating_period(&reader->periods, field_of(reader, row, ROLE_PERIOD), ledger, period,
                             error);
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
    join_name(&table->columns, row, &job);
    if (table->dialect && table->dialect->name_job)
        table->dialect->name_job(ledger, table, row, &job);
    double size;
    int period;
    bool is_repeat;
    if (!find_repeat(reader, row, &is_repeat, error))
        return false;
    if (is_repeat)
        return ledger_skip(ledger, "for a job that was listed before", row->line);
    const char *text = field_of(reader, row, ROLE_SIZE);
    /* In a table that a person may have typed, a negative size is a mistake to be mended. */
    if (table->dialect && amount_is_negative(text))
        return ledger_skip(ledger, "with a negative time", row->line);
    if (!(has(reader, ROLE_START) ? read_span(reader, row, &size, error)
                                  : read_size(reader, text, table->unit, &size, error)))
        return FAIL_AT(error, "the size of \"%.60s\"", job.text);
    if (size < 0)
        return ledger_skip(ledger, "ending before the start", row->line);
    if (totals_take(&reader->totals, job.text, size, table->dialect ? NULL : ledger))
        return ledger_skip(ledger, "with the total of the rows above", row->line);
    return read_period(reader, row, &period, error) &&
           ledger_add(ledger, job.text, period, size, error);
}

static bool read_cells(const Reader *reader, const SheetRow *row, Error *error)
{
    const SheetRow *header = &reader->table.sheet.header;
    int period;
    if (!read_period(reader, row, &period, error))
        return false;
    for (int column = 0; column < header->count; column++) {
        const char *job = header->fields[column];
        const char *text = row_field(row, column);
        double size;
        if (!reader->wide[column].is_job)
            continue;
        if (amount_is_missing(text))
            ledger_skip(reader->ledger, "cells without a size", row->line);
        else if (!read_size(reader, text, reader->wide[column].unit, &size, error) ||
                 !ledger_add(reader->ledger, job, period, size, error))
            return FAIL_AT(error, "the size of \"%.60s\"", job);
    }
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

static bool read_row(void *context, const SheetRow *row, Error *error)
{
    Reader *reader = context;
    const Sheet *sheet = &reader->table.sheet;
    const Dialect *dialect = reader->table.dialect;
    if (sheet->header.count > 0 && row->count > sheet->header.count)
        return dialect && dialect->advice && sheet->unquoted
                   ? FAIL(error, "it has %d fields and the header has %d. %s", row->count,
                          sheet->header.count, dialect->advice)
                   : FAIL(error,
                          "it has %d fields and the header has %d: quote a field that holds \"%c\"",
                          row->count, sheet->header.count, sheet->delimiter);
    note_line_breaks(reader->ledger, row);
    const char *reason = reason_to_skip(reader, row);
    if (reason)
        return ledger_skip(reader->ledger, reason, row->line);
    return reader->wide ? read_cells(reader, row, error) : read_run(reader, row, error);
}

static bool begin_wide(Reader *reader, Error *error)
{
    const Columns *columns = &reader->table.columns;
    const SheetRow *header = &reader->table.sheet.header;
    if (!reader->ledger->options->wide)
        return true;
    reader->wide = NEW(WideColumn, SHEET_COLUMNS, error);
    if (!reader->wide)
        return false;
    for (int i = 0; i < header->count; i++)
        reader->wide[i] = (WideColumn){.is_job = columns->job_count == 0,
                                       .unit = heading_unit(header->fields[i])};
    for (int i = 0; i < columns->condition_count; i++)
        reader->wide[columns->conditions[i].column].is_job = false;
    for (int i = 0; i < columns->job_count; i++)
        reader->wide[columns->jobs[i]].is_job = true;
    if (has(reader, ROLE_PERIOD))
        reader->wide[columns->of[ROLE_PERIOD]].is_job = false;
    return true;
}

static void drop_columns_of_no_job(const Reader *reader)
{
    const SheetRow *header = &reader->table.sheet.header;
    int dropped = 0;
    int first = 0;
    for (int i = 0; reader->wide && i < header->count; i++) {
        WideColumn *column = &reader->wide[i];
        bool is_total = !reader->table.columns.job_count && amount_names_total(header->fields[i]);
        if (column->is_job &&
            (!*header->fields[i] || is_total || (column->has_text && !column->has_number))) {
            column->is_job = false;
            first = dropped++ ? first : i;
        }
    }
    if (dropped)
        ledger_note(reader->ledger,
                    "Left out %s of text, of totals or without a name (first column %d): --job A,B "
                    "lists the jobs.",
                    text_counted(dropped, "column").text, first + 1);
}

static void describe(Ledger *ledger, const char *before, const Sheet *sheet, int column)
{
    size_t used = strlen(ledger->columns);
    const char *heading = row_field(&sheet->header, column);
    if (*heading)
        snprintf(ledger->columns + used, sizeof ledger->columns - used, "%s \"%.100s\"", before,
                 heading);
    else
        snprintf(ledger->columns + used, sizeof ledger->columns - used, "%s in column %d", before,
                 column + 1);
}

static void describe_columns(const Reader *reader)
{
    static const char *const words[ROLES] = {
        [ROLE_SIZE] = ", size", [ROLE_START] = ", size from", [ROLE_END] = " to"};
    Ledger *ledger = reader->ledger;
    const Columns *columns = &reader->table.columns;
    const Sheet *sheet = &reader->table.sheet;
    snprintf(ledger->columns, sizeof ledger->columns, "%s",
             reader->wide ? "a job for each column" : "");
    for (int i = 0; !reader->wide && i < columns->job_count; i++)
        describe(ledger, i ? " /" : "job", sheet, columns->jobs[i]);
    for (Role role = 0; role < ROLES; role++)
        if (words[role] && has(reader, role))
            describe(ledger, words[role], sheet, columns->of[role]);
    size_t used = strlen(ledger->columns);
    const char *each = columns->by_file                           ? ledger->options->period
                       : reader->wide && !ledger->options->period ? "row"
                                                                  : NULL;
    if (has(reader, ROLE_PERIOD))
        describe(ledger, " and period", sheet, columns->of[ROLE_PERIOD]);
    else
        snprintf(ledger->columns + used, sizeof ledger->columns - used, " and %s%s",
                 each ? "a period for each " : "no period", each ? each : "");
}

static void note_guesses(const Reader *reader)
{
    char flags[64] = "";
    for (Role role = 0; role < ROLES; role++)
        if (reader->table.columns.guessed[role])
            snprintf(flags + strlen(flags), sizeof flags - strlen(flags), "%s--%s",
                     *flags ? ", " : "", columns_flag(role));
    if (reader->wide && reader->wide[0].is_job && !reader->table.columns.job_count &&
        !reader->ledger->options->period && !has(reader, ROLE_PERIOD))
        ledger_note(
            reader->ledger,
            "The first column, \"%.60s\", was taken for a job: if it numbers the rows, name "
            "it with --period.",
            row_field(&reader->table.sheet.header, 0));
    if (*flags)
        ledger_note(reader->ledger,
                    "Columns were guessed from their headings: name others with %s.", flags);
}

/* Where a heading names no unit, only the same heading tells that the unit is the same. */
static bool check_size_heading(const Reader *reader, Error *error)
{
    Ledger *ledger = reader->ledger;
    const char *heading = heading_of(reader, size_role(reader));
    const char *asked = has(reader, ROLE_START) ? ledger->options->start : ledger->options->size;
    if (!ledger->size_heading)
        return (ledger->size_heading = arena_string(&ledger->arena, heading)) || FAIL_MEMORY(error);
    return letters_equal(heading, ledger->size_heading) || reader->table.dialect ||
           ledger->options->unit || (heading_unit(heading) && heading_unit(ledger->size_heading)) ||
           (asked && strspn(asked, DIGITS) > 0) ||
           FAIL(
               error,
               "its sizes are \"%.60s\" and the first file's \"%.60s\": give --unit for those that "
               "name no unit, or if their unit is the same, --size as the column's number",
               heading, ledger->size_heading);
}

static bool open_sheet(RunTable *table, const TextFile *file, const ImportOptions *options,
                       Error *error)
{
    *table = (RunTable){.notation = options->notation};
    for (Role role = 0; role < ROLES; role++)
        table->columns.of[role] = NO_COLUMN;
    /* The jobs of a wide table may be named by numbers. */
    return sheet_open(&table->sheet, file, columns_is_heading, options, error) &&
           (!options->wide || table->sheet.header.count > 0 ||
            sheet_take_header(&table->sheet, error));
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
    const int *of = table->columns.of;
    table->unit = heading_unit(
        row_field(&table->sheet.header, of[of[ROLE_START] == NO_COLUMN ? ROLE_SIZE : ROLE_START]));
    if (!table->unit && dialect && dialect->unit)
        table->unit = dialect->unit(table);
    return true;
}

bool table_read(Ledger *ledger, const TextFile *file, Error *error)
{
    Reader reader = {.ledger = ledger, .report = -1};
    RunTable *table = &reader.table;
    bool ok = table_open(table, file, ledger->format->dialect, ledger->options, error) &&
              check_size_heading(&reader, error) && begin_wide(&reader, error) &&
              survey(&reader, error) &&
              (!table->columns.by_file || ledger_begin_report(ledger, &reader.report, error));
    if (ok) {
        for (int i = 0; i < table->sheet.title_rows; i++)
            ledger_skip(ledger, "above the header", 1);
        describe_columns(&reader);
        drop_columns_of_no_job(&reader);
        note_guesses(&reader);
        ok = sheet_each(&table->sheet, read_row, &reader, ledger->task, error);
    }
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
    bool found = table_open(&table, file, NULL, options, &error) && table.sheet.header.count > 0 &&
                 table.sheet.title_rows == 0 && !options->wide;
    sheet_free(&table.sheet);
    return found;
}

const HistoryFormat format_table = {.name = "table", .is_sure = is_sure, .read = table_read};
