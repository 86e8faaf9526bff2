/* The runs of a history as they are read. Like all of this folder, it is private to the importers.
 * A "run" is one row: a job's size in a period. A "report" is a file that is at most one period. */
#ifndef SLBR_READ_HISTORY_LEDGER_H
#define SLBR_READ_HISTORY_LEDGER_H

#include "read/history.h"

enum {
    MOST_TALLIES = 32,
    MOST_PERIODS = 1000000,
};

typedef struct {
    int job;
    int period; /* -1 if there are none */
    double size;
    double unit;
} Run;

typedef struct {
    int64_t number; /* what it is sorted by, if all have one; equal numbers become one period */
    int index;
} Period;

/* The folders that a file lies in, from the nearest. */
typedef enum {
    FOLDER_OWN,
    FOLDER_RUN,   /* the one that --period folder means */
    FOLDER_NAMED, /* the one that the user named; see files.c if the user named the file */
    FOLDER_LEVELS,
} FolderLevel;

typedef struct {
    const char *path;
    const char *folders[FOLDER_LEVELS];
} HistoryFile;

/* Rows that were skipped for one reason or, if there is a remedy, kept with one remark. */
typedef struct {
    const char *text;
    const char *remedy;
    size_t rows;
    size_t first_line;
    int first_file;
} RowCount;

/* A zeroed Ledger is empty. */
typedef struct {
    const ImportOptions *options;
    Task *task;
    HistoryFile *files;
    size_t file_room;
    int file_count;
    int file_index;   /* of the one being read */
    int report_count; /* of the files that ledger_begin_report() made a period */
    int other_count;  /* of files that were passed over */
    const char *first_other;
    const struct HistoryFormat *format;
    char columns[640]; /* which were used, in words */

    double unit;              /* of the sizes being added, or 0 if it is not known */
    const char *size_heading; /* in the first table */
    void *records;            /* a format's own, from its `read` to its `finish` */
    size_t record_count;
    size_t record_room;

    NameIndex job_index; /* by normal spelling */
    const char **jobs;   /* as first spelt */
    size_t job_room;
    NameIndex row_index; /* of the runs that a dialect can identify */
    NameIndex period_index;
    Period *periods;
    size_t period_room;
    bool unsorted;  /* some period has no number */
    bool every_day; /* the numbers between the periods' are periods too */
    bool dated;     /* those numbers are days since 1970, not since the start of a log */
    bool timed;     /* they are microseconds */
    Run *runs;
    size_t run_count;
    size_t run_room;

    int tally_count;
    RowCount tallies[MOST_TALLIES];
    ImportSummary notes; /* each begins with a newline */
    Arena arena;
} Ledger;

/* Counts a file that is no history. */
void ledger_count_other(Ledger *ledger, const char *path);

/* Takes the file being read off the list, as one such. False if it is the only one. */
bool ledger_pass_over(Ledger *ledger);

/* Finds or adds a period: by its name, or by its number if that is NULL. */
bool ledger_period(Ledger *ledger, const char *name, int64_t number, int *period, Error *error);

/* Makes the file being read a period, which reports_group() may join with others. */
bool ledger_begin_report(Ledger *ledger, int *period, Error *error);
bool ledger_add(Ledger *ledger, const char *job, int period, double size, Error *error);

/* Forgets the runs and their jobs, and keeps the periods. */
void ledger_clear_runs(Ledger *ledger);

/* Counts a row that is left out. `reason` is static. Always true. */
bool ledger_skip(Ledger *ledger, const char *reason, size_t line);

/* Counts a row for the line "REMARK (3 rows): REMEDY." Both are static. */
void ledger_remark(Ledger *ledger, const char *remark, const char *remedy);

/* Adds a line to the summary, unless it is there already. */
void ledger_note(Ledger *ledger, const char *format, ...) PRINTF_LIKE(2, 3);

/* The number of a name in an index whose names the ledger keeps, from 0 in order; -1 on failure. */
int ledger_number(Ledger *ledger, NameIndex *index, const char *name, Error *error);

void ledger_free(Ledger *ledger);

#endif
