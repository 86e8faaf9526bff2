/* A table's columns of periods, starts and ends. Each is surveyed before it is read, since one
 * value may settle how to read the others. */
#ifndef SLBR_READ_HISTORY_DATING_H
#define SLBR_READ_HISTORY_DATING_H

#include "read/history/ledger.h"
#include "read/stamps.h"

/* Begin it zeroed. */
typedef struct {
    size_t date_line;     /* the first that has a date */
    size_t only_lines[2]; /* the first whose date needs the day first, and the month first */
    size_t count;
    double epoch_unit; /* in which all values could count from 1970, or 0 */
    bool compact;      /* all are numbers such as 20240301 or 20240301100000 */
    Serials serials;
    char dates; /* as in a Notation, once it is settled; or 's' for a spreadsheet's */

    bool is_series; /* no two rows are of one time */
    int day;        /* how often its times of day began again */

    /* The last timestamp that counted by day. */
    char last_text[64];
    int last_period;
    bool has_times; /* it differed from the one before, in the same day */
} Dating;

void dating_observe(Dating *dating, const char *text, size_t line);

/* Numbers count from 1970 if `asked` says so. They are dates, those or a spreadsheet's, if they
 * could be and the heading speaks of a time. */
bool dating_settle(Dating *dating, char asked, const char *heading, Error *error);

/* Dates and times count by day, or as --every says. */
bool dating_period(Dating *dating, const char *text, Ledger *ledger, int *period, Error *error);

/* After the last file, with the runs sorted by job and period: tells of jobs that were measured
 * at about the same times, which --every each keeps apart. */
bool dating_note_jitter(Ledger *ledger, Error *error);

/* Whether a start is what programs write for none, such as 1970-01-01, and the end is a real date.
 */
bool dating_lacks_start(const char *start, const char *end);

/* From one date or time to another, in seconds. */
bool dating_span(const Dating *dating, const char *const texts[2], Ledger *ledger, double *seconds,
                 Error *error);

#endif
