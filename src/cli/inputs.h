/* The options that say what to read and how: histories, reservations, and how hard to solve. */
#ifndef SLBR_CLI_INPUTS_H
#define SLBR_CLI_INPUTS_H

#include "cli/options.h"
#include "read/history.h"

extern const Option option_machines;
extern const Option option_job;
extern const Option option_size;
extern const Option option_period;
extern const Option option_start;
extern const Option option_end;
extern const Option option_where;
extern const Option option_wide;
extern const Option option_transpose;
extern const Option option_every;
extern const Option option_encoding;
extern const Option option_unit;
extern const Option option_file_unit;
extern const Option option_correlated;
extern const Option option_decimal;
extern const Option option_clock;
extern const Option option_dates;
extern const Option option_train;

/* How to read a history, and with these, how to make an instance of it. */
#define READ_OPTIONS                                                                               \
    &option_job, &option_size, &option_period, &option_every, &option_start, &option_end,          \
        &option_where, &option_wide, &option_transpose, &option_encoding, &option_unit,            \
        &option_file_unit, &option_decimal, &option_clock, &option_dates
#define IMPORT_OPTIONS &option_machines, &option_correlated, READ_OPTIONS

extern const Option option_reservation;
extern const Option option_effort;
extern const Option option_time_limit;

#define SOLVE_OPTIONS &option_reservation, &option_effort, &option_time_limit

bool call_import_options(const Call *call, ImportOptions *options, Error *error);
bool call_decimal(const Call *call, Notation *notation, Error *error);

/* --train, or else USUAL_TRAINING_SHARE. */
bool call_training_share(const Call *call, double *share, Error *error);

/* Writes it on standard error. */
void call_warn_summary(const ImportSummary *summary);

/* Imports the operands and writes the summary on standard error. An instance that is not
 * for replaying is for writing, and has a unit only with --unit. Release it. */
const Instance *call_history(const Call *call, bool needs_periods, Error *error);

/* Fails without --reservation. */
bool call_solve_options(const Call *call, SolveOptions *options, Error *error);

/* Free the reservation even after a failure. */
bool call_reservation(const Call *call, const Instance *instance, Reservation *reservation,
                      Error *error);

/* The same, as a plan. Release it. */
const Plan *call_hand_plan(const Call *call, const Instance *instance, Error *error);

/* The file of NAME=FILE; or all of the text, if it has no name or is that of a file. */
const char *reservation_path(const char *text);

/* The plan in that file. Release it. */
const Plan *call_plan_in(const Call *call, const char *path, const Instance *instance,
                         Error *error);

#endif
