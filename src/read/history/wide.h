/* The columns of a wide table. Each holds the sizes of a job or, if it is transposed, of a period.
 */
#ifndef SLBR_READ_HISTORY_WIDE_H
#define SLBR_READ_HISTORY_WIDE_H

#include "read/history/table.h"

typedef struct {
    bool has_sizes;
    bool left_out; /* though no flag gives it another role */
    bool has_number;
    bool has_plain;   /* some number is no time since 1970 */
    size_t text_line; /* of the first cell that is no number, or 0 */
    char text[40];
    double unit;
    double sum;
    int period; /* in a transposed table */
} WideColumn;

/* SHEET_COLUMNS of them, as far as the header tells. Free them. */
WideColumn *wide_columns(const RunTable *table, const ImportOptions *options, Error *error);

void wide_observe(WideColumn *wide, const RunTable *table, const SheetRow *row,
                  AmountSurvey *amounts);

/* After all rows were observed: leaves out the columns of text or timestamps, and says so. */
bool wide_settle(WideColumn *wide, const RunTable *table, Ledger *ledger, Error *error);

/* After all rows were read: tells of a transposed table's column of totals under another name. */
void wide_note_summed_period(const WideColumn *wide, const RunTable *table, Ledger *ledger);

/* Reads the headings of a transposed table as periods. */
bool wide_find_periods(WideColumn *wide, const RunTable *table, Ledger *ledger, Error *error);

#endif
