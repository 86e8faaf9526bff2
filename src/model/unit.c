#include "model/unit.h"

#include <math.h>
#include <string.h>

#include "base/error.h"

static const struct {
    double seconds;
    const char *words[8];
} units[] = {
    {1e-9, {"ns", "nsec", "nanos", "nanosecond", "nanoseconds"}},
    {1e-6, {"us", "usec", "micros", "microsecond", "microseconds"}},
    {1e-3, {"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"}},
    {1, {"s", "sec", "secs", "second", "seconds"}},
    {60, {"min", "m", "mins", "minute", "minutes"}},
    {3600, {"h", "hr", "hrs", "hour", "hours"}},
    {86400, {"d", "dt", "day", "days"}},
};

double unit_find(const char *word, size_t length)
{
    for (int i = 0; i < COUNT_OF(units); i++)
        for (const char *const *known = units[i].words; *known; known++)
            if (strlen(*known) == length && memcmp(*known, word, length) == 0)
                return units[i].seconds;
    return 0;
}

const char *unit_name_at(int index)
{
    return index < COUNT_OF(units) ? units[index].words[0] : NULL;
}

const char *unit_name(double unit)
{
    for (int i = 0; i < COUNT_OF(units); i++)
        if (units[i].seconds == unit)
            return units[i].words[0];
    return NULL;
}

/* Each unit is a whole number of any smaller one. */
double unit_convert(double amount, double from, double to)
{
    return from >= to ? amount * round(from / to) : amount / round(to / from);
}
