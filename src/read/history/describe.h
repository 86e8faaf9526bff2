/* What the summary says of a table's columns. */
#ifndef SLBR_READ_HISTORY_DESCRIBE_H
#define SLBR_READ_HISTORY_DESCRIBE_H

#include "read/history/table.h"

/* Which were used. */
void describe_columns(Ledger *ledger, const RunTable *table);

/* Which were guessed. `first_is_job` is of a wide table's first column. */
void describe_guesses(Ledger *ledger, const RunTable *table, bool first_is_job);

#endif
