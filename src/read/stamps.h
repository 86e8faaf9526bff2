/* Columns whose values may say when a job ran, and not for how long. */
#ifndef SLBR_READ_STAMPS_H
#define SLBR_READ_STAMPS_H

#include "read/sheet.h"

/* A spreadsheet keeps a date as the days since 1899, and the time as their fraction. Begin it
 * zeroed. */
typedef struct {
    bool has_other;    /* some value is no such day from 1990 to 2099 */
    bool has_fraction; /* some has a time */
    bool is_fine;      /* some has the digits that a second needs */
    bool is_between;   /* some is no whole second */
} Serials;

void serials_observe(Serials *serials, const char *text);
bool serials_are_possible(const Serials *serials);
bool serials_are_sure(const Serials *serials);

/* The days since 1970. */
bool serial_read(const char *text, double *days);

/* For sizes that were guessed from the heading "time", which is as often a clock's reading. Fails
 * if they are plainly that. If they only may be, *doubt is a sentence that says so; else NULL. */
bool stamps_check(const Sheet *sheet, int column, const char **doubt, const Task *task,
                  Error *error);

/* Always false. */
bool stamps_refuse(const char *heading, const char *what, Error *error);

#endif
