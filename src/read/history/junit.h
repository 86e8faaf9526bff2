/* JUnit XML. junit.c lists what the reports hold; then times, and jobs, are made of it.
 * Names and notation are settled only after the last report, so that all periods agree on them. */
#ifndef SLBR_READ_HISTORY_JUNIT_H
#define SLBR_READ_HISTORY_JUNIT_H

#include "read/history/ledger.h"

typedef enum {
    RECORD_SUITE,
    RECORD_TEST,
    RECORD_RETRY, /* a failed attempt at a test */
    RECORD_SKIPPED,
} RecordKind;

/* What tells tests of one name apart. */
typedef enum {
    PLACE_SUITE,
    PLACE_HOST,
    PLACE_FILE,
    PLACE_OUTER, /* the suite's package, or the suites around it */
    PLACES,
} JunitPlace;

/* The ledger's records, in the order of the files' elements. No text is NULL. */
typedef struct {
    RecordKind kind;
    int report;
    size_t line;
    int parent; /* the record around it, or -1 */
    const char *class_name;
    const char *name;
    const char *places[PLACES];
    const char *time;
    double size;
    bool not_run; /* as the report says of a test */
} Record;

/* Reads the times, and settles which belong to which tests. */
bool junit_settle_times(Ledger *ledger, Error *error);

bool junit_add_jobs(Ledger *ledger, Error *error);

/* Adds the record's file and line to the message. Always false. */
static inline bool junit_fail_at(const Ledger *ledger, const Record *record, Error *error)
{
    return FAIL_AT(error, "%s: line %zu", text_file_name(ledger->files[record->report].path),
                   record->line);
}

#endif
