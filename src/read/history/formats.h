/* The formats of histories. Each has a file, and a row in the table of formats.c. */
#ifndef SLBR_READ_HISTORY_FORMATS_H
#define SLBR_READ_HISTORY_FORMATS_H

#include "read/history/ledger.h"

typedef struct HistoryFormat {
    const char *name;
    const char *about; /* how it is read, and what changes that; NULL for a table */
    double unit;

    /* What --job, --size and --period may be, each word between spaces. A table takes any. */
    const char *jobs;
    const char *sizes;
    const char *periods;

    /* Whether a file that the user named is read so. NULL for any file. */
    bool (*recognises)(const TextFile *file, const ImportOptions *options);

    /* Whether a file that was found in a folder, and is recognised, is surely a history. It sees
     * only the file's start. NULL if it always is. */
    bool (*is_sure)(const TextFile *file, const char *path, const ImportOptions *options);

    /* May be NULL. It sees the bytes of any file before they are decoded. */
    void (*mend)(TextFile *bytes);

    bool (*read)(Ledger *ledger, const TextFile *file, Error *error);

    /* May be NULL. After the last file, in place of reports_group(). Messages name the file. */
    bool (*finish)(Ledger *ledger, Error *error);

    const struct Dialect *dialect; /* of a table that a tool wrote */
} HistoryFormat;

extern const HistoryFormat format_junit;
extern const HistoryFormat format_durations;
extern const HistoryFormat format_ninja;
extern const HistoryFormat format_swf;
extern const HistoryFormat format_sacct;
extern const HistoryFormat format_joblog;
extern const HistoryFormat format_table;

/* NULL past the last. */
const HistoryFormat *format_at(int index);

/* Makes a file, decoded or not, the text that the formats read. Free it even after a failure. */
bool format_prepare(TextFile *file, const char *encoding, Error *error);

/* The same for a look at a file, which must not fail for want of the right code page. `text` is
 * all of the file, or its start. */
bool format_glance(TextFile *text, const TextFile *file, bool whole, Error *error);

const HistoryFormat *format_of(const TextFile *file, const ImportOptions *options);

/* The unit of a plain number, of which the format or a heading has `stated` one, or 0. */
double format_plain_unit(const ImportOptions *options, double stated);

/* Fails if a flag means nothing for this format. */
bool format_check_options(const HistoryFormat *format, const ImportOptions *options, Error *error);

/* Says what the file is, which formats are read, and what table to make of it. Always false. */
bool format_refuse(const char *what, const char *table, Error *error);

/* Replaces the message of a file that could not be read, if its format is one that is not. */
void format_explain(const TextFile *file, Error *error);

#endif
