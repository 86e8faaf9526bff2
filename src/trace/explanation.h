/* A planner's work as steps, each with its sentence, its line of pseudocode and the paper's result.
 * Screens, text, JSON and SVG all replay it. Sentences count classes from 1, as the paper does. */
#ifndef SLBR_TRACE_EXPLANATION_H
#define SLBR_TRACE_EXPLANATION_H

#include "base/text.h"
#include "reserve/paper/class_program.h"
#include "reserve/paper/trace.h"
#include "reserve/planner.h"

typedef enum {
    PHASE_SMOOTH,
    PHASE_SEARCH,
    PHASE_ROUND,
    PHASE_MACHINES,
    PHASE_SPLIT,
    PHASE_ASSIGN,
    PHASES,
} Phase;

/* In the order in which they first come. */
typedef enum {
    AT_DROP_SLOW,
    AT_ROUND_SPEEDS,
    AT_POOL,
    AT_CLASSES,
    AT_GUESS,
    AT_ROWS,
    AT_TOO_SMALL,
    AT_FITS,
    AT_THRESHOLD,
    AT_POINT,
    AT_WHY_SPLIT,
    AT_OWN_ROWS,
    AT_CORNER,
    AT_DROP_ROW,
    AT_WHOLE,
    AT_BOOKING,
    AT_RESERVED,
    AT_DENSEST,
    AT_PARTS,
    AT_LARGEST_PART,
    AT_ASSIGNED,
} StepKind;

enum {
    CODE_LINES = 5,
    NO_SAMPLE = -1,
};

typedef struct {
    StepKind kind;
    Sentence text;
    int job; /* that it is about, or -1 */
    int row; /* that it, or the last step before it, is about */

    /* From the search on, where there is an LP. */
    double t;
    bool feasible;
    double too_small; /* the search's interval so far; each is 0 until it is known */
    double fits;
    Shares shares; /* of every job; in the search, empty where the laws are very many */
    bool owns_shares;
    int split_jobs; /* while rounding */

    /* 1 is t times the row's speed. From AT_OWN_ROWS on, these are the rows of the rounding. */
    RowFill fill;
    RowFill limit;
    RowFill reach;    /* how full the step says that a row could get; else 0 */
    ClassSet dropped; /* rows */

    /* From the machines on. Those from `first_new` on came with this step. */
    const Booking *bookings;
    size_t booking_count;
    size_t first_new;
} PlanStep;

/* It never changes once it is made. */
typedef struct Explanation {
    const Plan *plan;
    ClassProgram program; /* at the threshold; zeroed without an LP */
    PlanStep *steps;
    int count;
    size_t capacity;
    int sample;

    Bookings reserved;
    Bookings day[3]; /* in parts, on their largest parts, and as assigned */
    bool *dense;     /* by machine; NULL without a day */
} Explanation;

/* Plans again, with a trace. With a sample, the steps go on into that day. */
Explanation *explanation_make(const Planner *planner, const Instance *instance,
                              const PlanOptions *options, int sample, Task *task, Error *error);
void explanation_free(Explanation *explanation);

/* The step that the search would show at any t above 0. Free it even after a failure. */
bool explanation_probe(const Plan *plan, double t, PlanStep *step, Task *task, Error *error);
void step_free(PlanStep *step);

static inline bool step_has_own_rows(const PlanStep *step)
{
    return step->kind >= AT_OWN_ROWS;
}

static inline bool step_is_trial(const PlanStep *step)
{
    return step->kind == AT_TOO_SMALL || step->kind == AT_FITS;
}

/* explanation_text.c */

Phase step_phase(const PlanStep *step);
const char *phase_name(Phase phase);

typedef struct {
    const char *title;
    const char *const *lines; /* at most CODE_LINES, up to a NULL */
    int current;
    const char *label; /* of the paper's result that the step rests on; NULL if there is none */
    const char *result;
} Pseudocode;

Pseudocode step_pseudocode(const Plan *plan, const PlanStep *step);

/* Of a step up to AT_CLASSES. */
Sentence smoothing_sentence(const Smoothing *smoothing, StepKind kind);

/* "1+3"; "needs class 1" or "too large"; "87%", with the digits that tell it from 100%; ".62". */
ShortText class_set_text(ClassSet classes);
ShortText row_name(const ClassProgram *program, const PlanStep *step, int row);
ShortText fill_text(double fill);
ShortText share_text(double share);

/* A t, or a size that it cuts at. One just above a whole number is not shown as that number. */
ShortText threshold_text(double t);

/* "B 16 + C 26 + more = 73 of 20.9", with at most that many terms. */
Sentence row_sum(const Explanation *explanation, const PlanStep *step, int row, int most_terms);

/* A row in words and then, on a new line, as a formula with its numbers. */
Sentence row_sentence(const Explanation *explanation, const PlanStep *step, int row);

/* Which of the job's sizes each class carries, for each set of which it has a share. */
Sentence job_sentence(const Explanation *explanation, const PlanStep *step, int job);

#endif
