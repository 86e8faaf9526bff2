#include "read/history/dating.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/order.h"
#include "model/unit.h"
#include "read/date.h"
#include "read/letters.h"
#include "read/names.h"

#define HOUR 3600.0
#define DAY 86400.0
#define MICRO 1e6

static bool read_number(const char *text, double *number)
{
    char *end;
    *number = strtod(text, &end);
    return !text[strspn(text, "-." DIGITS)] && end != text && !*end;
}

static bool is_compact(const char *text)
{
    size_t length = strlen(text);
    if (strspn(text, DIGITS) != length || (length != 8 && length != 12 && length != 14) ||
        (strncmp(text, "19", 2) != 0 && strncmp(text, "20", 2) != 0))
        return false;
    char day[16];
    snprintf(day, sizeof day, "%.4s-%.2s-%.2s", text, text + 4, text + 6);
    return date_read(day).exists[0];
}

void dating_observe(Dating *dating, const char *text, size_t line)
{
    Date date = date_read(text);
    double number;
    double unit = read_number(text, &number) ? date_epoch_unit(number) : 0;
    dating->compact = (dating->count == 0 || dating->compact) && is_compact(text);
    dating->epoch_unit = dating->count++ == 0 || unit == dating->epoch_unit ? unit : 0;
    serials_observe(&dating->serials, text);
    if (!dating->date_line && (date.exists[0] || date.exists[1]))
        dating->date_line = line;
    if (date.exists[0] != date.exists[1] && !dating->only_lines[date.exists[1]])
        dating->only_lines[date.exists[1]] = line;
}

bool dating_settle(Dating *dating, char asked, const char *heading, Error *error)
{
    const size_t *only = dating->only_lines;
    /* Builds can have numbers that large too. */
    bool of_time = letters_hold(heading, "time") || letters_hold(heading, "date") ||
                   letters_hold(heading, "start") || letters_hold(heading, "submit");
    if (!asked && only[0] && only[1])
        return FAIL(error, "the date on line %zu has its day first, and that on line %zu its month",
                    only[0], only[1]);
    dating->dates = (char)(asked                           ? asked
                           : of_time && dating->epoch_unit ? 'u'
                           : only[0]                       ? 'd'
                           : only[1]                       ? 'm'
                                                           : 0);
    if (!dating->dates && (of_time || letters_equal(heading, "day")) &&
        serials_are_possible(&dating->serials))
        dating->dates = 's';
    return true;
}

static bool refuse_ambiguous(const char *text, Error *error)
{
    return FAIL(error,
                "\"%.60s\" may have its day or its month first: settle it with --dates dmy or "
                "--dates mdy",
                text);
}

/* A period is numbered by the microsecond at which it begins. Up to an hour, that is an instant, so
 * that the hour which a change of the clocks repeats stays apart. Longer ones go by the clock. */
static bool period_of_time(Ledger *ledger, double clock, double offset, int *period, Error *error)
{
    const double monday = 4 * DAY * MICRO; /* the first of 1970 */
    double every = ledger->options->every;
    double length = every == EVERY_EACH ? 1 : round(every * MICRO);
    double origin = fmod(every, 7 * DAY) == 0 ? monday : 0;
    double start = floor((round(clock * MICRO) - origin) / length) * length;
    ledger->timed = true;
    start -= every <= HOUR ? offset * MICRO : 0;
    return (fabs(start) < 9e18 || FAIL(error, "the time %g is too far from 1970", clock)) &&
           ledger_period(ledger, NULL, (int64_t)start, period, error);
}

static bool period_of_day(Dating *dating, const char *text, int64_t day, Ledger *ledger,
                          int *period, Error *error)
{
    if (!ledger_period(ledger, NULL, day, period, error))
        return false;
    if (*dating->last_text && *period == dating->last_period &&
        strncmp(text, dating->last_text, sizeof dating->last_text - 1) != 0 && !dating->has_times) {
        dating->has_times = true;
        ledger_note(ledger, "Timestamps were counted by day: --every 1h, say, or --every each "
                            "makes shorter periods.");
    }
    strncpy(dating->last_text, text, sizeof dating->last_text - 1);
    dating->last_period = *period;
    return true;
}

static bool period_of_seconds(Dating *dating, const char *text, double seconds, Ledger *ledger,
                              int *period, Error *error)
{
    return ledger->options->every
               ? period_of_time(ledger, seconds, 0, period, error)
               : period_of_day(dating, text, (int64_t)floor(seconds / DAY), ledger, period, error);
}

/* `reading` is that of a Date. */
static bool period_of_moment(const char *text, int reading, Ledger *ledger, int *period,
                             Error *error)
{
    Moment moment;
    if (!date_read_moment(text, &moment))
        return FAIL(error,
                    "--every needs timestamps, and the period \"%.60s\" is none: name their column "
                    "with --period, or give --dates unix if it counts seconds",
                    text);
    return period_of_time(ledger,
                          DAY * (double)moment.date.days[reading] + moment.seconds + moment.offset,
                          moment.offset, period, error);
}

static bool period_of_date(Dating *dating, const char *text, Ledger *ledger, int *period,
                           Error *error)
{
    int reading = dating->dates == 'm';
    Date date = date_read(text);
    if (!date.exists[reading])
        return FAIL(error, "the period \"%.60s\" is not a date, as that on line %zu is", text,
                    dating->date_line);
    if (!dating->dates && date.days[0] != date.days[1])
        return refuse_ambiguous(text, error);
    return ledger->options->every
               ? period_of_moment(text, reading, ledger, period, error)
               : period_of_day(dating, text, date.days[reading], ledger, period, error);
}

/* In a series, a time that comes again is a later day's. A named period's number is free to tell
 * which file had it last. */
static bool period_of_name(Dating *dating, const char *text, Ledger *ledger, int *period,
                           Error *error)
{
    if (!dating->is_series || !strchr(text, ':'))
        return ledger_period(ledger, text, 0, period, error);
    for (;; dating->day++) {
        Name name;
        Name room;
        snprintf(name.text, sizeof name.text, dating->day ? "%.200s +%d" : "%.200s", text,
                 dating->day);
        const char *normal = name_normal(name.text, &room);
        int known = name_index_find(&ledger->period_index, normal, strlen(normal));
        if (known < 0 || ledger->periods[known].number != ledger->file_index + 1)
            return ledger_period(ledger, normal, ledger->file_index + 1, period, error);
        ledger_note(ledger, "A time that came again was taken for a later day's: --period "
                            "DATE,TIME joins it with a column of dates.");
    }
}

bool dating_period(Dating *dating, const char *text, Ledger *ledger, int *period, Error *error)
{
    double every = ledger->options->every;
    double number;
    if (dating->dates == 's' && serial_read(text, &number)) {
        ledger_note(
            ledger,
            "The periods were taken for a spreadsheet's dates%s: --period names another column.",
            every ? "" : ", and count by day");
        return period_of_seconds(dating, text, every ? round(number * DAY) : number * DAY, ledger,
                                 period, error);
    }
    bool is_number = read_number(text, &number);
    bool is_unix = dating->dates == 'u' || (every > 0 && dating->epoch_unit);
    number *= is_unix && dating->epoch_unit ? dating->epoch_unit : 1;
    is_number = is_number && fabs(number) < 9e15;
    if (is_unix)
        return (is_number || FAIL(error, "\"%.60s\" is not a time in seconds since 1970", text)) &&
               period_of_seconds(dating, text, number, ledger, period, error);
    if (dating->date_line)
        return period_of_date(dating, text, ledger, period, error);
    if (every > 0) {
        char parted[32];
        snprintf(parted, sizeof parted, "%.8sT%.6s", text,
                 dating->compact && text[8] ? text + 8 : "0000");
        return period_of_moment(dating->compact ? parted : text, 0, ledger, period, error);
    }
    return is_number && number == floor(number)
               ? ledger_period(ledger, NULL, (int64_t)number, period, error)
               : period_of_name(dating, text, ledger, period, error);
}

static double seconds_between(const Ledger *ledger, int from, int to)
{
    return ((double)ledger->periods[to].number - (double)ledger->periods[from].number) / MICRO;
}

bool dating_note_jitter(Ledger *ledger, Error *error)
{
    if (ledger->options->every != EVERY_EACH || !ledger->timed || ledger->unsorted)
        return true;
    double *gaps = NEW(double, ledger->run_count, error);
    if (!gaps)
        return false;
    size_t count = 0;
    for (const Run *run = ledger->runs + 1; run < ledger->runs + ledger->run_count; run++)
        if (run->job == run[-1].job && run->period != run[-1].period)
            gaps[count++] = seconds_between(ledger, run[-1].period, run->period);
    sort_ascending(gaps, (int)count);
    double usual = count ? gaps[count / 2] : 0;
    size_t periods = ledger->period_index.count;
    size_t close = 0;
    for (size_t i = 1; i < periods; i++)
        close += seconds_between(ledger, (int)i - 1, (int)i) < usual / 2;
    free(gaps);
    /* The periods in which each job has a row, added up. */
    size_t filled = count + ledger->job_index.count;
    if (10 * close < periods || 10 * filled > 9 * periods * ledger->job_index.count)
        return true;
    static const double units[] = {DAY, HOUR, 60, 1, 1e-3};
    const double *unit = units;
    while (*unit >= 1 && fabs(remainder(usual, *unit)) > usual / 20)
        unit++;
    ledger_note(ledger,
                "The jobs %s timestamps, and each is 0 at the others': --every %.0f%s, their usual "
                "spacing, puts them in the same periods.",
                filled == periods ? "share no" : "differ in their", fmax(1, usual / *unit),
                unit_name(*unit));
    return true;
}

bool dating_lacks_start(const char *start, const char *end)
{
    Date from = date_read(start);
    return from.is_date && from.days[0] <= 0 &&
           date_epoch_unit(DAY * (double)date_read(end).days[0]);
}

bool dating_span(const Dating *dating, const char *const texts[2], Ledger *ledger, double *seconds,
                 Error *error)
{
    int reading = dating->dates == 'm';
    Moment ends[2];
    for (int i = 0; i < 2; i++)
        if (!date_read_moment(texts[i], &ends[i]) ||
            (ends[i].date.is_date && !ends[i].date.exists[reading]))
            return FAIL(error, "\"%.60s\" is not a date, a time of day or a number", texts[i]);
    if (ends[0].date.is_date != ends[1].date.is_date || strcmp(ends[0].zone, ends[1].zone) != 0)
        return FAIL(
            error,
            "\"%.60s\" and \"%.60s\" need one form, with any zone as an offset such as +01:00",
            texts[0], texts[1]);
    const int64_t *from = ends[0].date.days;
    const int64_t *to = ends[1].date.days;
    if (!dating->dates && to[0] - from[0] != to[1] - from[1])
        return refuse_ambiguous(texts[from[0] == from[1]], error);
    /* Whole nanoseconds, so that 0.3 - 0.1 is 0.2. */
    *seconds = DAY * (double)(to[reading] - from[reading]) +
               round(1e9 * (ends[1].seconds - ends[0].seconds)) / 1e9;
    if (*seconds < 0 && !ends[0].date.is_date) {
        *seconds += DAY;
        ledger_remark(ledger, "An end before its start was taken for the next day's",
                      "give --start and --end columns with dates");
    }
    return true;
}
