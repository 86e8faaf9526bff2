#include "read/history/columns.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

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
};

static const char *asked_for(const ImportOptions *options, Role role)
{
    return role == ROLE_JOB ? options->job : role == ROLE_SIZE ? options->size : options->period;
}

static bool is_heading(const char *field, const void *options)
{
    for (Role role = 0; role < ROLES; role++) {
        const char *asked = asked_for(options, role);
        if ((asked && heading_matches(field, asked)) || heading_among(field, roles[role].likely) ||
            heading_among(field, roles[role].possible))
            return true;
    }
    return false;
}

typedef struct {
    char text[MOST_LISTED * 44];
} Listing;

/* Of the headings among `names`, or of all if that is NULL. */
static Listing list_headings(const Sheet *sheet, const char *const *names, int *count)
{
    Listing listing = {""};
    int used = 0;
    *count = 0;
    for (int column = 0; column < sheet->header.count; column++) {
        const char *heading = sheet->header.fields[column];
        if ((!names || heading_among(heading, names)) && ++*count <= MOST_LISTED)
            used += snprintf(listing.text + used, sizeof listing.text - used, "%s\"%.32s\"",
                             used ? ", " : "", heading);
    }
    if (*count > MOST_LISTED)
        snprintf(listing.text + used, sizeof listing.text - used, " and more");
    return listing;
}

static bool find_named(const Sheet *sheet, Role role, const char *name, int *found, Error *error)
{
    int exact = 0;
    int alike;
    list_headings(sheet, NAMES(name), &alike);
    *found = sheet_column(sheet, NAMES(name));
    for (int column = 0; column < sheet->header.count; column++) {
        if (strcmp(sheet->header.fields[column], name) == 0 && exact++ == 0)
            *found = column;
    }
    if (exact == 1 || (exact == 0 && alike == 1))
        return true;
    if (exact > 1 || alike > 1)
        return FAIL(error, "several columns are named \"%.60s\": give --%s its number, from 1",
                    name, roles[role].flag);
    char *end;
    long number = strtol(name, &end, 10);
    if (!*end && number >= 1 && number <= SHEET_COLUMNS) {
        *found = (int)number - 1;
        return true;
    }
    return FAIL(error, "there is no column \"%.60s\" for --%s; the header has %s", name,
                roles[role].flag,
                sheet->header.count ? list_headings(sheet, NULL, &alike).text : "no names");
}

static bool guess(const Sheet *sheet, Role role, int *found, Error *error)
{
    const char *const *names = sheet_column(sheet, roles[role].likely) != NO_COLUMN
                                   ? roles[role].likely
                                   : roles[role].possible;
    int count;
    Listing listing = list_headings(sheet, names, &count);
    if (count > 1)
        return FAIL(error, "the %s could be any of %s: choose with --%s%s", roles[role].flag,
                    listing.text, roles[role].flag,
                    role == ROLE_PERIOD ? " COLUMN or --period " NO_PERIOD : "");
    *found = sheet_column(sheet, names);
    if (count == 1 || role == ROLE_PERIOD)
        return true;
    if (sheet->header.count == 0)
        return FAIL(error, "no header names the columns: give --job and --size their numbers, "
                           "from 1, if this is a table with commas, semicolons, tabs or bars");
    return FAIL(error, "no column is plainly the %s: name it with --%s; the header has %s",
                roles[role].flag, roles[role].flag, list_headings(sheet, NULL, &count).text);
}

static int first_of(const Sheet *sheet, const char *const *names)
{
    int column = NO_COLUMN;
    for (; *names && column == NO_COLUMN; names++)
        column = sheet_column(sheet, NAMES(*names));
    return column;
}

/* These tools quote nothing, unless a spreadsheet has saved their file since. */
static void recognise_tool(Columns *columns, Sheet *sheet)
{
    int id = first_of(sheet, NAMES("JobID", "JobIDRaw"));
    int elapsed = first_of(sheet, NAMES("Elapsed", "ElapsedRaw"));
    int state = sheet_column(sheet, NAMES("State"));
    int runtime = sheet_column(sheet, NAMES("JobRuntime"));
    int command = sheet_column(sheet, NAMES("Command"));
    bool plain = text_file_opening(sheet->file) != '"';
    if (id != NO_COLUMN && elapsed != NO_COLUMN &&
        (state != NO_COLUMN || sheet->delimiter == '|')) {
        int name = sheet_column(sheet, NAMES("JobName"));
        *columns = (Columns){"Slurm accounting",
                             {name == NO_COLUMN ? id : name, elapsed,
                              first_of(sheet, NAMES("Submit", "Start", "End"))},
                             id,
                             state,
                             columns->notation};
        columns->notation.clock = 'm';
        sheet->unquoted = plain && sheet->delimiter == '|';
    } else if (runtime != NO_COLUMN && command != NO_COLUMN) {
        columns->format = "GNU Parallel's job log";
        columns->of[ROLE_JOB] = command;
        columns->of[ROLE_SIZE] = runtime;
        columns->of[ROLE_PERIOD] = sheet_column(sheet, NAMES("Starttime"));
        sheet->unquoted = plain && sheet->delimiter == '\t';
        sheet->open_ended = sheet->unquoted && command == sheet->header.count - 1;
    }
}

bool columns_find(Columns *columns, Sheet *sheet, const TextFile *file,
                  const ImportOptions *options, Error *error)
{
    *columns = (Columns){
        "table", {NO_COLUMN, NO_COLUMN, NO_COLUMN}, NO_COLUMN, NO_COLUMN, options->notation};
    if (!sheet_open(sheet, file, is_heading, options, error))
        return false;
    recognise_tool(columns, sheet);
    bool by_tool = columns->of[ROLE_SIZE] != NO_COLUMN;
    bool wants_period = options->correlated || (!by_tool && !(options->job && options->size));
    bool ok = true;
    /* Backwards, so that the message is about the first that is wrong. */
    for (int role = ROLES - 1; role >= 0; role--) {
        const char *asked = asked_for(options, role);
        if (role == ROLE_PERIOD && (asked ? strcmp(asked, NO_PERIOD) == 0 : !wants_period))
            columns->of[role] = NO_COLUMN;
        else if (asked)
            ok = find_named(sheet, role, asked, &columns->of[role], error) && ok;
        else if (!by_tool)
            ok = guess(sheet, role, &columns->of[role], error) && ok;
    }
    return ok && (columns->of[ROLE_JOB] != columns->of[ROLE_SIZE] ||
                  FAIL(error, "the job and the size cannot be one column"));
}

bool history_preview(Sheet *sheet, const TextFile *file, const ImportOptions *options,
                     int columns[3])
{
    Columns found;
    Error error;
    *sheet = (Sheet){0};
    if (strcmp(history_format_name(file), "table") != 0)
        return false;
    columns_find(&found, sheet, file, options, &error);
    memcpy(columns, found.of, sizeof found.of);
    return true;
}
