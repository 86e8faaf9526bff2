#include "read/history/columns.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "read/date.h"
#include "read/headings.h"
#include "read/history/formats.h"
#include "read/history/reports.h"
#include "read/letters.h"
#include "read/names.h"

enum {
    MOST_LISTED = 12,
};

/* A column with a likely name is taken before one with a possible name. */
static const struct {
    const char *flag;
    const char *const *likely;
    const char *const *possible;
} roles[ROLES] = {
    {"job",
     NAMES("job", "name", "job name", "test", "test name", "test case", "test class name", "task",
           "task name"),
     NAMES("command", "user", "client", "job id", "test id", "task id", "id")},
    {"size",
     NAMES("size", "duration", "elapsed", "runtime", "seconds", "wall time", "elapsed time",
           "execution time", "duration s", "duration sec", "duration seconds", "duration ms"),
     NAMES("time", "secs", "minutes", "hours", "time s", "time ms", "cost", "work", "load")},
    {"period",
     NAMES("period", "cycle", "cycle id", "build", "build id", "build number", "day", "date", "run",
           "run id", "week"),
     NAMES("timestamp", "datetime", "submit", "start", "start time", "started", "started at")},
    {"start", NAMES("start", "start time", "started", "started at", "begin", "begin time"),
     NAMES(NULL)},
    {"end",
     NAMES("end", "end time", "ended", "ended at", "finish", "finish time", "finished",
           "finished at", "completed at", "stop", "stop time"),
     NAMES(NULL)},
};

/* What a series of measurements calls its periods, and its sizes. */
static const char *const series_periods[] = {"step", "time", "iteration", "epoch", NULL};
static const char *const series_sizes[] = {"value", NULL};

const char *columns_flag(Role role)
{
    return roles[role].flag;
}

static const char *asked_for(const ImportOptions *options, Role role)
{
    return (const char *[ROLES]){options->job, options->size, options->period, options->start,
                                 options->end}[role];
}

/* Moves past one name of a list with commas; *list is NULL after the last. */
static Phrase next_item(const char **list)
{
    Phrase item;
    *list += strspn(*list, " ");
    size_t length = strcspn(*list, ",");
    snprintf(item.text, sizeof item.text, "%.*s", (int)length, *list);
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return item;
}

bool columns_ask_for_file(const ImportOptions *options)
{
    return options->job && strcmp(options->job, "file") == 0 && !options->wide;
}

static bool is_by_number(const char *asked)
{
    return asked && strspn(asked, DIGITS) > 0;
}

bool columns_need_header(const ImportOptions *options)
{
    return !(is_by_number(options->job) || columns_ask_for_file(options)) ||
           !(is_by_number(options->size) || is_by_number(options->start));
}

bool columns_is_heading(const char *field, const void *context)
{
    const ImportOptions *options = context;
    /* A transposed table's header is its periods, and its rows may begin with any words. */
    if (options->transpose)
        return false;
    /* Where columns are given by number, a row that holds those numbers is no header. */
    if (is_by_number(options->job) && !field[strspn(field, DIGITS)])
        return false;
    if (columns_ask_for_file(options) &&
        (heading_among(field, series_periods) || heading_among(field, series_sizes)))
        return true;
    for (Role role = 0; role < ROLES; role++) {
        const char *asked = asked_for(options, role);
        if ((asked && heading_matches(field, asked)) || heading_among(field, roles[role].likely) ||
            heading_among(field, roles[role].possible))
            return true;
    }
    for (const char *list = options->job && strchr(options->job, ',') ? options->job : NULL; list;)
        if (heading_matches(field, next_item(&list).text))
            return true;
    return false;
}

/* A test of headings against some names. */
typedef bool Among(const char *heading, const void *names);

static bool among_but_for_unit(const char *heading, const void *names)
{
    return heading_unit(heading) && heading_among(heading_without_unit(heading).text, names);
}

typedef struct {
    char text[MOST_LISTED * 44];
    int count;
    int first;
} Listing;

/* Of the headings among `names`, or of all if that is NULL; but never of the column `taken`. */
static Listing list_headings(const Sheet *sheet, Among *among, const char *const *names, int taken)
{
    Listing listing = {"", 0, NO_COLUMN};
    for (int column = 0; column < sheet->header.count; column++) {
        const char *heading = sheet->header.fields[column];
        if (column == taken || (names && !among(heading, names)))
            continue;
        listing.first = listing.count ? listing.first : column;
        if (++listing.count <= MOST_LISTED)
            APPEND(listing.text, "%s\"%.32s\"", *listing.text ? ", " : "", heading);
    }
    if (listing.count > MOST_LISTED)
        APPEND(listing.text, " and more");
    return listing;
}

static Listing all_headings(const Sheet *sheet)
{
    return list_headings(sheet, NULL, NULL, NO_COLUMN);
}

static bool find_named(const Sheet *sheet, const char *flag, const char *name, int *found,
                       Error *error)
{
    int exact = 0;
    Listing alike = list_headings(sheet, heading_among, NAMES(name), NO_COLUMN);
    if (alike.count == 0)
        alike = list_headings(sheet, among_but_for_unit, NAMES(heading_without_unit(name).text),
                              NO_COLUMN);
    *found = alike.first;
    for (int column = 0; column < sheet->header.count; column++) {
        if (strcmp(sheet->header.fields[column], name) == 0 && exact++ == 0)
            *found = column;
    }
    if (exact == 1 || (exact == 0 && alike.count == 1))
        return true;
    if (exact > 1 || alike.count > 1)
        return FAIL(error, "several columns are named \"%.60s\": give --%s its number, from 1",
                    name, flag);
    char *end;
    long number = strtol(name, &end, 10);
    if (!*end && number >= 1 && number <= SHEET_COLUMNS) {
        *found = (int)number - 1;
        return true;
    }
    return FAIL(error, "there is no column \"%.60s\" for --%s; the header has %s", name, flag,
                sheet->header.count ? all_headings(sheet).text : "no names");
}

static Listing candidates(const Sheet *sheet, Role role, int taken)
{
    Among *const tests[] = {heading_among, among_but_for_unit};
    Listing listing = {.first = NO_COLUMN};
    for (int i = 0; i < (role == ROLE_JOB || role == ROLE_PERIOD ? 2 : 4) && !listing.count; i++)
        listing = list_headings(sheet, tests[i / 2],
                                i % 2 ? roles[role].possible : roles[role].likely, taken);
    return listing;
}

/* A copy of the sheet whose header is its first row. Free it. */
static Sheet first_row(const Sheet *sheet)
{
    Sheet first = *sheet;
    Error unused;
    first.arena = (Arena){0};
    first.top.line = sheet->header.count ? 0 : sheet->top.line;
    sheet_take_header(&first, &unused);
    return first;
}

static bool refuse_headless(const Sheet *sheet, Error *error)
{
    Sheet first = first_row(sheet);
    Listing fields = all_headings(&first);
    sheet_free(&first);
    if (fields.count > 2)
        return FAIL(error,
                    "give --wide --transpose if each row is a job and each column a period, or "
                    "--job file if each file is a job. With no header, give --job and --size "
                    "their columns' numbers, from 1. The first row has %s",
                    fields.text);
    return format_refuse(
        "no header names the columns: give --job and --size their numbers, "
        "from 1, if this is a table with commas, semicolons, tabs or bars. Give --job file if "
        "each file is a job, or --wide --transpose if each row is",
        "run of a job", error);
}

static bool guess(Columns *columns, const Sheet *sheet, Role role, int taken, Error *error)
{
    Listing listing = candidates(sheet, role, taken);
    if (listing.count > 1)
        return FAIL(error, "the %s could be any of %s: choose with --%s%s", roles[role].flag,
                    listing.text, roles[role].flag,
                    role == ROLE_PERIOD ? " COLUMN or --period " NO_PERIOD : "");
    columns->of[role] = listing.first;
    columns->guessed[role] = listing.count == 1;
    if (listing.count == 1 || role == ROLE_PERIOD)
        return true;
    if (sheet->header.count == 0)
        return refuse_headless(sheet, error);
    return FAIL(
        error, "no column is plainly the %s: name it with --%s%s; the header has %s",
        roles[role].flag, roles[role].flag,
        role == ROLE_JOB ? ", or give --wide if each column is a job, --wide --transpose if each "
                           "row is, or --job file if each file is"
        : role == ROLE_SIZE
            ? ", or give --start and --end, or --wide --transpose if each column is a period"
            : "",
        all_headings(sheet).text);
}

static bool find_role(Columns *columns, const Sheet *sheet, const ImportOptions *options, Role role,
                      Error *error)
{
    const char *asked = asked_for(options, role);
    if (asked)
        return find_named(sheet, roles[role].flag, asked, &columns->of[role], error);
    return columns->of[role] != NO_COLUMN || guess(columns, sheet, role, NO_COLUMN, error);
}

/* A heading may itself hold a comma. */
static bool find_jobs(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                      Error *error)
{
    const char *list = options->job;
    columns->job_is_file =
        columns_ask_for_file(options) && sheet_column(sheet, NAMES("file")) == NO_COLUMN;
    if (columns->job_is_file || (options->wide && !options->transpose && !list)) {
        columns->of[ROLE_JOB] = NO_COLUMN;
        return true;
    }
    if (options->transpose && !list && candidates(sheet, ROLE_JOB, NO_COLUMN).count == 0) {
        columns->of[ROLE_JOB] = 0;
        columns->guessed[ROLE_JOB] = true;
    }
    if (find_role(columns, sheet, options, ROLE_JOB, error)) {
        columns->jobs[columns->job_count++] = columns->of[ROLE_JOB];
        return true;
    }
    if (!list || !strchr(list, ','))
        return false;
    for (; list; columns->job_count++) {
        if (columns->job_count == MOST_JOINED)
            return FAIL(error, "--job takes at most %d columns", MOST_JOINED);
        if (!find_named(sheet, "job", next_item(&list).text, &columns->jobs[columns->job_count],
                        error))
            return false;
    }
    columns->of[ROLE_JOB] = columns->jobs[0];
    return true;
}

static bool find_size(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                      Error *error)
{
    bool by_ends = options->start || options->end;
    if ((options->size != NULL) + by_ends + options->wide > 1)
        return FAIL(error, "give one of --size, --wide, and --start with --end");
    if (options->wide) {
        columns->of[ROLE_SIZE] = NO_COLUMN;
        return true;
    }
    if (columns->is_bare) {
        columns->of[ROLE_SIZE] = 0;
    } else if (columns->job_is_file && !options->size && !by_ends &&
               columns->of[ROLE_SIZE] == NO_COLUMN) {
        columns->of[ROLE_SIZE] = sheet_column(sheet, series_sizes);
        columns->guessed[ROLE_SIZE] = columns->of[ROLE_SIZE] != NO_COLUMN;
        if (sheet->header.count == 0)
            return FAIL(error, "it is not a number a line: give --size the number of its column, "
                               "from 1, or --decimal comma if its commas mark decimals");
    }
    by_ends |= !options->size && columns->of[ROLE_SIZE] == NO_COLUMN &&
               candidates(sheet, ROLE_SIZE, NO_COLUMN).count == 0 &&
               candidates(sheet, ROLE_START, NO_COLUMN).count > 0 &&
               candidates(sheet, ROLE_END, NO_COLUMN).count > 0;
    if (!by_ends)
        return find_role(columns, sheet, options, ROLE_SIZE, error);
    columns->of[ROLE_SIZE] = NO_COLUMN;
    return find_role(columns, sheet, options, ROLE_START, error) &&
           find_role(columns, sheet, options, ROLE_END, error) &&
           (columns->of[ROLE_START] != columns->of[ROLE_END] ||
            FAIL(error, "the start and the end cannot be one column"));
}

/* In a wide table the headings after the first are jobs' names, which may be any word. Only --every
 * tells that some column has timestamps. */
static void guess_wide_period(Columns *columns, const Sheet *sheet, const ImportOptions *options)
{
    const char *first = row_field(&sheet->header, 0);
    bool is_first = heading_among(first, roles[ROLE_PERIOD].likely) ||
                    heading_among(first, roles[ROLE_PERIOD].possible) ||
                    heading_among(first, series_periods);
    int timed =
        options->every ? sheet_column(sheet, NAMES("time", "timestamp", "datetime")) : NO_COLUMN;
    columns->of[ROLE_PERIOD] = is_first || (options->every > 0 && timed == NO_COLUMN) ? 0 : timed;
    columns->guessed[ROLE_PERIOD] = columns->of[ROLE_PERIOD] != NO_COLUMN;
}

static bool guess_period(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                         Error *error)
{
    bool needed = options->correlated || options->every;
    if (!columns->is_bare &&
        !guess(columns, sheet, ROLE_PERIOD, needed ? NO_COLUMN : columns->of[ROLE_START], error))
        return false;
    if (columns->of[ROLE_PERIOD] == NO_COLUMN && (options->every || columns->job_is_file)) {
        columns->of[ROLE_PERIOD] =
            list_headings(sheet, heading_among, series_periods, columns->of[ROLE_SIZE]).first;
        columns->guessed[ROLE_PERIOD] = columns->of[ROLE_PERIOD] != NO_COLUMN;
    }
    columns->by_row = columns->job_is_file && columns->of[ROLE_PERIOD] == NO_COLUMN &&
                      (needed || columns->is_bare);
    return true;
}

/* A heading may itself hold a comma. */
static bool find_named_period(Columns *columns, const Sheet *sheet, const char *list, Error *error)
{
    int *period = &columns->of[ROLE_PERIOD];
    if (find_named(sheet, "period", list, period, error))
        return true;
    Phrase date = next_item(&list);
    columns->has_clock =
        list && find_named(sheet, "period", date.text, period, error) &&
        find_named(sheet, "period", list + strspn(list, " "), &columns->clock, error);
    return columns->has_clock;
}

/* Joins the columns Date and Time if one is the period, and the first row bears their names out. */
static bool guess_clock(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                        Error *error)
{
    (void)error;
    int date = sheet_column(sheet, NAMES("date", "day"));
    int clock = sheet_column(sheet, NAMES("time", "time of day", "clock", "hour"));
    int period = columns->of[ROLE_PERIOD];
    bool is_free = clock != columns->of[ROLE_SIZE] && (options->wide || options->every);
    for (int i = 0; i < columns->job_count; i++)
        is_free = is_free && columns->jobs[i] != clock;
    if (!is_free || columns->has_clock || date == NO_COLUMN || clock == NO_COLUMN ||
        !(period == date || (!options->period && period == clock)))
        return true;
    Sheet first = first_row(sheet);
    const char *day = row_field(&first.header, date);
    Moment time;
    if (date_read(day).is_date && !strchr(day, ':') &&
        date_read_moment(row_field(&first.header, clock), &time) && !time.date.is_date) {
        columns->of[ROLE_PERIOD] = date;
        columns->clock = clock;
        columns->has_clock = columns->guessed[ROLE_PERIOD] = true;
    }
    sheet_free(&first);
    return true;
}

static bool find_period(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                        Error *error)
{
    const char *asked = options->period;
    bool has_size = options->size || (options->start && options->end);
    bool wanted = options->correlated || options->wide || options->every || columns->is_bare ||
                  (!columns->by_tool && !(options->job && has_size));
    columns->by_file = reports_are_asked(options) && sheet_column(sheet, NAMES(asked)) == NO_COLUMN;
    if (columns->by_file || (asked ? strcmp(asked, NO_PERIOD) == 0 : !wanted)) {
        columns->of[ROLE_PERIOD] = NO_COLUMN;
        return true;
    }
    if (options->transpose)
        return !asked || FAIL(error, "with --transpose the headings are the periods, so --period "
                                     "can only be file, folder or " NO_PERIOD);
    if (asked)
        return find_named_period(columns, sheet, asked, error);
    columns->guessed[ROLE_PERIOD] = columns->of[ROLE_PERIOD] != NO_COLUMN;
    if (options->wide)
        guess_wide_period(columns, sheet, options);
    return options->wide || columns->by_tool || guess_period(columns, sheet, options, error);
}

static bool check_every(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                        Error *error)
{
    (void)sheet;
    bool is_implied =
        !options->period && (options->transpose ||
                             (options->every == EVERY_EACH && (options->wide || columns->by_row)));
    return !options->every || is_implied || columns->of[ROLE_PERIOD] != NO_COLUMN ||
           FAIL(error, "--every needs a column of timestamps: name it with --period");
}

static bool find_conditions(Columns *columns, const Sheet *sheet, const ImportOptions *options,
                            Error *error)
{
    for (int i = 0; i < MOST_CONDITIONS && options->where[i]; i++) {
        const char *text = options->where[i];
        const char *equals = strchr(text, '=');
        if (!equals || equals == text)
            return FAIL_USAGE(error, "--where takes COLUMN=VALUE or COLUMN!=VALUE, not \"%.60s\"",
                              text);
        Condition *condition = &columns->conditions[i];
        *condition = (Condition){.value = equals + 1 + strspn(equals + 1, " "),
                                 .negated = equals[-1] == '!'};
        Phrase name;
        snprintf(name.text, sizeof name.text, "%.*s", (int)(equals - text) - condition->negated,
                 text);
        if (!find_named(sheet, "where", name.text, &condition->column, error))
            return false;
        condition->by_first_word =
            columns->worded_states &&
            heading_matches(row_field(&sheet->header, condition->column), "State");
        columns->condition_count++;
    }
    return true;
}

bool columns_find(Columns *columns, const Sheet *sheet, const ImportOptions *options, Error *error)
{
    typedef bool Finder(Columns *, const Sheet *, const ImportOptions *, Error *);
    static Finder *const finders[] = {find_jobs,   find_size,   find_period,
                                      guess_clock, check_every, find_conditions};
    bool ok = true;
    /* All are sought, for a preview, and the message is about the first that is wrong. */
    for (int i = 0; i < COUNT_OF(finders); i++) {
        Error later;
        ok = finders[i](columns, sheet, options, ok ? error : &later) && ok;
    }
    for (int i = 0; ok && i < columns->job_count; i++)
        if (columns->jobs[i] == columns->of[ROLE_SIZE])
            return FAIL(error, "the job and the size cannot be one column");
    return ok;
}

/* What a table of floating-point numbers adds to a whole one. */
static bool is_zero_fraction(const char *rest)
{
    return strspn(rest, ".,") == 1 && strcmp(rest + 1, "0") == 0;
}

static bool holds(const Condition *condition, const SheetRow *row)
{
    Name rooms[2];
    const char *field = name_normal(row_field(row, condition->column), &rooms[0]);
    const char *value = name_normal(condition->value, &rooms[1]);
    size_t length = strlen(value);
    if (condition->by_first_word)
        return letters_begin(field, value) && strchr(" +", field[length]);
    return strncmp(field, value, length) == 0 &&
           (!field[length] ||
            (length > 0 && strspn(value, DIGITS) == length && is_zero_fraction(field + length)));
}

bool columns_keep(const Columns *columns, const SheetRow *row)
{
    const Condition *end = columns->conditions + columns->condition_count;
    for (const Condition *condition = columns->conditions; condition < end; condition++) {
        bool met = holds(condition, row) != condition->negated;
        for (const Condition *other = columns->conditions; !met && other < end; other++)
            met = !condition->negated && !other->negated && other->column == condition->column &&
                  holds(other, row);
        if (!met)
            return false;
    }
    return true;
}
