#include "read/stamps.h"

#include <math.h>

#include "read/amount.h"
#include "read/date.h"
#include "read/headings.h"
#include "read/letters.h"

enum {
    HOUR = 3600,
    DAY = 86400,
    MORNING = 6 * HOUR,
    SERIAL_1970 = 25569,
    SERIAL_1990 = 32874,
    SERIAL_2100 = 73051,
    SECOND_PLACES = 5, /* the decimals of a day that tell its seconds apart */
};

/* With either decimal mark. */
static bool read_number(const char *text, double *number)
{
    Error unused;
    return !amount_is_duration(text) &&
           amount_read(text, &(Notation){.decimal = strchr(text, ',') ? ',' : '.'}, number,
                       &unused);
}

bool serial_read(const char *text, double *days)
{
    if (strspn(text, DIGITS) != strlen("32874") || !read_number(text, days) ||
        *days < SERIAL_1990 || *days >= SERIAL_2100)
        return false;
    *days -= SERIAL_1970;
    return true;
}

void serials_observe(Serials *serials, const char *text)
{
    double days;
    if (serials->has_other || !serial_read(text, &days)) {
        serials->has_other = true;
        return;
    }
    const char *mark = text + strspn(text, DIGITS);
    double places = *mark ? (double)strspn(mark + 1, DIGITS) : 0;
    serials->has_fraction |= days != floor(days);
    serials->is_fine |= places >= SECOND_PLACES;
    serials->is_between |= fabs(remainder(days * DAY, 1)) > 1e-4 + pow(10, -places) * DAY / 2;
}

bool serials_are_possible(const Serials *serials)
{
    return !serials->has_other && serials->has_fraction;
}

bool serials_are_sure(const Serials *serials)
{
    return serials_are_possible(serials) && serials->is_fine && !serials->is_between;
}

typedef struct {
    int column;
    double unit; /* that the heading names */
    size_t count;
    size_t epochs;
    Serials serials;
    size_t clocks; /* values such as 09:15:00 */
    double latest;
    bool is_unlike_log; /* some clock is early, or before that of a row above */
} Survey;

static void observe_clock(Survey *survey, const char *text)
{
    Moment moment;
    if (strchr(text, ':') == strrchr(text, ':') || !date_read_moment(text, &moment) ||
        moment.date.is_date)
        return;
    survey->clocks++;
    survey->is_unlike_log |= moment.seconds < fmax(MORNING, survey->latest);
    survey->latest = fmax(survey->latest, moment.seconds);
}

static bool survey_row(void *context, const SheetRow *row, Error *error)
{
    (void)error;
    Survey *survey = context;
    const char *text = row_field(row, survey->column);
    double number = 0;
    bool is_number = read_number(text, &number);
    /* Logs write 0 for a time that they do not know. */
    if (!strpbrk(text, DIGITS) || (is_number && number == 0))
        return true;
    double unit = is_number ? date_epoch_unit(number) : 0;
    survey->count++;
    survey->epochs += unit && (!survey->unit || unit == survey->unit);
    serials_observe(&survey->serials, text);
    observe_clock(survey, text);
    return true;
}

bool stamps_refuse(const char *heading, const char *what, Error *error)
{
    return FAIL(error,
                "the values of \"%.60s\" look like %s, not durations: name the sizes' column with "
                "--size, even if it is this one",
                heading, what);
}

bool stamps_check(const Sheet *sheet, int column, const char **doubt, const Task *task,
                  Error *error)
{
    const char *heading = row_field(&sheet->header, column);
    Survey survey = {.column = column, .unit = heading_unit(heading)};
    *doubt = NULL;
    if (!heading_matches(heading_without_unit(heading).text, "time"))
        return true;
    if (!sheet_each(sheet, survey_row, &survey, task, error))
        return false;
    bool are_serials = !survey.unit && serials_are_possible(&survey.serials);
    bool are_clocks = survey.clocks == survey.count && survey.latest >= HOUR;
    if ((survey.count && survey.epochs == survey.count) ||
        (are_serials && serials_are_sure(&survey.serials)))
        return stamps_refuse(heading, "dates", error);
    if (are_clocks && survey.count > 2 && !survey.is_unlike_log)
        return stamps_refuse(heading, "times of day", error);
    if (are_serials || are_clocks || 2 * survey.epochs > survey.count)
        *doubt = "The sizes were taken for durations, but may be dates or times of day: --size "
                 "names their column.";
    return true;
}
