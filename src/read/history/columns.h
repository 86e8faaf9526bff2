/* Which columns of a table hold a history, and which of its rows. */
#ifndef SLBR_READ_HISTORY_COLUMNS_H
#define SLBR_READ_HISTORY_COLUMNS_H

#include "read/history.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef enum {
    ROLE_JOB,
    ROLE_SIZE,
    ROLE_PERIOD,
    ROLE_START,
    ROLE_END,
    ROLES,
} Role;

typedef struct {
    int column;
    const char *value;
    bool negated;
    bool by_first_word; /* may be met by the field's first word too */
} Condition;

typedef struct {
    int of[ROLES]; /* or NO_COLUMN */
    bool guessed[ROLES];
    bool by_tool; /* a dialect chose the period, which then counts only if periods are needed */
    bool by_file; /* the period is the file or its folder */
    bool by_row;  /* each file's nth row is in the nth period */
    bool is_bare; /* the table is a number a line */
    bool job_is_file;
    bool has_clock; /* the period's column has dates, and this one their times of day */
    int clock;
    bool worded_states; /* the column State may go on after the state itself */
    int job_count;
    int jobs[MOST_JOINED]; /* those that --job lists; the first is of[ROLE_JOB] */
    int condition_count;
    Condition conditions[MOST_CONDITIONS];
} Columns;

const char *columns_flag(Role role);

/* Whether --job is "file". A column of that name comes first. */
bool columns_ask_for_file(const ImportOptions *options);

/* Whether --job and --size name a column that only a header can tell. */
bool columns_need_header(const ImportOptions *options);

/* A HeadingTest, whose context is the ImportOptions. */
bool columns_is_heading(const char *field, const void *context);

/* Those that are set already stand unless a flag names others. A failure leaves what was found. */
bool columns_find(Columns *columns, const Sheet *sheet, const ImportOptions *options, Error *error);

/* Whether the row meets --where: for each column, one of its values and none of those refused. */
bool columns_keep(const Columns *columns, const SheetRow *row);

#endif
