/* The search for t. Its verdicts are the planner's; the point shown at each t is the best there. */
#include <math.h>
#include <stdlib.h>

#include "reserve/paper/decomposition.h"
#include "trace/explaining.h"

#define AS_FULL 0.999 /* of the fullest row */
#define JUMP 1.05     /* more than 1% of t explains */

enum {
    MOST_LAWS = 1 << 16, /* whose shares are kept for every t */
    MOST_NAMED = 3,
};

/* "“all work” and “too large” to 130%". Returns how many rows are that full. */
static int name_fullest(Sentence *text, const ClassProgram *program, const PlanStep *step)
{
    int classes = program->class_count;
    double fullest = rows_fullest(&step->fill, classes);
    int rows[MOST_CLASSES + 1];
    int count = 0;
    for (int row = 0; row <= classes; row++)
        if (row_value(&step->fill, row, classes) >= AS_FULL * fullest)
            rows[count++] = row;
    if (count > MOST_NAMED)
        APPEND(text->text, "%d rows", count);
    for (int index = 0; count <= MOST_NAMED && index < count; index++)
        APPEND(text->text, "%s\"%s\"", list_joint(index, count),
               row_name(program, step, rows[index]).text);
    APPEND(text->text, " to %s", fill_text(fullest).text);
    return count;
}

/* Among the fullest rows, the one to which `more` adds most beyond `less`; or -1. */
static int harmed_row(const PlanStep *step, const RowFill *more, const RowFill *less, int classes)
{
    double fullest = rows_fullest(&step->fill, classes);
    double most = 0;
    int harmed = -1;
    for (int row = 0; row <= classes; row++) {
        double harm = row_value(more, row, classes) - row_value(less, row, classes);
        if (harm > most && row_value(&step->fill, row, classes) >= AS_FULL * fullest) {
            most = harm;
            harmed = row;
        }
    }
    return harmed;
}

/* A split job shows the bind, if there is one: either way that it moves, a fullest row grows. */
static bool say_bind(Sentence *text, const ClassProgram *program, const PlanStep *step)
{
    for (size_t index = 1; index < step->shares.count; index++) {
        const JobShare *pair = &step->shares.items[index - 1];
        if (pair[0].job != pair[1].job)
            continue;
        const Law *law = instance_law(program->instance, pair->job);
        RowFill one = program_job_rows(program, step->t, law, pair[0].classes, false);
        RowFill other = program_job_rows(program, step->t, law, pair[1].classes, false);
        int rows[] = {harmed_row(step, &one, &other, program->class_count),
                      harmed_row(step, &other, &one, program->class_count)};
        if (rows[0] < 0 || rows[1] < 0)
            continue;
        APPEND(text->text,
               " No move helps them all: more of %s in class %s adds to \"%s\", and more in class "
               "%s to \"%s\".",
               short_name(&program->instance->jobs, pair->job).text,
               class_set_text(pair[0].classes).text, row_name(program, step, rows[0]).text,
               class_set_text(pair[1].classes).text, row_name(program, step, rows[1]).text);
        return true;
    }
    return false;
}

static void say_why_not(Sentence *text, const ClassProgram *program, const PlanStep *step)
{
    const Instance *instance = program->instance;
    for (int block = 0; block < instance->block_count; block++) {
        if (program_bars(program, step->t, block, 0)) {
            APPEND(text->text,
                   "%s alone takes %s on average in the fastest class, which this LP "
                   "forbids.",
                   short_name(&instance->jobs, instance->blocks[block].first).text,
                   text_brief(instance->blocks[block].law.mean / program->speeds[0]).text);
            return;
        }
    }
    APPEND(text->text, "even the best shares fill ");
    int rows = name_fullest(text, program, step);
    APPEND(text->text, ".");
    if (rows == 1)
        APPEND(text->text, " No other shares would put less in that row.");
    else if (!say_bind(text, program, step))
        APPEND(text->text, " No move of a share helps them all.");
}

static void say_verdict(const ClassProgram *program, PlanStep *step)
{
    step->kind = step->feasible ? AT_FITS : AT_TOO_SMALL;
    APPEND(step->text.text, "t = %s is %s: ", threshold_text(step->t).text,
           step->feasible ? "large enough" : "too small");
    if (!step->feasible) {
        say_why_not(&step->text, program, step);
        return;
    }
    APPEND(step->text.text,
           "these shares keep every row within its limit, and the fullest is at %s.",
           fill_text(rows_fullest(&step->fill, program->class_count)).text);
}

static bool probe(ClassProgram *program, double t, PlanStep *step, Answer *answer, Task *task,
                  Error *error)
{
    const Instance *instance = program->instance;
    Picks point = {0};
    step->t = t;
    step->shares = (Shares){0};
    step->owns_shares = true;
    step->fill = (RowFill){0};
    for (int row = 0; row <= program->class_count; row++)
        *row_at(&step->limit, row, program->class_count) = 1;
    bool ok = decomposition_probe(program, t, &point, answer, task, error);
    for (size_t index = 0; ok && index < point.count; index++) {
        Pick pick = point.items[index];
        const JobBlock *block = &instance->blocks[pick.block];
        JobShare share = {block->first, block->count, pick.classes, pick.amount / block->count};
        program_add_rows(program, pick, &step->fill);
        ok = instance->block_count > MOST_LAWS || shares_add(&step->shares, share, error);
    }
    free(point.items);
    return ok;
}

static bool open_program(ClassProgram *program, const Plan *plan, Error *error)
{
    return program_init(program, planner_program(plan->planner), plan->instance,
                        plan->smoothing->classes, plan->smoothing->class_count, plan->options.k,
                        error);
}

bool explanation_probe(const Plan *plan, double t, PlanStep *step, Task *task, Error *error)
{
    ClassProgram program;
    Answer answer;
    *step =
        (PlanStep){.job = -1, .too_small = plan->lp->infeasible_at, .fits = plan->lp->threshold};
    bool ok = open_program(&program, plan, error) && probe(&program, t, step, &answer, task, error);
    if (ok) {
        step->feasible = answer == ANSWER_FEASIBLE;
        say_verdict(&program, step);
    }
    if (ok && answer == ANSWER_TOO_CLOSE)
        step->text = (Sentence){"At this t the fullest row is too near its limit to tell."};
    program_free(&program);
    return ok;
}

static void say_guess(const ClassProgram *program, PlanStep *step)
{
    const Instance *instance = program->instance;
    const JobBlock *widest = instance->blocks;
    int last = program->class_count - 1;
    for (const JobBlock *block = widest; block < instance->blocks + instance->block_count; block++)
        widest = block->law.variance > widest->law.variance ? block : widest;
    step->job = widest->first;
    APPEND(step->text.text,
           "The planner guesses a time in which to finish: t = %s, just over the mean work per "
           "unit of speed. In that time a machine does any size below t × its speed: %s in class 1",
           threshold_text(step->t).text, threshold_text(step->t * program->speeds[0]).text);
    if (last > 0)
        APPEND(step->text.text, ", but only %s in class %d",
               threshold_text(step->t * program->speeds[last]).text, last + 1);
    APPEND(step->text.text,
           ". A size that none of its job's classes can do in time is \"too large\".");
}

static void say_rows(const ClassProgram *program, PlanStep *step)
{
    APPEND(step->text.text, "A linear program (LP) deals jobs out in shares among ");
    if (program->set_size > 1)
        APPEND(step->text.text, "sets of %d ", program->set_size);
    APPEND(step->text.text, "classes, within %d limits, called rows. ", program->class_count + 1);
    if (program->kind == PROGRAM_ADAPTIVE || program->class_count == 1)
        APPEND(step->text.text, "A class's row says: the mean work that it carries must fit in t × "
                                "its total speed, which is 100%%.");
    else
        APPEND(step->text.text,
               "\"Needs class 1\" sums the mean work in class 1 and every too-large "
               "size, even of a job in another class. 100%% is t × the class's total speed. The "
               "next rows add a class each.");
    APPEND(step->text.text, " \"Too large\" may take a mean time of t.");
}

/* The first t is shown three times: what it cuts, what it asks, and the answer. */
static bool introduce(Explanation *explanation, Error *error)
{
    PlanStep *step = &explanation->steps[explanation->count - 1];
    step->kind = AT_GUESS;
    say_guess(&explanation->program, step);
    if (!(step = explanation_add(explanation, AT_ROWS, error)))
        return false;
    say_rows(&explanation->program, step);
    return explanation_add(explanation, AT_FITS, error) != NULL;
}

static bool add_trial(Explanation *explanation, const PlanTrace *trace, int index, Task *task,
                      Error *error)
{
    const Trial *trial = &trace->trials[index];
    PlanStep *step = explanation_add(explanation, AT_FITS, error);
    Answer answer;
    if (!step || !probe(&explanation->program, trial->threshold, step, &answer, task, error))
        return false;
    step->feasible = trial->feasible;
    if (index == 0 && !introduce(explanation, error))
        return false;
    step = &explanation->steps[explanation->count - 1];
    *(trial->feasible ? &step->fits : &step->too_small) = trial->threshold;
    say_verdict(&explanation->program, step);
    bool first_between = step[-1].fits == 0 || step[-1].too_small == 0;
    if (index + 1 < trace->trial_count && (step->fits == 0 || step->too_small == 0))
        APPEND(step->text.text, " So t is %s.", step->fits == 0 ? "doubled" : "halved");
    else if (index + 1 < trace->trial_count)
        APPEND(step->text.text, " Next is the geometric mean of %s and %s%s.",
               threshold_text(step->too_small).text, threshold_text(step->fits).text,
               first_between ? ": halfway as a ratio, since t is wanted to within 1%" : "");
    task_advance(task, 1);
    return true;
}

static bool conclude(Explanation *explanation, Error *error)
{
    PlanStep *step = explanation_add(explanation, AT_THRESHOLD, error);
    if (!step)
        return false;
    const PlanStep *fits = step - 1;
    const PlanStep *fails = step - 1;
    while (!fits->feasible)
        fits--;
    while (fails->feasible)
        fails--;
    step->t = fits->t;
    step->feasible = true;
    step->shares = fits->shares;
    step->fill = fits->fill;
    step->reach = fails->fill;
    APPEND(step->text.text, "So t = %s. Why not less? At %s, just below, ",
           threshold_text(step->t).text, threshold_text(fails->t).text);
    say_why_not(&step->text, &explanation->program, fails);
    if (rows_fullest(&fails->fill, explanation->program.class_count) > JUMP)
        APPEND(step->text.text, " The rows jump because a size crosses t × speed there.");
    else if (explanation->program.kind == PROGRAM_SETS)
        APPEND(step->text.text, " A still smaller t leaves each row less room.");
    return true;
}

bool explain_search(Explanation *explanation, const PlanTrace *trace, Task *task, Error *error)
{
    const Plan *plan = explanation->plan;
    bool ok = open_program(&explanation->program, plan, error);
    task_begin(task, "finding the best point at each t", trace->trial_count);
    for (int index = 0; ok && index < trace->trial_count; index++)
        ok = add_trial(explanation, trace, index, task, error);
    return ok && (trace->trial_count == 0 || conclude(explanation, error)) &&
           program_move(&explanation->program, plan_program_threshold(plan), task, error);
}
