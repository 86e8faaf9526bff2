#include "read/history/dating.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "read/date.h"
#include "read/letters.h"

#define DAY 86400.0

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

bool dating_period(const Dating *dating, const char *text, Ledger *ledger, int *period,
                   Error *error)
{
    char dates = dating->dates;
    double number;
    if (dates == 's' && serial_read(text, &number)) {
        ledger_note(ledger, "The periods were taken for a spreadsheet's dates, and count by day: "
                            "--period names another column.");
        return ledger_period(ledger, NULL, (int64_t)number, period, error);
    }
    bool is_number = read_number(text, &number);
    number *= dates == 'u' && dating->epoch_unit ? dating->epoch_unit : 1;
    is_number = is_number && fabs(number) < 9e15;
    if (dates == 'u')
        return (is_number || FAIL(error, "\"%.60s\" is not a time in seconds since 1970", text)) &&
               ledger_period(ledger, NULL, (int64_t)floor(number / DAY), period, error);
    if (!dating->date_line && is_number && number == floor(number))
        return ledger_period(ledger, NULL, (int64_t)number, period, error);
    if (!dating->date_line)
        return ledger_period(ledger, text, 0, period, error);
    Date date = date_read(text);
    if (!date.exists[dates == 'm'])
        return FAIL(error, "the period \"%.60s\" is not a date, as that on line %zu is", text,
                    dating->date_line);
    if (!dates && date.days[0] != date.days[1])
        return refuse_ambiguous(text, error);
    return ledger_period(ledger, NULL, date.days[dates == 'm'], period, error);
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
