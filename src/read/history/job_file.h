/* Tables that hold one job each, which --job file asks for. */
#ifndef SLBR_READ_HISTORY_JOB_FILE_H
#define SLBR_READ_HISTORY_JOB_FILE_H

#include "read/history/ledger.h"
#include "read/names.h"

/* Whether the sheet is a number a line, below any title or heading. It is then set to be read so.
 */
bool job_file_find_bare(Sheet *sheet, const ImportOptions *options, bool *is_bare, Error *error);

/* The path of the file being read, below the folder that was named and without its ending. */
void job_file_name(Ledger *ledger, Name *name);

#endif
