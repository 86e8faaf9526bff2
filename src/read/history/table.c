/* Histories with a row for each run: any table, Slurm's accounting, and GNU Parallel's log. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "read/date.h"
#include "read/history/columns.h"
#include "read/history/ledger.h"

/* Seconds since 1970 that fall from 1989 to 2099. */
#define EARLIEST_TIME 6e8
#define LATEST_TIME 4.1e9

typedef struct {
    Ledger *ledger;
    Sheet sheet;
    Columns columns;
    size_t rows; /* that were read, and their sizes */
    double sum;

    /* What the periods look like. */
    size_t date_line;     /* the first that has a date */
    size_t only_lines[2]; /* the first whose date needs the day first, and the month first */
    bool all_times;
} Reader;

static bool is_header_again(const Reader *reader, const SheetRow *row)
{
    for (Role role = ROLE_JOB; role <= ROLE_SIZE; role++) {
        int column = reader->columns.of[role];
        if (!heading_matches(row_field(row, column), row_field(&reader->sheet.header, column)))
            return false;
    }
    return true;
}

static bool is_unfinished(const char *state)
{
    static const char *const states[] = {"PENDING",    "RUNNING",  "SUSPENDED",   "REQUEUED",
                                         "COMPLETING", "RESIZING", "CONFIGURING", "PD",
                                         "R",          "S",        NULL};
    return heading_among(state, states);
}

/* Why the row is left out, or NULL. */
static const char *reason_to_skip(const Reader *reader, const SheetRow *row)
{
    const Columns *columns = &reader->columns;
    if (is_header_again(reader, row))
        return "repeating the header";
    if (strchr(row_field(row, columns->slurm_id), '.'))
        return "for a step of a job";
    if (is_unfinished(row_field(row, columns->slurm_state)))
        return "for an unfinished job";
    if (amount_is_missing(row_field(row, columns->of[ROLE_SIZE])))
        return columns->of[ROLE_PERIOD] == NO_COLUMN ? "without a size"
                                                     : "without a size, adding 0 to the period";
    if (!*row_field(row, columns->of[ROLE_JOB]))
        return "without a job";
    if (columns->of[ROLE_PERIOD] != NO_COLUMN &&
        amount_is_missing(row_field(row, columns->of[ROLE_PERIOD])))
        return "without a period";
    return NULL;
}

static bool read_number(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return !text[strspn(text, "-0123456789.")] && end != text && !*end && fabs(*number) < 9e15;
}

static bool survey_period(void *context, const SheetRow *row, Error *error)
{
    (void)error;
    Reader *reader = context;
    if (reason_to_skip(reader, row))
        return true;
    const char *text = row_field(row, reader->columns.of[ROLE_PERIOD]);
    Date date = date_read(text);
    double time;
    reader->all_times &= read_number(text, &time) && time > EARLIEST_TIME && time < LATEST_TIME;
    if (!reader->date_line && (date.exists[0] || date.exists[1]))
        reader->date_line = row->line;
    if (date.exists[0] != date.exists[1] && !reader->only_lines[date.exists[1]])
        reader->only_lines[date.exists[1]] = row->line;
    return true;
}

static bool survey_periods(Reader *reader, Error *error)
{
    const char *heading = row_field(&reader->sheet.header, reader->columns.of[ROLE_PERIOD]);
    char *dates = &reader->columns.notation.dates;
    /* Builds can have numbers that large too. */
    reader->all_times = strcasestr(heading, "time") || strcasestr(heading, "date") ||
                        strcasestr(heading, "start") || strcasestr(heading, "submit");
    if (!sheet_each(&reader->sheet, survey_period, reader, reader->ledger->task, error))
        return false;
    if (!*dates && reader->only_lines[0] && reader->only_lines[1])
        return FAIL(error, "the date on line %zu has its day first, and that on line %zu its month",
                    reader->only_lines[0], reader->only_lines[1]);
    if (!*dates)
        *dates = (char)(reader->all_times       ? 'u'
                        : reader->only_lines[0] ? 'd'
                        : reader->only_lines[1] ? 'm'
                                                : 0);
    return true;
}

static bool read_period(const Reader *reader, const char *text, int *period, Error *error)
{
    char dates = reader->columns.notation.dates;
    double number;
    bool is_number = read_number(text, &number);
    if (dates == 'u')
        return (is_number || FAIL(error, "\"%.60s\" is not a time in seconds since 1970", text)) &&
               ledger_period(reader->ledger, NULL, (int64_t)floor(number / 86400), period, error);
    if (!reader->date_line && is_number && number == floor(number))
        return ledger_period(reader->ledger, NULL, (int64_t)number, period, error);
    if (!reader->date_line)
        return ledger_period(reader->ledger, text, 0, period, error);
    Date date = date_read(text);
    if (!date.exists[dates == 'm'])
        return FAIL(error, "the period \"%.60s\" is not a date, as that on line %zu is", text,
                    reader->date_line);
    if (!dates && date.days[0] != date.days[1])
        return FAIL(error,
                    "\"%.60s\" may have its day or its month first: settle it with --dates dmy or "
                    "--dates mdy",
                    text);
    return ledger_period(reader->ledger, NULL, date.days[dates == 'm'], period, error);
}

static bool read_row(void *context, const SheetRow *row, Error *error)
{
    Reader *reader = context;
    const Columns *columns = &reader->columns;
    const SheetRow *header = &reader->sheet.header;
    if (header->count > 0 && row->count > header->count)
        return FAIL(error,
                    "it has %d fields and the header has %d: quote a field that holds \"%c\"",
                    row->count, header->count, reader->sheet.delimiter);
    const char *reason = reason_to_skip(reader, row);
    if (reason)
        return ledger_skip(reader->ledger, reason, row->line);

    const char *job = row_field(row, columns->of[ROLE_JOB]);
    char array[64];
    if (columns->of[ROLE_JOB] == columns->slurm_id) {
        snprintf(array, sizeof array, "%.*s", (int)strcspn(job, "_"), job);
        job = array;
    }
    double size;
    int period = -1;
    if (!amount_read(row_field(row, columns->of[ROLE_SIZE]), &columns->notation, &size, error))
        return FAIL_AT(error, "the size of \"%.60s\"", job);
    if (reader->rows++ > 1 && amount_is_total(job, size, reader->sum))
        return ledger_skip(reader->ledger, "with the total of the rows above", row->line);
    reader->sum += size;
    return (columns->of[ROLE_PERIOD] == NO_COLUMN ||
            read_period(reader, row_field(row, columns->of[ROLE_PERIOD]), &period, error)) &&
           ledger_add(reader->ledger, job, period, size, error);
}

static void describe_columns(const Reader *reader)
{
    static const char *const roles[ROLES] = {"job", ", size", " and period"};
    char *text = reader->ledger->columns;
    size_t room = sizeof reader->ledger->columns;
    int used = 0;
    for (Role role = 0; role < ROLES; role++) {
        int column = reader->columns.of[role];
        const char *heading = row_field(&reader->sheet.header, column);
        if (column == NO_COLUMN)
            used += snprintf(text + used, room - used, " and no period");
        else if (*heading)
            used += snprintf(text + used, room - used, "%s \"%.100s\"", roles[role], heading);
        else
            used += snprintf(text + used, room - used, "%s in column %d", roles[role], column + 1);
    }
}

/* A heading is all that tells of a column's unit. */
static bool check_size_heading(const Reader *reader, Error *error)
{
    Ledger *ledger = reader->ledger;
    const char *heading = row_field(&reader->sheet.header, reader->columns.of[ROLE_SIZE]);
    const char *asked = ledger->options->size;
    if (!ledger->size_heading)
        return (ledger->size_heading = arena_string(&ledger->arena, heading)) || FAIL_MEMORY(error);
    return strcasecmp(heading, ledger->size_heading) == 0 ||
           (asked && isdigit((unsigned char)*asked)) ||
           FAIL(error,
                "its sizes are \"%.60s\" and the first file's \"%.60s\": if their unit is the "
                "same, give --size as the column's number",
                heading, ledger->size_heading);
}

static bool read_table(Ledger *ledger, const TextFile *file, Error *error)
{
    Reader reader = {.ledger = ledger};
    Columns *columns = &reader.columns;
    bool ok = columns_find(columns, &reader.sheet, file, ledger->options, error) &&
              check_size_heading(&reader, error) &&
              amount_survey(&columns->notation, &reader.sheet, columns->of[ROLE_SIZE], ledger->task,
                            error) &&
              (columns->of[ROLE_PERIOD] == NO_COLUMN || survey_periods(&reader, error));
    for (int i = 0; i < reader.sheet.title_rows; i++)
        ledger_skip(ledger, "above the header", 1);
    ok = ok && sheet_each(&reader.sheet, read_row, &reader, ledger->task, error);
    ledger->format = columns->format;
    describe_columns(&reader);
    sheet_free(&reader.sheet);
    return ok;
}

const HistoryFormat format_table = {"table", NULL, read_table};
