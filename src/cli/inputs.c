#include "cli/inputs.h"

#include <string.h>
#include <unistd.h>

#include "exact/set_search.h"
#include "model/unit.h"
#include "read/reservation_file.h"
#include "study/backtest.h"

#define WORDS(name, ...)                                                                           \
    static const char *name(int index)                                                             \
    {                                                                                              \
        return ((const char *const[]){__VA_ARGS__, NULL})[index];                                  \
    }

WORDS(decimal_at, "point", "comma")
WORDS(clock_at, "mm:ss", "hh:mm")
WORDS(dates_at, "dmy", "mdy", "unix")
WORDS(every_at, "each", "1min", "5min", "1h", "1d")
WORDS(effort_at, "fast", "bound", "exact") /* in the order of Effort */

const Option option_machines = {"machines", 0, "SPEC",
                                "8, or 2x5,16x1 as count x speed, or a file of name,speed", NULL};
const Option option_job = {"job", 0, "COLUMN",
                           "the job's column, A,B or file; JUnit: class or suite too", NULL};
const Option option_size = {"size", 0, "COLUMN", "the column of its size or duration", NULL};
const Option option_period = {"period", 0, "COLUMN",
                              "the column of the day or build; or file, folder or none", NULL};
const Option option_every = {"every", 0, "LENGTH|each",
                             "a period of timestamps, such as 5min (default 1d)", every_at};
const Option option_start = {"start", 0, "COLUMN", "with --end, the size is the time between them",
                             NULL};
const Option option_end = {"end", 0, "COLUMN", "see --start", NULL};
const Option option_where = {
    "where", 0,          "COLUMN=VALUE", "keep only such rows, or with != the others; repeatable",
    NULL,    REPEAT_ADDS};
const Option option_wide = {"wide", 0, NULL, "read a column for each job", NULL};
const Option option_transpose = {"transpose", 0, NULL,
                                 "with --wide, a row for each job, a column for each period", NULL};
const Option option_encoding = {"encoding", 0, "NAME", "the files' code page, such as CP850 or GBK",
                                NULL};
const Option option_unit = {"unit", 0, "UNIT",
                            "of time, such as ms: for the instance and bare numbers", unit_name_at};
const Option option_file_unit = {"file-unit", 0, "UNIT",
                                 "what the numbers count, if the format says otherwise",
                                 history_file_unit_at};
const Option option_correlated = {"correlated", 0, NULL, "keep the periods as scenarios", NULL};
const Option option_train = {"train", 0, "SHARE", "of the periods to plan on (default 0.7)", NULL};
const Option option_decimal = {"decimal", 0, "point|comma",
                               "the decimal mark, where 1,234 is ambiguous", decimal_at};
const Option option_clock = {"clock", 0, "mm:ss|hh:mm", "what a duration such as 02:30 means",
                             clock_at};
const Option option_dates = {"dates", 0, "dmy|mdy|unix",
                             "what 01/02/2024 means; unix: seconds since 1970", dates_at};

const Option option_reservation = {
    "reservation", 0,           "FILE", "the JSON or CSV of \"plan\", or \"all\" machines",
    NULL,          REPEAT_WARNS};
const Option option_effort = {"effort", 0, "bound|fast|exact", "how hard to solve (default fast)",
                              effort_at};
const Option option_time_limit = {"time-limit", 0, "SECONDS", "for each exact solve (default 60)",
                                  NULL};

static bool choose_mark(const Call *call, const Option *option, const char *marks, char *mark,
                        Error *error)
{
    int index = (int)strlen(marks);
    bool ok = call_choice(call, option, &index, error);
    *mark = marks[index];
    return ok;
}

static bool choose_unit(const Call *call, double *unit, Error *error)
{
    const char *word = call_text(call, &option_unit);
    int index;
    *unit = word ? unit_find(word, strlen(word)) : 0;
    return *unit || call_choice(call, &option_unit, &index, error);
}

typedef bool Setter(ImportOptions *options, const char *text, Error *error);

static bool set_option(const Call *call, const Option *option, Setter *set, ImportOptions *options,
                       Error *error)
{
    return set(options, call_text(call, option), error) || FAIL_AT(error, "--%s", option->name);
}

bool call_decimal(const Call *call, Notation *notation, Error *error)
{
    return choose_mark(call, &option_decimal, ".,", &notation->decimal, error);
}

bool call_training_share(const Call *call, double *share, Error *error)
{
    *share = USUAL_TRAINING_SHARE;
    return call_positive(call, &option_train, share, error) &&
           (*share < 1 ||
            FAIL_USAGE(error, "--train takes a share between 0 and 1, not %g", *share));
}

bool call_import_options(const Call *call, ImportOptions *options, Error *error)
{
    *options = (ImportOptions){
        .machines = call_text(call, &option_machines),
        .job = call_text(call, &option_job),
        .size = call_text(call, &option_size),
        .period = call_text(call, &option_period),
        .start = call_text(call, &option_start),
        .end = call_text(call, &option_end),
        .wide = call_text(call, &option_wide) || call_text(call, &option_transpose),
        .transpose = call_text(call, &option_transpose) != NULL,
        .encoding = call_text(call, &option_encoding),
        .correlated = call_text(call, &option_correlated) != NULL,
    };
    for (int i = 0; i < MOST_CONDITIONS; i++)
        options->where[i] = call_text_at(call, &option_where, i);
    if (call_text_at(call, &option_where, MOST_CONDITIONS))
        return FAIL_USAGE(error, "--where may be given at most %d times", MOST_CONDITIONS);
    return choose_unit(call, &options->unit, error) &&
           set_option(call, &option_file_unit, history_set_file_unit, options, error) &&
           set_option(call, &option_every, history_set_every, options, error) &&
           call_decimal(call, &options->notation, error) &&
           choose_mark(call, &option_clock, "mh", &options->notation.clock, error) &&
           choose_mark(call, &option_dates, "dmu", &options->notation.dates, error);
}

void call_warn_summary(const ImportSummary *summary)
{
    ImportSummary lines = *summary;
    for (char *rest = lines.text; rest;)
        call_warn("%s", strsep(&rest, "\n"));
}

const Instance *call_history(const Call *call, bool needs_periods, Error *error)
{
    ImportOptions options;
    LimitOptions limits;
    ImportSummary summary;
    if (!call_require(call, &option_machines, error) || !call_limit_options(call, &limits, error) ||
        !call_import_options(call, &options, error))
        return NULL;
    options.correlated |= needs_periods;
    options.without_unit = !needs_periods;
    const Instance *instance =
        history_import(call->operands, call->operand_count, &options, &summary, call->task, error);
    if (instance)
        call_warn_summary(&summary);
    return limit_options_apply(&limits, instance, call->task, error);
}

bool call_solve_options(const Call *call, SolveOptions *options, Error *error)
{
    const double usual_seconds = 60;
    int effort = EFFORT_FAST;
    *options =
        (SolveOptions){.time_limit = usual_seconds, .needs_density = true, .task = call->task};
    bool ok = call_require(call, &option_reservation, error) &&
              call_choice(call, &option_effort, &effort, error) &&
              call_positive(call, &option_time_limit, &options->time_limit, error);
    options->effort = effort;
    return ok;
}

const char *reservation_path(const char *text)
{
    size_t length = strcspn(text, "=/");
    return text[length] == '=' && access(text, F_OK) != 0 ? text + length + 1 : text;
}

static bool read_reservation(const Call *call, const char *path, const Instance *instance,
                             Reservation *reservation, Error *error)
{
    *reservation = reservation_all(instance);
    TextFile file = {0};
    bool ok =
        strcmp(path, "all") == 0 || (text_file_read(&file, path, call->task, error) &&
                                     reservation_from_text(reservation, &file, instance, error));
    text_file_free(&file);
    if (ok && reservation->unreserved && set_search_is_sparing(instance))
        call_warn(
            "The reservation \"all\" is omniscient: it takes no slots, and never splits evenly.");
    return ok || FAIL_AT(error, "%s", text_file_name(path));
}

bool call_reservation(const Call *call, const Instance *instance, Reservation *reservation,
                      Error *error)
{
    const char *path = reservation_path(call_text(call, &option_reservation));
    return read_reservation(call, path, instance, reservation, error);
}

const Plan *call_plan_in(const Call *call, const char *path, const Instance *instance, Error *error)
{
    Reservation reservation = {0};
    if (read_reservation(call, path, instance, &reservation, error))
        return plan_from_reservation(instance, &reservation, error);
    reservation_free(&reservation);
    return NULL;
}

const Plan *call_hand_plan(const Call *call, const Instance *instance, Error *error)
{
    return call_plan_in(call, reservation_path(call_text(call, &option_reservation)), instance,
                        error);
}
