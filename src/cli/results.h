/* Writes a study in the format that was asked for, and keeps it if --save was given. */
#ifndef SLBR_CLI_RESULTS_H
#define SLBR_CLI_RESULTS_H

#include "cli/rows.h"
#include "cli/save.h"
#include "study/sweep.h"

/* For CompareRequest.notify: the rows so far, on a terminal. */
void preview_comparison(void *unused, const Comparison *so_far);

/* These also save the plans of the user's own. */
bool write_comparison(Call *call, Comparison *comparison, Rows *rows, Error *error);

/* A part of a sweep is always JSON. Without rows nothing is saved. */
bool write_sweep(Call *call, Sweep *sweep, const Rows *rows, Error *error);

#endif
