/* Histories of jobs' sizes, in any of the formats that slbr knows, made into instances. */
#ifndef SLBR_READ_HISTORY_H
#define SLBR_READ_HISTORY_H

#include "model/instance.h"
#include "read/amount.h"

#define NO_PERIOD "none"
#define EVERY_EACH (-1.0)

enum {
    MOST_CONDITIONS = 32,
    MOST_JOINED = 16,
};

/* Each is the flag of that name, and NULL or 0 if it was not given. */
typedef struct {
    const char *machines; /* "8", "2x5,16x1", or a file of name,speed rows */

    /* A table's columns, by name or from 1; NULL to guess. The period is guessed only if one of the
     * others is, or if it is needed. Other formats take words of their own. */
    const char *job;
    const char *size;
    const char *period;
    const char *start;
    const char *end;
    const char *where[MOST_CONDITIONS]; /* COLUMN=VALUE or COLUMN!=VALUE */

    const char *encoding;
    double unit;      /* of the instance, and of sizes that name none */
    double file_unit; /* of plain numbers, whatever the format or a heading says */
    double every;     /* a period's seconds, or EVERY_EACH */
    bool in_cores;    /* --file-unit cores: sizes are no times, and 250m is 0.25 */
    Notation notation;
    bool wide;
    bool transpose; /* only with `wide` */

    bool correlated;   /* keep the periods as scenarios */
    bool with_history; /* or else beside the laws, if there are any and not too many */
    bool without_unit; /* the instance gets none but `unit`, even where the files tell one */
    bool one_period;   /* set by history_import_period() */
} ImportOptions;

/* Set what --every and --file-unit say. NULL leaves the options alone. Messages name no flag. */
bool history_set_every(ImportOptions *options, const char *text, Error *error);
bool history_set_file_unit(ImportOptions *options, const char *text, Error *error);

/* The words of --file-unit; NULL past the last. */
const char *history_file_unit_at(int index);

/* For people: the format, the columns used, the rows read and skipped, and then a line for each
 * thing that was merged, dropped or guessed. */
typedef struct {
    char text[3072];
} ImportSummary;

/* A path may be a folder. Messages name the file and the line. Release the instance. */
const Instance *history_import(const char *const *paths, int count, const ImportOptions *options,
                               ImportSummary *summary, Task *task, Error *error);

/* The same for one path. `file` is its content, decoded or not; or NULL or empty, to read it. */
const Instance *history_import_text(const TextFile *file, const char *path,
                                    const ImportOptions *options, ImportSummary *summary,
                                    Task *task, Error *error);

/* One period, as an instance with one scenario, on one machine. Without periods, all rows are one;
 * several are an error. */
const Instance *history_import_period(const TextFile *file, const char *path,
                                      const ImportOptions *options, ImportSummary *summary,
                                      Task *task, Error *error);

/* False for an instance file, for what is most likely a broken one, and for what is no text. The
 * file may be decoded or not. */
bool history_is_one(const TextFile *file);

/* text_file_read(), with the options' encoding and what the formats need before decoding. */
bool history_read_text(TextFile *file, const char *path, const ImportOptions *options, Task *task,
                       Error *error);

/* The number of headings of a table that no tool wrote and that no flag says how to read; else -1.
 */
int history_plain_columns(const TextFile *file, const ImportOptions *options);

/* The first bytes of the first file that a folder stands for, and how many files those are. */
bool history_sample_folder(TextFile *opening, int *count, const char *path, Task *task,
                           Error *error);

/* How the start of a file would be read. It must stay where it is. */
typedef struct {
    const char *format;
    const char *about; /* how a format is read and what changes that; NULL for a table */
    TextFile text;
    Sheet sheet;
    int count;
    struct {
        int column;
        const char *role;
    } used[MOST_JOINED + MOST_CONDITIONS + 5];
} HistoryPreview;

/* After a failure it still holds what was found. Free it in any case. */
bool history_preview_open(HistoryPreview *preview, const TextFile *file,
                          const ImportOptions *options, Error *error);
void history_preview_free(HistoryPreview *preview);

#endif
