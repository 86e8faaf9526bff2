/* Dates as people write them. */
#ifndef SLBR_READ_DATE_H
#define SLBR_READ_DATE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool is_date;    /* it has a date's shape, even if there is no such day */
    bool exists[2];  /* read with the day first, and with the month first */
    int64_t days[2]; /* since 1970, likewise */
} Date;

/* 2024-03-05, 2024/3/5, 05.03.2024, 3/5/24, 5 Mar 2024, "Tue, March 5, 2024", 20240305T1200.
 * Whatever follows the date, such as a time and its zone, is ignored. */
Date date_read(const char *text);

typedef struct {
    Date date;      /* none, for a time of day alone */
    double seconds; /* from that date's midnight, less the zone's offset if it is a number */
    double offset;  /* that offset */
    char zone[8];   /* "UTC" if that offset is known, a name such as "CET", or "" */
} Moment;

/* A date, a time of day, or both: 2024-03-05T12:00:00.5+01:00, 3/5/24 1:00 PM, 23:50. */
bool date_read_moment(const char *text, Moment *moment);

/* 1, 1e-3, 1e-6 or 1e-9: the seconds in which this number counts from 1970 to a day from 1989 to
 * 2099. 0 if there is no such unit. */
double date_epoch_unit(double number);

#endif
