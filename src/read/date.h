/* Dates as people write them. Whatever follows a date, such as a time and its zone, is ignored. */
#ifndef SLBR_READ_DATE_H
#define SLBR_READ_DATE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool is_date;    /* it has a date's shape, even if there is no such day */
    bool exists[2];  /* read with the day first, and with the month first */
    int64_t days[2]; /* since 1970, likewise */
} Date;

/* 2024-03-05, 2024/3/5, 05.03.2024, 3/5/24, 5 Mar 2024, "Tue, March 5, 2024", 20240305T1200. */
Date date_read(const char *text);

#endif
