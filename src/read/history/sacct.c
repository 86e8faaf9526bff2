/* Slurm's sacct. It quotes nothing, unless a spreadsheet has saved the file since. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "read/date.h"
#include "read/history/table.h"
#include "read/letters.h"

#define COMMAND                                                                                    \
    "sacct --allocations --parsable2 --starttime now-30days --format "                             \
    "JobID,JobName,State,Submit,Start,Elapsed"

enum {
    SURVEYED_ROWS = 2000,
    SURVEYED_COLUMNS = 128,
};

enum {
    OWN_ID,
    OWN_NAME,
    OWN_STATE,
    OWN_ELAPSED,
    OWN_START,
    OWN_SUBMIT,
};

/* A job that is held or requeued is to run again, so its time so far is not its size. */
#define UNFINISHED                                                                                 \
    "PENDING", "RUNNING", "SUSPENDED", "REQUEUED", "COMPLETING", "RESIZING", "CONFIGURING",        \
        "REQUEUE_HOLD", "REQUEUE_FED", "RESV_DEL_HOLD", "SIGNALING", "STAGE_OUT", "STOPPED",       \
        "SPECIAL_EXIT", "EXPEDITING", "LAUNCH_FAILED", "RECONFIG_FAIL", "POWER_UP_NODE",           \
        "UPDATE_DB", "PD", "R", "S", "RQ", "RS", "CG", "CF", "RH", "RF", "RD", "SE", "SI", "SO",   \
        "ST"
#define FINISHED                                                                                   \
    "COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "BOOT_FAIL",      \
        "DEADLINE", "PREEMPTED", "REVOKED", "CD", "CA", "F", "TO", "OOM", "NF", "BF", "DL", "PR",  \
        "RV"

/* Without --parsable2, a "+" ends a field that was too long for its column. */
static bool is_cut(const char *field)
{
    return *field && field[strlen(field) - 1] == '+';
}

/* A state may go on, as "CANCELLED by 123" does. */
static bool state_among(const char *state, const char *const *states)
{
    size_t length = strcspn(state, " +");
    for (; *states && length > 0; states++)
        if (letters_match(state, *states, length) && (!(*states)[length] || is_cut(state)))
            return true;
    return false;
}

static bool is_in_capitals(const char *state)
{
    return strspn(state, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == strcspn(state, " +");
}

/* 12, 12_3, 12_[1-9] or 12+0, and perhaps a step after a dot. */
static bool is_id(const char *id)
{
    const char *rest = id + strspn(id, DIGITS);
    if (rest > id && (*rest == '_' || *rest == '+'))
        rest += 1 + strspn(rest + 1, DIGITS "[]-,%:+");
    return rest > id && (!*rest || *rest == '.');
}

typedef struct {
    const int *own;
    int width;
    bool needs_capitals; /* other tools' jobs are "completed" and "running" too */
    int rows;
    int fitting;
} Survey;

static bool survey_row(void *context, const SheetRow *row, Error *error)
{
    Survey *survey = context;
    const int *own = survey->own;
    const char *id = row_field(row, own[OWN_ID]);
    const char *state = row_field(row, own[OWN_STATE]);
    if (heading_among(id, NAMES("JobID", "JobIDRaw")) || heading_matches(state, "State"))
        return true;
    /* A bar in some other field moves the state, and is a fault to be told of later. */
    survey->fitting += (own[OWN_ID] == NO_COLUMN || is_id(id)) &&
                       (!*state || row->count > survey->width ||
                        (state_among(state, NAMES(UNFINISHED, FINISHED)) &&
                         (!survey->needs_capitals || is_in_capitals(state))));
    error->kind = ERROR_NONE;
    return ++survey->rows < SURVEYED_ROWS;
}

static bool is_spelt(const RunTable *table, int own, const char *start)
{
    return letters_begin(row_field(&table->sheet.header, table->own[own]), start);
}

/* Other schedulers have such headings too, but not Slurm's ids and states. */
static bool has_slurm_rows(const RunTable *table)
{
    Survey survey = {table->own, table->sheet.header.width,
                     .needs_capitals = !is_spelt(table, OWN_ID, "JobID") &&
                                       !is_spelt(table, OWN_NAME, "JobName")};
    Error error;
    sheet_each(&table->sheet, survey_row, &survey, NULL, &error);
    return 4 * survey.fitting >= 3 * survey.rows;
}

static int first_of(const Sheet *sheet, const char *const *names)
{
    int column = NO_COLUMN;
    for (; *names && column == NO_COLUMN; names++)
        column = sheet_column(sheet, NAMES(*names));
    return column;
}

static bool has_slurm_header(const RunTable *table)
{
    const int *own = table->own;
    bool bars = table->sheet.delimiter == '|';
    bool timed = own[OWN_ELAPSED] != NO_COLUMN;
    if (own[OWN_STATE] == NO_COLUMN)
        return bars && (is_spelt(table, OWN_ID, "JobID") ||
                        (timed && is_spelt(table, OWN_NAME, "JobName")));
    if (own[OWN_ID] == NO_COLUMN)
        return (bars || timed) && (is_spelt(table, OWN_NAME, "JobName") || (bars && timed));
    return timed || is_spelt(table, OWN_ID, "JobID");
}

/* A row's surplus bars can be placed only if just one column holds what users type. */
static void choose_open_column(Sheet *sheet)
{
    int count = 0;
    for (int column = 0; column < sheet->header.count; column++) {
        if (heading_among(sheet->header.fields[column],
                          NAMES("JobName", "Comment", "AdminComment", "SystemComment",
                                "Constraints", "SubmitLine", "Extra"))) {
            sheet->open_column = column;
            count++;
        }
    }
    sheet->has_open = sheet->unquoted && count == 1;
}

/* What each column of the first rows holds, where no header says. */
typedef struct {
    int rows;
    bool has_clock;
    bool has_named_step;
    struct {
        int ids; /* of jobs, or of steps just below their job */
        int states;
        bool has_parts; /* steps, or an array's tasks */
        bool has_batch;
        char above[64];
    } columns[SURVEYED_COLUMNS];
} Contents;

static bool is_batch(const char *name)
{
    return strcmp(name, "batch") == 0 || strcmp(name, "extern") == 0;
}

/* A job's steps are listed below it, and count from 0. A size such as 1.5 is none. */
static bool follows(const char *step, const char *above)
{
    size_t length = strcspn(step, ".");
    return strcspn(above, ".") == length && strncmp(step, above, length) == 0 &&
           (strtol(step + length + 1, NULL, 10) == 0 || above[length]);
}

static bool survey_contents(void *context, const SheetRow *row, Error *error)
{
    Contents *contents = context;
    for (int i = 0; i < row->count && i < SURVEYED_COLUMNS; i++) {
        const char *field = row->fields[i];
        char *above = contents->columns[i].above;
        const char *step = strchr(field, '.');
        bool is_named = is_id(field) && step && is_batch(step + 1);
        contents->columns[i].ids += is_named || (is_id(field) && (!step || follows(field, above)));
        snprintf(above, sizeof contents->columns[i].above, "%s", field);
        contents->columns[i].states += strlen(field) > strlen("OOM") && is_in_capitals(field) &&
                                       state_among(field, NAMES(UNFINISHED, FINISHED));
        contents->columns[i].has_parts |= field[strspn(field, DIGITS)] != '\0';
        contents->columns[i].has_batch |= is_batch(field);
        contents->has_named_step |= is_named;
        contents->has_clock |=
            strlen(field) == strlen("00:10:00") && field[2] == ':' && field[5] == ':';
    }
    error->kind = ERROR_NONE;
    return ++contents->rows < SURVEYED_ROWS;
}

/* With --noheader, ids and states are known by their form. Nothing tells Elapsed from another time,
 * so the user names the job and the size. */
static bool claim_without_header(RunTable *table)
{
    Sheet *sheet = &table->sheet;
    bool bars = sheet->delimiter == '|';
    const Sheet whole = {.file = sheet->file, .delimiter = sheet->delimiter, .unquoted = bars};
    Contents contents = {0};
    Error error;
    int *own = table->own;
    sheet_each(&whole, survey_contents, &contents, NULL, &error);
    for (int i = 0; i < COUNT_OF(table->own); i++)
        own[i] = NO_COLUMN;
    for (int i = SURVEYED_COLUMNS - 1; i >= 0 && contents.rows > 0; i--) {
        bool are_ids = contents.columns[i].ids == contents.rows;
        if (are_ids && (contents.columns[i].has_parts || (i == 0 && own[OWN_ID] == NO_COLUMN)))
            own[OWN_ID] = i;
        own[OWN_STATE] = contents.columns[i].states == contents.rows ? i : own[OWN_STATE];
        own[OWN_NAME] = contents.columns[i].has_batch ? i : own[OWN_NAME];
    }
    bool has_parts = own[OWN_ID] != NO_COLUMN && contents.columns[own[OWN_ID]].has_parts;
    if (!(has_parts && contents.has_named_step) &&
        !(bars && (own[OWN_STATE] != NO_COLUMN || (has_parts && contents.has_clock))))
        return false;
    sheet_free(sheet);
    *sheet = whole;
    return true;
}

static bool claim(RunTable *table)
{
    if (claim_without_header(table))
        return true;
    Sheet *sheet = &table->sheet;
    Columns *columns = &table->columns;
    int *own = table->own;
    own[OWN_ID] = first_of(sheet, NAMES("JobID", "JobIDRaw"));
    own[OWN_NAME] = sheet_column(sheet, NAMES("JobName"));
    own[OWN_STATE] = sheet_column(sheet, NAMES("State"));
    own[OWN_ELAPSED] = first_of(sheet, NAMES("Elapsed", "ElapsedRaw"));
    own[OWN_START] = sheet_column(sheet, NAMES("Start"));
    own[OWN_SUBMIT] = sheet_column(sheet, NAMES("Submit"));
    columns->of[ROLE_JOB] = own[own[OWN_NAME] == NO_COLUMN ? OWN_ID : OWN_NAME];
    columns->of[ROLE_SIZE] = own[OWN_ELAPSED];
    columns->by_tool = own[OWN_ID] != NO_COLUMN && own[OWN_ELAPSED] != NO_COLUMN;
    columns->worded_states = true;
    if (columns->by_tool)
        columns->of[ROLE_PERIOD] = first_of(sheet, NAMES("Submit", "Start", "End"));
    if (!table->notation.clock || columns->by_tool)
        table->notation.clock = 'm';
    sheet->unquoted = text_file_opening(sheet->file) != '"' && sheet->delimiter == '|';
    choose_open_column(sheet);
    return has_slurm_header(table) && has_slurm_rows(table);
}

static double unit(const RunTable *table)
{
    const char *heading = row_field(&table->sheet.header, table->columns.of[ROLE_SIZE]);
    if (heading_matches(heading, "TimelimitRaw"))
        return 60;
    return heading_among(heading, NAMES("Elapsed", "ElapsedRaw", "CPUTimeRAW"));
}

/* Where the id is missing or cut, only the steps that Slurm itself adds can be known. */
static bool is_step(const char *id, const char *name)
{
    return strchr(id, '.') || ((!*id || is_cut(id)) && is_batch(name));
}

/* Without Elapsed, whatever serves as the size tells whether any time passed. */
static const char *elapsed_of(const RunTable *table, const SheetRow *row)
{
    const int *of = table->columns.of;
    if (table->own[OWN_ELAPSED] != NO_COLUMN)
        return row_field(row, table->own[OWN_ELAPSED]);
    if (of[ROLE_START] == NO_COLUMN)
        return row_field(row, of[ROLE_SIZE]);
    return strcmp(row_field(row, of[ROLE_START]), row_field(row, of[ROLE_END])) == 0 ? "0" : "";
}

/* Older versions give a job that was cancelled in the queue that moment as its start. */
static bool never_started(const RunTable *table, const SheetRow *row)
{
    const char *start = row_field(row, table->own[OWN_START]);
    const char *elapsed = elapsed_of(table, row);
    if (strchr(row_field(row, table->own[OWN_ID]), '['))
        return true;
    if (elapsed[strspn(elapsed, "0:")])
        return false;
    if (*start && amount_is_missing(start))
        return true;
    return *elapsed && state_among(row_field(row, table->own[OWN_STATE]),
                                   NAMES("CANCELLED", "CA", "DEADLINE", "DL", "REVOKED", "RV"));
}

static const char *reason_to_skip(const RunTable *table, const SheetRow *row)
{
    if (is_step(row_field(row, table->own[OWN_ID]), row_field(row, table->own[OWN_NAME])))
        return "for a step of a job";
    if (state_among(row_field(row, table->own[OWN_STATE]), NAMES(UNFINISHED)))
        return "for an unfinished job";
    if (never_started(table, row))
        return "for a job that never started";
    return strcmp(row_field(row, table->columns.of[ROLE_SIZE]), "INVALID") == 0
               ? "with an invalid time"
               : NULL;
}

static void name_job(Ledger *ledger, const RunTable *table, const SheetRow *row, Name *job)
{
    const char *id = row_field(row, table->own[OWN_ID]);
    const char *period = table_field(table, row, ROLE_PERIOD);
    if (table->own[OWN_ID] == NO_COLUMN)
        ledger_note(ledger, "Without JobID, steps other than batch and extern count as jobs: "
                            "sacct --allocations leaves them out.");
    if (strchr(period, ':') && !date_read(period).is_date)
        ledger_note(ledger, "sacct writes whole dates under SLURM_TIME_FORMAT=standard.");
    if (table->sheet.file->aligned && (is_cut(job->text) || is_cut(id)))
        ledger_remark(ledger, "sacct cut names or ids short, which may merge jobs or hide steps",
                      "its --parsable2 does not");
    if (!ledger->options->job && strchr(id, '+') && !is_cut(id) &&
        table->columns.of[ROLE_JOB] != table->own[OWN_ID])
        ledger_remark(ledger,
                      "The parts of a heterogeneous job were merged where they share a name",
                      "--job JobID keeps them apart");
    if (ledger->options->job || !strchr(id, '_'))
        return;
    ledger_remark(ledger, "The tasks of an array were merged into one job",
                  "--job JobID keeps them apart");
    if (table->columns.of[ROLE_JOB] == table->own[OWN_ID])
        job->text[strcspn(job->text, "_")] = '\0';
}

/* An id alone will not do: ids come round again, and a requeued job keeps its own. */
static bool identify(const RunTable *table, const SheetRow *row, Name *key)
{
    const char *id = row_field(row, table->own[OWN_ID]);
    const char *submit = row_field(row, table->own[OWN_SUBMIT]);
    const char *start = row_field(row, table->own[OWN_START]);
    snprintf(key->text, sizeof key->text, "%.40s|%.40s|%.40s|%.40s", id, submit, start,
             elapsed_of(table, row));
    return *id && !is_cut(id) && (*submit || *start);
}

static const Dialect dialect = {
    claim,    unit,     reason_to_skip,
    name_job, identify, "This writes a history that is read without flags: " COMMAND};

static bool recognises(const TextFile *file, const ImportOptions *options)
{
    return table_is_of(&dialect, file, options);
}

const HistoryFormat format_sacct = {
    .name = "Slurm accounting",
    .recognises = recognises,
    .read = table_read,
    .dialect = &dialect,
};
