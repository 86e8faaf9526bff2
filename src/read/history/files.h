/* The files that the user's paths stand for. */
#ifndef SLBR_READ_HISTORY_FILES_H
#define SLBR_READ_HISTORY_FILES_H

#include "read/history/ledger.h"

/* Fills the ledger's files. Of those in a folder it takes the ones in the format that most of them
 * surely have, in natural order. Messages name the path. */
bool files_list(Ledger *ledger, const char *const *paths, int count, Error *error);

#endif
