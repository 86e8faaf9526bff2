/* The rows of totals that a spreadsheet puts among a table's jobs. */
#ifndef SLBR_READ_HISTORY_TOTALS_H
#define SLBR_READ_HISTORY_TOTALS_H

#include "read/history/ledger.h"

/* Of the jobs' rows so far. Begin it zeroed. */
typedef struct {
    size_t rows;
    double sum;
    double part; /* since the last total */
} Totals;

/* Average, Max and the like. */
bool totals_names_statistic(const char *name);

/* Whether an amount is the sum of so many others, but for the rounding of each. */
bool totals_is_sum(double amount, double sum, size_t count);

/* Whether the row is named as a total, and is that of all rows above or of those since the last.
 * Any other is added. The ledger, unless NULL, is told of one that has only such a name. */
bool totals_take(Totals *totals, const char *name, double size, Ledger *ledger);

/* After the last file: tells of a job whose sizes are the sum of all others', whatever its name,
 * and of a wide table's job that is named as a statistic. */
bool totals_find_unnamed(Ledger *ledger, Error *error);

#endif
