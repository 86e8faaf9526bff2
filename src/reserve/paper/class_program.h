/* The paper's two LPs, which have one shape: each job picks a set of classes, and the picks fill
 * one row for each class and one for the exceptional sizes. Every row is scaled to hold 1. */
#ifndef SLBR_RESERVE_PAPER_CLASS_PROGRAM_H
#define SLBR_RESERVE_PAPER_CLASS_PROGRAM_H

#include "base/task.h"
#include "reserve/planner.h"

typedef enum {
    PROGRAM_SETS,     /* F(t): a class's row holds the sizes that need it or a faster one */
    PROGRAM_ADAPTIVE, /* ADAPT-LP, summed over each class: one class a job */
} ProgramKind;

/* Of a planner that uses an LP. */
static inline ProgramKind planner_program(const Planner *planner)
{
    return planner_uses_k(planner) ? PROGRAM_SETS : PROGRAM_ADAPTIVE;
}

/* At which its LP was solved: where every size is 0, any will do. */
static inline double plan_program_threshold(const Plan *plan)
{
    return plan->lp->threshold > 0 ? plan->lp->threshold : 1;
}

typedef struct {
    ProgramKind kind;
    const Instance *instance;
    int set_size; /* a larger set is never worse, so all have this size */
    int class_count;
    double speeds[MOST_CLASSES];
    double powers[MOST_CLASSES];
    double capacities[MOST_CLASSES]; /* of the rows, at a threshold of 1 */

    double threshold;
    double *tails; /* by block: its tail at each class, then its mean, all over the threshold */
} ClassProgram;

/* `amount` of a block's jobs pick `classes`. */
typedef struct {
    int block;
    ClassSet classes;
    double amount;
} Pick;

/* In order of block. A zeroed Picks is empty. */
typedef struct {
    Pick *items;
    size_t count;
    size_t capacity;
} Picks;

/* Adds to the same pick, if the last block has it already. */
bool picks_add(Picks *picks, Pick pick, Error *error);

/* The picks that a set of classes for each job comes to. */
bool picks_from_jobs(Picks *picks, const Instance *instance, const ClassSet *classes, Error *error);

/* Reads only the speed and the count of each class. O(blocks x classes) memory. */
bool program_init(ClassProgram *program, ProgramKind kind, const Instance *instance,
                  const SpeedClass *classes, int class_count, int k, Error *error);
void program_free(ClassProgram *program);

/* ADAPT-LP keeps a job off a class where its mean alone would pass the threshold. */
static inline bool program_bars(const ClassProgram *program, double threshold, int block,
                                int speed_class)
{
    return program->kind == PROGRAM_ADAPTIVE &&
           program->instance->blocks[block].law.mean > threshold * program->speeds[speed_class];
}

/* Whether the means alone make it infeasible. Needs no program_move(). O(blocks). */
bool program_is_hopeless(const ClassProgram *program, double threshold);

/* Computes the coefficients for a threshold. O(blocks x classes). */
bool program_move(ClassProgram *program, double threshold, const Task *task, Error *error);

/* Like task_for_each(), but leaves the task's progress alone, and starts threads only if the
 * program is large enough to repay them. */
bool program_for_each(const ClassProgram *program, const Task *task, int count, TaskStep *step,
                      void *context, Error *error);

/* Adds a pick's part of the LP's rows. O(classes). */
void program_add_rows(const ClassProgram *program, Pick pick, RowFill *fill);

/* The same for the rows of the rounding, where a class holds only its own truncated sizes. */
void program_add_portions(const ClassProgram *program, Pick pick, RowFill *fill);

/* Either of those for one whole job, at any threshold. */
RowFill program_job_rows(const ClassProgram *program, double threshold, const Law *law,
                         ClassSet classes, bool portions);

/* Prices of the rows, in the form that program_cheapest() reads. */
typedef struct {
    double opening[MOST_CLASSES];    /* of the sizes too large for a set that starts here */
    double volume[MOST_CLASSES + 1]; /* of a unit of size: in this row, or in all before it */
} UnitCosts;

UnitCosts program_unit_costs(const ClassProgram *program, const RowFill *prices);

/* A block's cheapest set, as a shortest path through the classes; ties go to slower ones.
 * O(set size x classes^2). */
ClassSet program_cheapest(const ClassProgram *program, const UnitCosts *units, int block);

/* Row `class_count` is the exceptional one. */
static inline double *row_at(RowFill *fill, int row, int class_count)
{
    return row < class_count ? &fill->classes[row] : &fill->exceptional;
}

static inline double row_value(const RowFill *fill, int row, int class_count)
{
    return row < class_count ? fill->classes[row] : fill->exceptional;
}

double rows_fullest(const RowFill *fill, int class_count);
double rows_priced(const RowFill *fill, const RowFill *prices, int class_count);
void rows_add(RowFill *sum, double factor, const RowFill *fill, int class_count);

#endif
