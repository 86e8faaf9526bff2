/* From the runs that were read to an instance's jobs. */
#ifndef SLBR_READ_HISTORY_FILL_H
#define SLBR_READ_HISTORY_FILL_H

#include "read/history/ledger.h"

/* Adds the jobs, and the scenarios if they were asked for. O(runs log runs). */
bool fill_instance(Ledger *ledger, Instance *instance, int *period_count, Error *error);

#endif
