/* The Standard Workload Format of the Parallel Workloads Archive. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "read/date.h"
#include "read/history/formats.h"
#include "read/history/reports.h"
#include "read/letters.h"
#include "read/zone.h"

enum {
    FIELD_NUMBER = 0,
    FIELD_SUBMITTED = 1,
    FIELD_RUN_TIME = 3,
    FIELD_PROCESSORS = 4,
    FIELD_STATUS = 10,
    FIELD_USER = 11,
    FIELDS = 18,
    DAY = 86400,
    LARGEST_OFFSET = 15 * 3600,
};

#define LARGEST_FIELD 1e15

/* What the lines of a job that ran in parts have in common. */
typedef struct {
    double submitted;
    double user;
    bool has_summary;
} Preempted;

/* A file is one log, or several one after another. */
typedef struct {
    Ledger *ledger;
    const char *start;
    const char *end;
    size_t line;   /* the first one's number */
    double origin; /* local seconds since 1970 at submit time 0, or 0 if the log does not say */
    bool only_parts;
    int report; /* the period of all its rows, or -1 */
    NameIndex numbers;
    Preempted *preempted;
    size_t room;
} Log;

static bool is_remark(const char *line)
{
    return strchr(";\n", line[strspn(line, " \t")]) != NULL;
}

/* How many numbers the line begins with. Leaves *rest at what follows them. */
static int read_fields(const char *line, double *fields, const char **rest)
{
    int count = 0;
    for (*rest = line + strspn(line, " \t"); count < FIELDS && **rest != '\n'; count++) {
        char *end;
        fields[count] = strtod(*rest, &end);
        if (end == *rest || !isfinite(fields[count]) || !strchr(" \t\n", *end))
            break;
        *rest = end + strspn(end, " \t");
    }
    return count;
}

/* What follows "; KEY:", or NULL. */
static const char *value_on(const char *line, const char *key)
{
    const char *at = line + strspn(line, "; \t");
    if (!is_remark(line) || !letters_begin(at, key))
        return NULL;
    at += strlen(key);
    at += strspn(at, " \t");
    return *at == ':' ? at + 1 + strspn(at + 1, " \t") : NULL;
}

static Phrase header_value(const char *line, const char *key)
{
    Phrase value = {""};
    for (; *line && is_remark(line) && !*value.text; line = text_file_next_line(line)) {
        const char *found = value_on(line, key);
        int length = found ? (int)strcspn(found, "\n") : 0;
        while (length > 0 && strchr(" \t", found[length - 1]))
            length--;
        snprintf(value.text, sizeof value.text, "%.*s", length, found ? found : "");
    }
    return value;
}

/* StartTime is the same instant on the local clock. TimeZone is deprecated: it has no summer. */
static double local_offset(const Log *log, double time)
{
    Moment local;
    if (date_read_moment(header_value(log->start, "StartTime").text, &local) &&
        local.date.exists[0] && strcmp(local.zone, "UTC") != 0) {
        double offset = (double)local.date.days[0] * DAY + local.seconds - time;
        if (fabs(offset) <= LARGEST_OFFSET)
            return offset;
    }
    int offset;
    Phrase zone = header_value(log->start, "TimeZoneString");
    if (zone_offset(zone.text, (int64_t)time, &offset))
        return offset;
    Phrase seconds = header_value(log->start, "TimeZone");
    if (*seconds.text && fabs(strtod(seconds.text, NULL)) <= LARGEST_OFFSET)
        return strtod(seconds.text, NULL);
    ledger_note(log->ledger, "Days were taken to begin at midnight UTC: the log names no time zone "
                             "that this system knows.");
    return 0;
}

static bool place_in_time(Log *log, Error *error)
{
    Ledger *ledger = log->ledger;
    double time = strtod(header_value(log->start, "UnixStartTime").text, NULL);
    bool placed = time > DAY && time < LARGEST_FIELD;
    log->origin = placed ? time + local_offset(log, time) : 0;
    if (ledger->period_index.count == 0)
        ledger->dated = placed;
    else if (ledger->dated != placed)
        return FAIL(error, "only some of the logs have a UnixStartTime, which places their days: "
                           "add it, or give --period file");
    else if (!placed)
        ledger_note(ledger, "Logs without a UnixStartTime were taken to begin on the same day: "
                            "--period file makes each a period.");
    return true;
}

static bool is_part(const double *fields)
{
    return fields[FIELD_STATUS] >= 2 && fields[FIELD_STATUS] <= 4;
}

static Preempted *preempted_of(const Log *log, const double *fields)
{
    if (log->numbers.count == 0)
        return NULL;
    NumberText number = text_exact(fields[FIELD_NUMBER]);
    int index = name_index_find(&log->numbers, number.text, strlen(number.text));
    return index < 0 ? NULL : &log->preempted[index];
}

typedef bool LineVisit(Log *log, double *fields, size_t line, const char *rest, Error *error);

static bool each_line(Log *log, LineVisit *visit, Error *error)
{
    size_t number = log->line;
    for (const char *line = log->start; line < log->end;
         line = text_file_next_line(line), number++) {
        double fields[FIELDS];
        const char *rest;
        if (is_remark(line))
            continue;
        int count = read_fields(line, fields, &rest);
        if (count < FIELDS && !strchr("\n", *rest))
            return FAIL(error, "line %zu: field %d is not a number", number, count + 1);
        if (count < FIELDS)
            return FAIL(error, "line %zu: it has %d fields, and a job has %d", number, count,
                        FIELDS);
        if (!visit(log, fields, number, rest, error))
            return FAIL_AT(error, "line %zu", number);
    }
    return true;
}

static bool find_part(Log *log, double *fields, size_t line, const char *rest, Error *error)
{
    (void)line, (void)rest;
    if (!is_part(fields) || fields[FIELD_NUMBER] < 0 || preempted_of(log, fields))
        return true;
    int index =
        ledger_number(log->ledger, &log->numbers, text_exact(fields[FIELD_NUMBER]).text, error);
    if (index < 0 || !GROW(log->preempted, log->room, index + 1, error))
        return false;
    log->preempted[index] = (Preempted){fields[FIELD_SUBMITTED], fields[FIELD_USER], false};
    return true;
}

static bool find_summary(Log *log, double *fields, size_t line, const char *rest, Error *error)
{
    (void)line, (void)rest, (void)error;
    Preempted *job = preempted_of(log, fields);
    if (job && !is_part(fields))
        job->has_summary = !log->only_parts;
    return true;
}

static bool read_job(Log *log, double *fields, size_t line, const char *rest, Error *error)
{
    static const int needed[] = {FIELD_SUBMITTED, FIELD_RUN_TIME, FIELD_PROCESSORS, FIELD_USER};
    static const char *const reasons[] = {"with an unknown submit time", "with an unknown run time",
                                          "with unknown processors", "with an unknown user"};
    Ledger *ledger = log->ledger;
    const Preempted *job = preempted_of(log, fields);
    if (job && job->has_summary && is_part(fields))
        return ledger_skip(ledger, "for a part of a job that has a summary", line);
    /* Only the first part need say these. */
    if (job && fields[FIELD_SUBMITTED] == -1)
        fields[FIELD_SUBMITTED] = job->submitted;
    if (job && fields[FIELD_USER] == -1)
        fields[FIELD_USER] = job->user;
    for (int i = 0; i < COUNT_OF(needed); i++) {
        double field = fields[needed[i]];
        if (field < 0)
            return ledger_skip(ledger, field == -1 ? reasons[i] : "with a negative field", line);
        if (field > LARGEST_FIELD)
            return FAIL(error, "field %d is too large: %g", needed[i] + 1, field);
    }
    if (!is_remark(rest))
        ledger_note(ledger, "Fields after the %d of the standard were ignored.", FIELDS);
    int period = log->report;
    int64_t day = (int64_t)(log->origin + fields[FIELD_SUBMITTED]) / DAY;
    return (period >= 0 || ledger_period(ledger, NULL, day, &period, error)) &&
           ledger_add(ledger, text_exact(fields[FIELD_USER]).text, period,
                      fields[FIELD_RUN_TIME] * fields[FIELD_PROCESSORS], error);
}

/* The next log begins with the remarks, after a job, that hold a UnixStartTime. */
static const char *end_of_log(const char *line, size_t *lines)
{
    for (bool after_job = false; *line; line = text_file_next_line(line), ++*lines) {
        if (after_job && is_remark(line) && *header_value(line, "UnixStartTime").text)
            break;
        after_job = !is_remark(line);
    }
    return line;
}

static bool read_logs(Ledger *ledger, const TextFile *file, Error *error)
{
    int report = -1;
    ledger->every_day = !reports_are_asked(ledger->options);
    snprintf(ledger->columns, sizeof ledger->columns,
             "a job for each user, run time x processors as size, and %ss as periods",
             ledger->every_day ? "day" : ledger->options->period);
    bool ok = ledger->every_day || ledger_begin_report(ledger, &report, error);
    size_t line = 1;
    for (const char *at = file->text; ok && *at;) {
        Log log = {ledger, .start = at, .line = line, .report = report};
        at = log.end = end_of_log(at, &line);
        log.only_parts = letters_equal(header_value(log.start, "Preemption").text, "Yes");
        ok = (report >= 0 || place_in_time(&log, error)) && each_line(&log, find_part, error) &&
             (log.numbers.count == 0 || each_line(&log, find_summary, error)) &&
             each_line(&log, read_job, error);
        name_index_free(&log.numbers);
        free(log.preempted);
    }
    return ok;
}

/* Without its header, a log looks like any table of numbers: so not if columns were named, nor if
 * it has more of them and no status where that belongs. */
static bool recognises(const TextFile *file, const ImportOptions *options)
{
    const char *line = file->text;
    if (*header_value(line, "Version").text)
        return true;
    while (*line && is_remark(line))
        line = text_file_next_line(line);
    double fields[FIELDS];
    return !options->size && !options->start && !options->wide &&
           read_fields(line, fields, &line) == FIELDS &&
           (is_remark(line) || (fields[FIELD_STATUS] >= -1 && fields[FIELD_STATUS] <= 5));
}

const HistoryFormat format_swf = {
    .name = "Standard Workload Format",
    .about = "Each user is a job, and each day a period, unless --period is file or folder.",
    .unit = 1,
    .periods = " file folder ",
    .recognises = recognises,
    .read = read_logs,
};
