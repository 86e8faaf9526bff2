/* Linear programs, minimised by GLPK's simplex method.
 *
 * An Lp is plain data: GLPK holds a copy only during lp_solve(), so a failure inside GLPK loses
 * nothing, and an Lp may pass between threads. A zeroed Lp is empty. */
#ifndef SLBR_LP_LP_H
#define SLBR_LP_LP_H

#include <stddef.h>

#include "base/task.h"

typedef struct {
    double low;   /* may be -INFINITY */
    double high;  /* may be INFINITY */
    double price; /* the dual value: at most 0 where `high` binds */
    int basis;
} LpRow;

/* A variable that is at least 0. */
typedef struct {
    double cost;
    double value;
    size_t first; /* its entries */
    int count;
    int basis;
} LpColumn;

typedef struct {
    int row;
    double value;
} LpEntry;

typedef enum {
    LP_OPTIMAL,
    LP_INFEASIBLE,
    LP_UNBOUNDED,
} LpStatus;

typedef struct {
    int row_count;
    LpRow *rows;
    int column_count;
    LpColumn *columns;
    size_t entry_count;
    LpEntry *entries;

    /* Of the last solve. Values and prices are those of a vertex, good to about 1e-7. */
    LpStatus status;
    double objective;

    size_t row_capacity;
    size_t column_capacity;
    size_t entry_capacity;
} Lp;

bool lp_add_row(Lp *lp, double low, double high, Error *error);

/* No two entries may name one row. */
bool lp_add_column(Lp *lp, double cost, const LpEntry *entries, int count, Error *error);

/* Starts from the last solve's basis, so adding a few columns and solving again is cheap. Falls
 * back on rational arithmetic where floating point finds no optimum. Fails if GLPK does, or at a
 * cancel; it never aborts and never prints. The answer does not depend on the clock. */
bool lp_solve(Lp *lp, const Task *task, Error *error);

/* Removes every row and column, and keeps the memory. */
void lp_clear(Lp *lp);
void lp_free(Lp *lp);

#endif
