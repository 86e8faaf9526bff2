/* A table as people save it: any of four delimiters, quoted fields, a title above the header. */
#ifndef SLBR_READ_SHEET_H
#define SLBR_READ_SHEET_H

#include "base/arena.h"
#include "read/text_file.h"

enum {
    SHEET_COLUMNS = 16384,
    NO_COLUMN = -1,
};

typedef struct {
    size_t line; /* where it begins, from 1 */
    int count;   /* up to the last field that is not empty */
    const char *const *fields;
    int width; /* with the empty fields at its end */
} SheetRow;

/* The first row that is as wide as most. */
typedef struct {
    size_t line; /* or 0 */
    int title_rows;
    bool has_labels; /* it has a word where the next row has a number */
} SheetTop;

/* It borrows the file. */
typedef struct {
    const TextFile *file;
    char delimiter;
    bool unquoted; /* quotes are plain characters */
    bool has_open; /* in an unquoted sheet, one column takes a row's surplus delimiters */
    int open_column;
    SheetRow header;   /* its count is 0 if there is none */
    size_t first_line; /* of the rows */
    int title_rows;    /* above the header */
    SheetTop top;
    Arena arena;
} Sheet;

/* Whether a field looks like a column's name to this reader. */
typedef bool HeadingTest(const char *field, const void *context);

/* The header is the first row with two such names; else the first full row, if that has no number
 * in it. Free the sheet even after a failure. */
bool sheet_open(Sheet *sheet, const TextFile *file, HeadingTest *is_heading, const void *context,
                Error *error);

/* Makes the top row the header, whatever it holds. */
bool sheet_take_header(Sheet *sheet, Error *error);
void sheet_free(Sheet *sheet);

/* To stop early, fail with the kind ERROR_NONE. */
typedef bool RowVisit(void *context, const SheetRow *row, Error *error);

/* Visits the rows below the header that are not empty, and adds the line to any message. */
bool sheet_each(const Sheet *sheet, RowVisit *visit, void *context, const Task *task, Error *error);

static inline const char *row_field(const SheetRow *row, int column)
{
    return column >= 0 && column < row->count ? row->fields[column] : "";
}

/* Whether they are one name, but for case, spaces, punctuation and a unit in brackets. */
bool heading_matches(const char *heading, const char *name);

/* The same, for any of the names up to a NULL. */
bool heading_among(const char *heading, const void *names);

/* The first column that has one of those names, or NO_COLUMN. */
int sheet_column(const Sheet *sheet, const char *const *names);

#endif
