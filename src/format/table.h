/* A result as rows and columns, with sentences above and below, for people or as CSV.
 *
 * Start from a zeroed Table, add the columns, then the cells row by row. Running out of memory
 * is noticed once, by table_ok() or by the writers. */
#ifndef SLBR_FORMAT_TABLE_H
#define SLBR_FORMAT_TABLE_H

#include <stdio.h>

#include "base/arena.h"
#include "base/text.h"

enum {
    TABLE_COLUMNS = 16,
    TABLE_NOTES = 48,
};

typedef enum {
    COLUMN_TEXT,
    COLUMN_WHOLE,
    COLUMN_NUMBER,
    COLUMN_ESTIMATE, /* in CSV: KEY, KEY_low and KEY_high */
    COLUMN_RANGE,    /* the same, but people see both ends */
} ColumnKind;

typedef struct {
    const char *key;     /* its name in CSV; NULL leaves it out of that */
    const char *heading; /* for people; likewise */
    ColumnKind kind;
} TableColumn;

typedef struct {
    const char *text; /* NULL for a number */
    Estimate value;
    NumberStyle style; /* of an estimate, for people */
} TableCell;

typedef struct {
    const char *title; /* may be NULL; CSV has neither it nor the notes */
    int column_count;
    TableColumn columns[TABLE_COLUMNS];
    size_t cell_count;
    TableCell *cells;
    size_t capacity;
    int room; /* columns of the terminal, within which the title and the notes wrap; or 0 */
    const char *drawing; /* clean lines in the arena, which people see in place of the rows */
    int note_count;
    const char *notes[TABLE_NOTES];
    Arena arena;
} Table;

/* All of these copy their texts. */
void table_title(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);
void table_note(Table *table, const char *format, ...) PRINTF_LIKE(2, 3);
void table_column(Table *table, const char *key, const char *heading, ColumnKind kind);

/* A text may stand in any column: "" leaves a cell empty. */
void table_text(Table *table, const char *text);
void table_number(Table *table, double value);
void table_estimate(Table *table, Estimate value);
void table_styled(Table *table, Estimate value, NumberStyle style);

static inline bool table_ok(const Table *table, Error *error)
{
    return arena_ok(&table->arena, error);
}

void table_free(Table *table);

static inline size_t table_rows(const Table *table)
{
    return table->column_count ? table->cell_count / table->column_count : 0;
}

/* A cell as people see it. The text may be in `room`. */
const char *table_cell_text(const Table *table, size_t row, int column, NumberText *room);

/* Wide and combining characters stay aligned, and no control character is written. */
bool table_write_text(const Table *table, FILE *stream, Error *error);

/* Numbers in full. No text can be taken for a formula: see text_needs_apostrophe(). */
bool table_write_csv(const Table *table, FILE *stream, Error *error);

/* One text as a field of such a file, for rows that are too many to hold. */
void table_write_field(FILE *stream, const char *text);

#endif
