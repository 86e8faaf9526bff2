#include "read/date.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "read/letters.h"

typedef struct {
    int value;
    int digits; /* 0 for a month's name */
    char after;
} Part;

/* From 1, or 0. A name may be cut short after three letters. */
static int index_of_name(const char *text, size_t length, const char *const *names)
{
    for (int i = 0; names[i] && length >= 3; i++)
        if (letters_match(text, names[i], length))
            return i + 1;
    return 0;
}

static bool read_part(const char **at, Part *part)
{
    static const char *const months[] = {"january",  "february", "march",  "april",     "may",
                                         "june",     "july",     "august", "september", "october",
                                         "november", "december", NULL};
    size_t digits = strspn(*at, DIGITS);
    size_t length = digits ? digits : strspn(*at, LETTERS);
    if (length == 0 || digits > 4)
        return false;
    *part = (Part){digits ? (int)strtol(*at, NULL, 10) : index_of_name(*at, length, months),
                   (int)digits, (*at)[length]};
    *at += length;
    *at += strspn(*at, "-/., ");
    return digits > 0 || part->value > 0;
}

static void set_day(Date *date, int reading, int year, int month, int day)
{
    struct tm parts = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    date->days[reading] = timegm(&parts) / 86400;
    date->exists[reading] = parts.tm_mon == month - 1 && parts.tm_mday == day;
}

static Date certain(int year, int month, int day)
{
    Date date = {.is_date = true};
    set_day(&date, 0, year, month, day);
    set_day(&date, 1, year, month, day);
    return date;
}

static int full_year(Part year)
{
    return year.digits == 4 ? year.value : year.value + (year.value < 69 ? 2000 : 1900);
}

static Date from_parts(const Part *parts)
{
    bool named = !parts[0].digits || !parts[1].digits;
    bool joined = parts[0].after == parts[1].after && strchr("-/.", parts[0].after);
    if (!parts[2].digits || (!named && !joined) || (!parts[0].digits && !parts[1].digits))
        return (Date){0};
    if (parts[0].digits == 4 && parts[1].digits <= 2 && parts[2].digits <= 2)
        return certain(parts[0].value, parts[1].value, parts[2].value);
    /* 1.2.10 is more likely a version. */
    bool dotted = !named && parts[0].after == '.';
    bool short_year = parts[2].digits == 2 && (!dotted || parts[0].digits + parts[1].digits == 4);
    if (parts[0].digits > 2 || parts[1].digits > 2 || (parts[2].digits != 4 && !short_year))
        return (Date){0};
    int year = full_year(parts[2]);
    if (!parts[0].digits)
        return certain(year, parts[0].value, parts[1].value);
    Date date = certain(year, parts[1].value, parts[0].value);
    if (!named && !dotted)
        set_day(&date, 1, year, parts[0].value, parts[1].value);
    return date;
}

Date date_read(const char *text)
{
    static const char *const weekdays[] = {"monday", "tuesday",  "wednesday", "thursday",
                                           "friday", "saturday", "sunday",    NULL};
    text += strspn(text, " ");
    if (strspn(text, DIGITS) == 8 && text[8] == 'T') {
        int packed = (int)strtol(text, NULL, 10);
        return certain(packed / 10000, packed / 100 % 100, packed % 100);
    }
    if (index_of_name(text, strspn(text, LETTERS), weekdays)) {
        text += strspn(text, LETTERS);
        text += strspn(text, ", ");
    }
    Part parts[3];
    for (int i = 0; i < 3; i++)
        if (!read_part(&text, &parts[i]))
            return (Date){0};
    /* As `date` writes it: Mar 5 12:00:00 UTC 2024. */
    const char *last = strrchr(text, ' ');
    if (parts[2].after == ':' && !(last && last++ && read_part(&last, &parts[2])))
        return (Date){0};
    return parts[2].after && !strchr(" Tt,_", parts[2].after) ? (Date){0} : from_parts(parts);
}

static int two_digits(const char *text)
{
    return 10 * (text[0] - '0') + text[1] - '0';
}

/* H:MM[:SS[.F]] or HHMM[SS]. Returns what follows, or NULL. */
static const char *read_time_of_day(const char *at, double *seconds)
{
    size_t digits = strspn(at, DIGITS);
    int parts[3] = {digits > 1 ? two_digits(at) : *at - '0'};
    at += digits > 1 ? 2 : 1;
    int count = 1;
    for (; count < 3 && strspn(at + (*at == ':'), DIGITS) >= 2; count++) {
        at += *at == ':';
        parts[count] = two_digits(at);
        at += 2;
    }
    if (digits == 0 || count == 1 || parts[0] > 24 || parts[1] > 59 || parts[2] > 60)
        return NULL;
    *seconds = 3600 * parts[0] + 60 * parts[1] + parts[2];
    size_t places = count == 3 && (*at == '.' || *at == ',') ? strspn(++at, DIGITS) : 0;
    for (size_t i = 0; i < places; i++)
        *seconds += (at[i] - '0') * pow(10, -1 - (double)i);
    return at + places;
}

static const char *read_half_day(const char *at, double *seconds)
{
    const double half_day = 43200;
    at += strspn(at, " \xC2\xA0\xE2\x80\xAF"); /* with the no-break spaces */
    if (!(letters_begin(at, "am") || letters_begin(at, "pm")) || strspn(at, LETTERS) != 2)
        return at;
    *seconds = fmod(*seconds, half_day) + (letters_begin(at, "pm") ? half_day : 0);
    return at + 2 + strspn(at + 2, " ");
}

/* What may follow an offset or a name, as a year does in the form of `date`, is ignored. */
static bool read_zone(const char *at, Moment *moment)
{
    size_t letters = strspn(at, LETTERS);
    snprintf(moment->zone, sizeof moment->zone, "%.*s", (int)letters, at);
    at += letters;
    bool has_offset = (*at == '+' || *at == '-') && strspn(at + 1, DIGITS) > 0;
    if (has_offset) {
        double offset = 3600 * strtod(at + 1, NULL);
        read_time_of_day(at + 1, &offset);
        moment->offset = *at == '+' ? offset : -offset;
        moment->seconds -= moment->offset;
        if (offset > 86400)
            return false;
    }
    if (has_offset || letters_equal(moment->zone, "Z") || letters_equal(moment->zone, "GMT"))
        snprintf(moment->zone, sizeof moment->zone, "UTC");
    return has_offset || !*at || *at == ' ' || (!letters && strspn(at, DIGITS) == 4);
}

/* Where the time of day begins, or NULL. */
static const char *find_time_of_day(const char *text)
{
    if (strspn(text, DIGITS) == 8 && text[8] == 'T')
        return text + 9;
    const char *at = strchr(text, ':');
    while (at && at > text && strchr(DIGITS, at[-1]))
        at--;
    return at;
}

static int count_numbers(const char *text)
{
    int count = 0;
    for (; *(text += strcspn(text, DIGITS)); text += strspn(text, DIGITS))
        count++;
    return count;
}

bool date_read_moment(const char *text, Moment *moment)
{
    text += strspn(text, " ");
    *moment = (Moment){.date = date_read(text)};
    const char *at = find_time_of_day(text);
    if (!at) /* a date alone has three numbers at most; a fourth is a time in some other form */
        return moment->date.is_date && count_numbers(text) <= 3;
    if (!moment->date.is_date && at != text)
        return false;
    at = strspn(at, DIGITS) > 0 ? read_time_of_day(at, &moment->seconds) : NULL;
    return at && read_zone(read_half_day(at, &moment->seconds), moment);
}

double date_epoch_unit(double number)
{
    static const double units[] = {1, 1e-3, 1e-6, 1e-9, 0};
    const double *unit = units;
    while (*unit && !(number * *unit > 6e8 && number * *unit < 4.1e9))
        unit++;
    return *unit;
}
