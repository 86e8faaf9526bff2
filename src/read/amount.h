/* Sizes and speeds as people write them: 1.5, 1,5, 1 234, 250ms, 1h30m, 1:02:03, 2-01:00:00. */
#ifndef SLBR_READ_AMOUNT_H
#define SLBR_READ_AMOUNT_H

#include "read/sheet.h"

/* How to read what is ambiguous. A zeroed Notation leaves it all to the file. */
typedef struct {
    char decimal; /* '.' or ',' */
    char clock;   /* what the first part of 02:30 counts: 'm' or 'h' */
    char dates;   /* what 01/02/2024 begins with, 'd' or 'm'; or 'u' for seconds since 1970 */
} Notation;

/* What some values tell of their notation. It begins zeroed. */
typedef struct {
    size_t lines[2]; /* the first with a decimal point, and with a decimal comma */
    bool has_seconds;
} AmountSurvey;

void amount_observe(AmountSurvey *survey, const char *text, size_t line);

/* Settles `decimal` and `clock`, where they are open and the values tell. */
bool amount_settle(Notation *notation, const AmountSurvey *survey, Error *error);

/* Both, for a whole column. */
bool amount_survey(Notation *notation, const Sheet *sheet, int column, const Task *task,
                   Error *error);

/* Finite and at least 0; a duration is in seconds. If the notation leaves it ambiguous, the message
 * names the flag that settles it. */
bool amount_read(const char *text, const Notation *notation, double *amount, Error *error);

/* Whether it brings its own unit, as 250ms and 1:02:03 do. */
bool amount_is_duration(const char *text);
bool amount_is_negative(const char *text);

/* As 1.200 and 1,200 may. */
bool amount_may_have_thousands(const char *text);

bool amount_names_total(const char *name);

/* But for a spreadsheet's rounding. */
bool amount_is_sum(double amount, double sum);

/* Empty, or a word for "unknown" such as NA. */
bool amount_is_missing(const char *text);

#endif
