/* Histories of jobs' sizes, in any of the formats that slbr knows, made into instances. */
#ifndef SLBR_READ_HISTORY_H
#define SLBR_READ_HISTORY_H

#include "model/instance.h"
#include "read/amount.h"

#define NO_PERIOD "none"

typedef struct {
    const char *machines; /* "8", "2x5,16x1", or a file of name,speed rows */

    /* A table's columns, by name or from 1; NULL to guess. The period is guessed only if one of the
     * others is, or if it is needed. */
    const char *job;
    const char *size;
    const char *period;

    bool correlated;   /* keep the periods as scenarios */
    bool with_history; /* or else beside the laws, if there are any and not too many */
    bool one_period;   /* set by history_import_period() */
    Notation notation;
} ImportOptions;

/* For people: the format, the columns used, and the rows read and skipped. */
typedef struct {
    char text[1536];
} ImportSummary;

/* Messages name the file and the line. Release the instance. */
const Instance *history_import(const char *const *paths, int count, const ImportOptions *options,
                               ImportSummary *summary, Task *task, Error *error);

/* The same for one file that has been read; `path` only names it. */
const Instance *history_import_text(const TextFile *file, const char *path,
                                    const ImportOptions *options, ImportSummary *summary,
                                    Task *task, Error *error);

/* One period, as an instance with one scenario, on one machine. Without periods, all rows are one;
 * several are an error. `file` is the path's content, or NULL to read the path. */
const Instance *history_import_period(const TextFile *file, const char *path,
                                      const ImportOptions *options, ImportSummary *summary,
                                      Task *task, Error *error);

/* False for an instance file, and for what is most likely a broken one. */
bool history_is_one(const TextFile *file);

/* "table", "JUnit XML" and so on. */
const char *history_format_name(const TextFile *file);

/* Opens a history as a table, for a preview; false if it is in another format. The columns are the
 * job's, the size's and the period's, each NO_COLUMN unless it is plain which. Free the sheet. */
bool history_preview(Sheet *sheet, const TextFile *file, const ImportOptions *options,
                     int columns[3]);

#endif
