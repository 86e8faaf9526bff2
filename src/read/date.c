#include "read/date.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"

typedef struct {
    int value;
    int digits; /* 0 for a month's name */
    char after;
} Part;

/* From 1, or 0. A name may be cut short after three letters. */
static int index_of_name(const char *text, size_t length, const char *const *names)
{
    for (int i = 0; names[i] && length >= 3; i++)
        if (strncasecmp(text, names[i], length) == 0)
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
