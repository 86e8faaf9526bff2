/* A whole lp-greedy plan against one GLPK solve of the full F(t): full_lp INSTANCE K
 * Prints our seconds; then GLPK's seconds and the fullest row, at each end of our bracket. */
#include <glpk.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/clock.h"
#include "read/instance_file.h"
#include "reserve/paper/class_program.h"
#include "reserve/planner.h"

static void add_column(glp_prob *lp, const ClassProgram *program, int block, ClassSet set)
{
    int classes = program->class_count;
    int rows[MOST_CLASSES + 3] = {0, classes + 2 + block};
    double values[MOST_CLASSES + 3] = {0, 1};
    int count = 1;
    RowFill fill = {0};
    program_add_rows(program, (Pick){block, set, program->instance->blocks[block].count}, &fill);
    for (int row = 0; row <= classes; row++) {
        rows[count + 1] = row + 1;
        values[count + 1] = *row_at(&fill, row, classes) * program->instance->block_count;
        count += values[count + 1] > 1e-9;
    }
    int column = glp_add_cols(lp, 1);
    glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
    glp_set_mat_col(lp, column, count, rows, values);
}

/* Column 1 is how far the rows are overfilled, so the optimum is 0 where F(t) is feasible. The
 * rows hold as much as there are jobs, which keeps the entries near 1. */
static void solve_whole(const ClassProgram *program)
{
    int classes = program->class_count;
    int blocks = program->instance->block_count;
    int rows[MOST_CLASSES + 2];
    double values[MOST_CLASSES + 2];
    glp_prob *lp = glp_create_prob();
    glp_add_rows(lp, classes + 1 + blocks);
    glp_add_cols(lp, 1);
    for (int row = 1; row <= classes + 1; row++) {
        glp_set_row_bnds(lp, row, GLP_UP, 0, blocks);
        rows[row] = row;
        values[row] = -1;
    }
    glp_set_col_bnds(lp, 1, GLP_LO, 0, 0);
    glp_set_obj_coef(lp, 1, 1);
    glp_set_mat_col(lp, 1, classes + 1, rows, values);
    for (int block = 0; block < blocks; block++) {
        glp_set_row_bnds(lp, classes + 2 + block, GLP_FX, 1, 1);
        for (ClassSet set = 1; set < (ClassSet)1 << classes; set++)
            if (__builtin_popcountll(set) == program->set_size)
                add_column(lp, program, block, set);
    }
    glp_smcp settings;
    glp_init_smcp(&settings);
    double start = clock_seconds();
    glp_adv_basis(lp, 0);
    bool solved = glp_simplex(lp, &settings) == 0 && glp_get_status(lp) == GLP_OPT;
    printf("%.6f %.9f\n", clock_seconds() - start, solved ? 1 + glp_get_obj_val(lp) / blocks : -1);
    glp_delete_prob(lp);
}

int main(int count, char **arguments)
{
    Error error = {ERROR_USAGE, "usage: full_lp INSTANCE K"};
    const Instance *instance = count == 3 ? instance_open(arguments[1], NULL, &error) : NULL;
    PlanOptions options = {.k = instance ? (int)strtol(arguments[2], NULL, 10) : 0, .seed = 1};
    double start = clock_seconds();
    const Plan *plan =
        instance ? plan_make(planner_find("lp-greedy"), instance, &options, NULL, &error) : NULL;
    ClassProgram program = {0};
    if (plan)
        printf("%.6f %d\n", clock_seconds() - start, plan->smoothing->class_count);
    bool ok = plan && program_init(&program, PROGRAM_SETS, instance, plan->smoothing->classes,
                                   plan->smoothing->class_count, options.k, &error);
    glp_term_out(GLP_OFF);
    for (int end = 0; ok && end < 2; end++) {
        ok = program_move(&program, end ? plan->lp->infeasible_at : plan->lp->threshold, NULL,
                          &error);
        if (ok)
            solve_whole(&program);
    }
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    program_free(&program);
    plan_release(plan);
    instance_release(instance);
    return !ok;
}
