/* The runs of a history as they are read, and the formats that they are read from. Private to the
 * importers. */
#ifndef SLBR_READ_HISTORY_LEDGER_H
#define SLBR_READ_HISTORY_LEDGER_H

#include "read/history.h"

enum {
    MOST_REASONS = 12,
    MOST_PERIODS = 1000000,
};

typedef struct {
    int job;
    int period; /* -1 if there are none */
    double size;
} Run;

typedef struct {
    int64_t number; /* what it is sorted by, if all have one */
    int index;
} Period;

/* A zeroed Ledger is empty. */
typedef struct {
    const ImportOptions *options;
    const Task *task;
    int file_index;
    const char *format;
    const char *size_heading; /* in the first table */
    char columns[640];        /* which were used, in words */

    NameIndex job_index;
    const char **jobs;
    size_t job_room;
    NameIndex period_index;
    Period *periods;
    size_t period_room;
    bool unsorted;  /* some period has no number */
    bool every_day; /* the numbers between the periods' are periods too */
    Run *runs;
    size_t run_count;
    size_t run_room;

    int reason_count;
    struct {
        const char *reason;
        size_t rows;
        size_t first_line;
    } skipped[MOST_REASONS];
    Arena arena;
} Ledger;

/* Finds or adds a period: by its name, or by its number if that is NULL. */
bool ledger_period(Ledger *ledger, const char *name, int64_t number, int *period, Error *error);
bool ledger_begin_run(Ledger *ledger, int *period, Error *error);
bool ledger_add(Ledger *ledger, const char *job, int period, double size, Error *error);

/* Counts a row that is left out. `reason` is static. Always true. */
bool ledger_skip(Ledger *ledger, const char *reason, size_t line);

/* Adds the jobs, and the scenarios if they were asked for. */
bool ledger_fill(Ledger *ledger, Instance *instance, int *period_count, Error *error);
void ledger_free(Ledger *ledger);

typedef struct {
    const char *name;
    bool (*recognises)(const TextFile *file);
    bool (*read)(Ledger *ledger, const TextFile *file, Error *error);
} HistoryFormat;

extern const HistoryFormat format_junit;
extern const HistoryFormat format_durations;
extern const HistoryFormat format_swf;
extern const HistoryFormat format_table; /* with sacct and GNU Parallel's log; recognises all */

#endif
