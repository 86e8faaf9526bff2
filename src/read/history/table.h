/* Histories that are tables. A tool's table is read as any other, with the rules of its dialect. */
#ifndef SLBR_READ_HISTORY_TABLE_H
#define SLBR_READ_HISTORY_TABLE_H

#include "read/history/columns.h"
#include "read/history/formats.h"

typedef struct {
    Sheet sheet;
    Columns columns;
    Notation notation;
    const struct Dialect *dialect; /* or NULL */
    int own[6];                    /* columns that the dialect looks at */
    double unit;                   /* of plain numbers as sizes, or 0 */
} RunTable;

static inline bool table_has(const RunTable *table, Role role)
{
    return table->columns.of[role] != NO_COLUMN;
}

static inline const char *table_field(const RunTable *table, const SheetRow *row, Role role)
{
    return row_field(row, table->columns.of[role]);
}

static inline const char *table_heading(const RunTable *table, Role role)
{
    return table_field(table, &table->sheet.header, role);
}

typedef struct Dialect {
    /* Whether the table is surely the tool's. Sets the usual columns, and how rows are split. */
    bool (*claim)(RunTable *table);

    /* The rest may be NULL. The unit of plain numbers in the column of sizes, or 0. */
    double (*unit)(const RunTable *table);

    /* Why the row is left out, or NULL. */
    const char *(*reason_to_skip)(const RunTable *table, const SheetRow *row);

    /* May change the name of a row's job. */
    void (*name_job)(Ledger *ledger, const RunTable *table, const SheetRow *row, Name *job);

    /* Writes what this run alone has, so that it counts once. False if nothing tells. */
    bool (*identify)(const RunTable *table, const SheetRow *row, Name *key);

    /* Follows a message about the columns. */
    const char *advice;
} Dialect;

/* Finds the header and the columns. Free the sheet even after a failure. */
bool table_open(RunTable *table, const TextFile *file, const Dialect *dialect,
                const ImportOptions *options, Error *error);

/* For a format's `recognises` and `read`. */
bool table_is_of(const Dialect *dialect, const TextFile *file, const ImportOptions *options);
bool table_read(Ledger *ledger, const TextFile *file, Error *error);

#endif
