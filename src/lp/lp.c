#include "lp/lp.h"

#include <glpk.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    PIVOTS_A_SLICE = 500,      /* the simplex has no callback, so a cancel is seen between slices */
    EXACT_PIVOTS_A_SLICE = 20, /* in rational numbers */
    PIVOTS_A_ROW = 100,        /* past this many, it is taken to be cycling */
    ENVIRONMENT_NEW = 0,       /* from glp_init_env() */
    ENVIRONMENT_PRESENT = 1,
};

/* Lives outside the function that calls setjmp(), so that a jump leaves it intact. */
typedef struct {
    Lp *lp;
    const Task *task;
    Error *error;
    int *indices; /* one column, counted from 1 as GLPK does */
    double *values;
    jmp_buf escape;
    bool crashed;
    char said[2][200]; /* GLPK's last two lines: after an error, its cause and its place */
} Attempt;

bool lp_add_row(Lp *lp, double low, double high, Error *error)
{
    if (!GROW(lp->rows, lp->row_capacity, (size_t)lp->row_count + 1, error))
        return false;
    lp->rows[lp->row_count++] = (LpRow){.low = low, .high = high, .basis = GLP_BS};
    return true;
}

bool lp_add_column(Lp *lp, double cost, const LpEntry *entries, int count, Error *error)
{
    if (count > lp->row_count)
        return FAIL(error, "a column of the LP has more entries than there are rows");
    if (!GROW(lp->columns, lp->column_capacity, (size_t)lp->column_count + 1, error) ||
        !GROW(lp->entries, lp->entry_capacity, lp->entry_count + (size_t)count, error))
        return false;
    bool finite = isfinite(cost);
    for (int index = 0; index < count; index++) {
        finite = finite && isfinite(entries[index].value);
        lp->entries[lp->entry_count + (size_t)index] = entries[index];
    }
    if (!finite)
        return FAIL(error, "a coefficient of the LP is not finite");
    lp->columns[lp->column_count++] =
        (LpColumn){.cost = cost, .first = lp->entry_count, .count = count, .basis = GLP_NL};
    lp->entry_count += (size_t)count;
    return true;
}

void lp_clear(Lp *lp)
{
    lp->row_count = 0;
    lp->column_count = 0;
    lp->entry_count = 0;
}

void lp_free(Lp *lp)
{
    free(lp->rows);
    free(lp->columns);
    free(lp->entries);
    *lp = (Lp){0};
}

static int overhear(void *context, const char *text)
{
    Attempt *attempt = context;
    memcpy(attempt->said[0], attempt->said[1], sizeof attempt->said[0]);
    snprintf(attempt->said[1], sizeof attempt->said[1], "%.*s", (int)strcspn(text, "\n"), text);
    return 1;
}

static void escape(void *context)
{
    Attempt *attempt = context;
    attempt->crashed = true;
    longjmp(attempt->escape, 1);
}

static int bound_type(const LpRow *row)
{
    if (isinf(row->low))
        return isinf(row->high) ? GLP_FR : GLP_UP;
    if (isinf(row->high))
        return GLP_LO;
    return row->low == row->high ? GLP_FX : GLP_DB;
}

static void copy_in(glp_prob *problem, const Attempt *attempt)
{
    const Lp *lp = attempt->lp;
    glp_add_rows(problem, lp->row_count);
    for (int index = 0; index < lp->row_count; index++) {
        const LpRow *row = &lp->rows[index];
        glp_set_row_bnds(problem, index + 1, bound_type(row), row->low, row->high);
        glp_set_row_stat(problem, index + 1, row->basis);
    }
    glp_add_cols(problem, lp->column_count);
    for (int index = 0; index < lp->column_count; index++) {
        const LpColumn *column = &lp->columns[index];
        for (int entry = 0; entry < column->count; entry++) {
            attempt->indices[entry + 1] = lp->entries[column->first + (size_t)entry].row + 1;
            attempt->values[entry + 1] = lp->entries[column->first + (size_t)entry].value;
        }
        glp_set_col_bnds(problem, index + 1, GLP_LO, 0, 0);
        glp_set_obj_coef(problem, index + 1, column->cost);
        glp_set_mat_col(problem, index + 1, column->count, attempt->indices, attempt->values);
        glp_set_col_stat(problem, index + 1, column->basis);
    }
}

static void copy_out(glp_prob *problem, Lp *lp)
{
    int status = glp_get_status(problem);
    lp->status = status == GLP_OPT     ? LP_OPTIMAL
                 : status == GLP_UNBND ? LP_UNBOUNDED
                                       : LP_INFEASIBLE;
    lp->objective = glp_get_obj_val(problem);
    for (int index = 0; index < lp->row_count; index++) {
        lp->rows[index].price = glp_get_row_dual(problem, index + 1);
        lp->rows[index].basis = glp_get_row_stat(problem, index + 1);
    }
    for (int index = 0; index < lp->column_count; index++) {
        lp->columns[index].value = glp_get_col_prim(problem, index + 1);
        lp->columns[index].basis = glp_get_col_stat(problem, index + 1);
    }
}

typedef int Method(glp_prob *problem, const glp_smcp *settings);

/* GLPK's code: 0 once the method has finished. */
static int pivot(glp_prob *problem, Method *method, int slice, const Task *task)
{
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.it_lim = slice;
    int64_t allowed = PIVOTS_A_SLICE + (int64_t)PIVOTS_A_ROW * glp_get_num_rows(problem);
    int code = GLP_EITLIM;
    for (; code == GLP_EITLIM && allowed > 0 && !task_cancelled(task); allowed -= slice)
        code = method(problem, &settings);
    return code;
}

static bool solve(const Attempt *attempt)
{
    glp_prob *problem = glp_create_prob();
    copy_in(problem, attempt);
    int code = pivot(problem, glp_simplex, PIVOTS_A_SLICE, attempt->task);
    if (code != 0 || glp_get_status(problem) != GLP_OPT) {
        glp_std_basis(problem);
        code = pivot(problem, glp_exact, EXACT_PIVOTS_A_SLICE, attempt->task);
    }
    if (code == 0)
        copy_out(problem, attempt->lp);
    glp_delete_prob(problem);
    return task_continue(attempt->task, attempt->error) &&
           (code == 0 || FAIL(attempt->error, "GLPK could not solve the LP (its code %d)", code));
}

static bool solve_or_escape(Attempt *attempt)
{
    glp_term_hook(overhear, attempt);
    glp_error_hook(escape, attempt);
    if (setjmp(attempt->escape) == 0)
        return solve(attempt);
    if (strstr(attempt->said[0], "memory"))
        return FAIL_MEMORY(attempt->error);
    return FAIL(attempt->error, "GLPK failed: %s", attempt->said[0]);
}

/* GLPK's state belongs to the thread, and nothing else would free it when the thread ends. */
static bool solve_in_environment(Attempt *attempt)
{
    int environment = glp_init_env();
    if (environment != ENVIRONMENT_NEW && environment != ENVIRONMENT_PRESENT)
        return FAIL_MEMORY(attempt->error);
    bool ok = solve_or_escape(attempt);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    if (environment == ENVIRONMENT_NEW || attempt->crashed)
        glp_free_env();
    return ok;
}

bool lp_solve(Lp *lp, const Task *task, Error *error)
{
    Attempt attempt = {.lp = lp, .task = task, .error = error};
    attempt.indices = NEW(int, lp->row_count + 1, error);
    attempt.values = NEW(double, lp->row_count + 1, error);
    bool ok = attempt.indices && attempt.values && solve_in_environment(&attempt);
    free(attempt.indices);
    free(attempt.values);
    return ok;
}
