/* Which reports are one period: a build may write one report, or one for each class or shard. */
#ifndef SLBR_READ_HISTORY_REPORTS_H
#define SLBR_READ_HISTORY_REPORTS_H

#include "read/history/ledger.h"

/* Whether --period is "file" or "folder". */
bool reports_are_asked(const ImportOptions *options);

/* Gives the reports of one period one number, as --period says or else by the jobs that they
 * share. The runs must be in the order of their files. O(runs log runs). */
bool reports_group(Ledger *ledger, Error *error);

#endif
