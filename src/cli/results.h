/* Writes a study in the format that was asked for, and keeps it if --save was given. */
#ifndef SLBR_CLI_RESULTS_H
#define SLBR_CLI_RESULTS_H

#include "cli/save.h"
#include "study/sweep.h"

/* For CompareRequest.notify: the rows so far, on a terminal. */
void preview_comparison(void *unused, const Comparison *so_far);

/* It also saves the request's plan by hand. */
bool write_comparison(Call *call, Comparison *comparison, const CompareRequest *request,
                      Error *error);

/* A part of a sweep is always JSON. Without an instance nothing is saved. */
bool write_sweep(Call *call, Sweep *sweep, const Instance *instance, Error *error);

#endif
