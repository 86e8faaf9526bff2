/* The rows of a study: slbr's and the user's own, what they are set against, and their samples. */
#ifndef SLBR_CLI_ROWS_H
#define SLBR_CLI_ROWS_H

#include "base/whole_file.h"
#include "cli/options.h"

extern const Option option_reservations;
extern const Option option_external;
extern const Option option_external_limit;
extern const Option option_baseline;
extern const Option option_per_sample;

/* For every study, and for one that has one instance and one k. */
#define EXTERNAL_OPTIONS &option_external, &option_external_limit, &option_baseline
#define OWN_OPTIONS &option_reservations, EXTERNAL_OPTIONS, &option_per_sample

/* What a request borrows. Start from a zeroed one, and free it in any case. */
typedef struct {
    CompareRequest *request;
    WholeFile per_sample;
    bool varies; /* in a sweep each kept plan is named with its k */

    /* For --save: each plan of the user's own, under its name. */
    int kept_count;
    OwnRow *kept;
    size_t kept_capacity;
} Rows;

/* Call it before anything is read, so that --per-sample can replace no input. */
bool rows_open(Rows *rows, const Call *call, Error *error);

/* Fills the request from -k, --seed, --budget, --samples, --only, --redraw and the options above.
 * It borrows the instance. */
bool rows_request(Rows *rows, const Call *call, const Instance *instance, CompareRequest *request,
                  Error *error);

/* Once the study has run: keeps the file of --per-sample. */
bool rows_finish(Rows *rows, Error *error);
void rows_free(Rows *rows);

#endif
