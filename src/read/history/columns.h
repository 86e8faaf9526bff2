/* Which columns of a table hold a history. Private to the importers. */
#ifndef SLBR_READ_HISTORY_COLUMNS_H
#define SLBR_READ_HISTORY_COLUMNS_H

#include "read/history.h"

typedef enum {
    ROLE_JOB,
    ROLE_SIZE,
    ROLE_PERIOD,
    ROLES,
} Role;

typedef struct {
    const char *format; /* "table", or the tool that wrote it */
    int of[ROLES];
    int slurm_id; /* sacct's JobID and State, or NO_COLUMN */
    int slurm_state;
    Notation notation;
} Columns;

/* Opens the sheet too: free it even after a failure, which leaves the columns that were found. */
bool columns_find(Columns *columns, Sheet *sheet, const TextFile *file,
                  const ImportOptions *options, Error *error);

#endif
