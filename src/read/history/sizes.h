/* A size in a table: one field, or the time from a start to an end. Both leave the size's unit in
 * the ledger. */
#ifndef SLBR_READ_HISTORY_SIZES_H
#define SLBR_READ_HISTORY_SIZES_H

#include "read/history/dating.h"
#include "read/history/table.h"

/* In any notation, and even if it is negative. */
bool sizes_is_number(const char *text);

/* `unit` is that of a plain number, or 0. */
bool sizes_read(Ledger *ledger, const RunTable *table, const char *text, double unit, double *size,
                Error *error);

/* `dating` has surveyed the starts and the ends. The size is negative if the end comes first. */
bool sizes_read_span(Ledger *ledger, const RunTable *table, const Dating *dating,
                     const SheetRow *row, double *size, Error *error);

#endif
