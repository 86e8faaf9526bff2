/* From the LP's point to whole jobs, pass by pass. */
#include <math.h>

#include "trace/explaining.h"

#define MOVED 1e-6

enum {
    MOST_NAMED = 3,
};

/* A run of like jobs that have the plan's classes is one item. */
static bool list_shares(const Plan *plan, const Shares *open, PlanStep *step, Error *error)
{
    const ClassSet *classes = plan->lp->classes;
    Shares *shares = &step->shares;
    size_t next = 0;
    *shares = (Shares){0};
    step->owns_shares = true;
    step->split_jobs = 0;
    for (int index = 0; index < plan->instance->block_count; index++) {
        const JobBlock *block = &plan->instance->blocks[index];
        bool in_run = false;
        for (int job = block->first; job < block->first + block->count; job++) {
            size_t first = next;
            while (next < open->count && open->items[next].job == job)
                if (!shares_add(shares, open->items[next++], error))
                    return false;
            step->split_jobs += next > first + 1;
            if (next == first && in_run && classes[job] == classes[job - 1])
                shares->items[shares->count - 1].count++;
            else if (next == first &&
                     !shares_add(shares, (JobShare){job, 1, classes[job], 1}, error))
                return false;
            in_run = next == first;
        }
    }
    return true;
}

static void fill_rows(const ClassProgram *program, PlanStep *step)
{
    step->fill = (RowFill){0};
    for (size_t index = 0; index < step->shares.count; index++) {
        const JobShare *share = &step->shares.items[index];
        Pick pick = {instance_block_of(program->instance, share->job), share->classes,
                     share->count * share->share};
        (step_has_own_rows(step) ? program_add_portions : program_add_rows)(program, pick,
                                                                            &step->fill);
    }
}

static bool is_split(const Shares *shares, int job)
{
    const JobShare *first = shares_of(shares, job);
    return first + 1 < shares->items + shares->count && first[1].job == job;
}

/* The first few jobs that are split in `before`, and split or else whole in `after`. */
static int find_jobs(const Shares *before, const Shares *after, bool split, int jobs[MOST_NAMED])
{
    int count = 0;
    for (size_t index = 1; index < before->count && count < MOST_NAMED; index++) {
        int job = before->items[index].job;
        if (job == before->items[index - 1].job && (count == 0 || jobs[count - 1] != job) &&
            is_split(after, job) == split)
            jobs[count++] = job;
    }
    return count;
}

/* "C and E are", or "12 jobs are". The first becomes the step's job, if it has none. */
static void name_jobs(PlanStep *step, const Instance *instance, const Shares *before, bool split,
                      int total)
{
    int jobs[MOST_NAMED];
    int count = find_jobs(before, &step->shares, split, jobs);
    for (int index = 0; total <= MOST_NAMED && index < count; index++)
        APPEND(step->text.text, "%s%s", list_joint(index, count),
               short_name(&instance->jobs, jobs[index]).text);
    if (total > MOST_NAMED)
        APPEND(step->text.text, "%s", text_counted(total, "job").text);
    APPEND(step->text.text, total == 1 ? " is" : " are");
    if (step->job < 0 && count > 0)
        step->job = jobs[0];
}

static void say_point(const ClassProgram *program, PlanStep *step)
{
    APPEND(step->text.text, "These are the LP's shares at t = %s. ", threshold_text(step->t).text);
    if (step->split_jobs > 0) {
        name_jobs(step, program->instance, &step->shares, true, step->split_jobs);
        APPEND(step->text.text,
               " split, but a job cannot reserve part of a class. Rounding must make "
               "every job whole, and overfill no class by much.");
        return;
    }
    APPEND(step->text.text,
           "No job is split, so there is nothing to round: %s. The instance "
           "\"worked\" has split jobs, with k=1.",
           program->instance->total_mean == 0          ? "every size is 0, and any t will do"
           : program->class_count == 1                 ? "there is only one class"
           : program->set_size == program->class_count ? "k lets every job take all the classes"
                                                       : "whole jobs happen to fit every row");
}

static void say_why_split(const ClassProgram *program, PlanStep *step)
{
    int classes = program->class_count;
    int block = instance_block_of(program->instance, step->job);
    const JobShare *first = shares_of(&step->shares, step->job);
    const JobShare *end = first;
    RowFill others = step->fill;
    bool must = true;
    for (; end < step->shares.items + step->shares.count && end->job == step->job; end++)
        program_add_rows(program, (Pick){block, end->classes, -end->share}, &others);
    APPEND(step->text.text, "Why is %s split? Leave the other jobs as they are.",
           short_name(&program->instance->jobs, step->job).text);
    for (const JobShare *share = first; share < end; share++) {
        RowFill whole = others;
        int worst = 0;
        program_add_rows(program, (Pick){block, share->classes, 1}, &whole);
        for (int row = 0; row <= classes; row++) {
            double *reach = row_at(&step->reach, row, classes);
            *reach = fmax(*reach, row_value(&whole, row, classes));
            worst =
                row_value(&whole, row, classes) > row_value(&whole, worst, classes) ? row : worst;
        }
        double fullest = row_value(&whole, worst, classes);
        step->row = worst;
        must = must && fullest > 1;
        if (share - first >= MOST_NAMED)
            continue;
        APPEND(step->text.text, " Whole in class %s, ", class_set_text(share->classes).text);
        if (worst == classes)
            APPEND(step->text.text, "its sizes from %s on",
                   text_brief(step->t * program->speeds[__builtin_ctz(share->classes)]).text);
        APPEND(step->text.text, "%s would fill \"%s\" to %s.", worst == classes ? "" : "it",
               row_name(program, step, worst).text, fill_text(fullest).text);
    }
    APPEND(step->text.text, must ? " Only a mix keeps every row within 100%%."
                                 : " So it need not be: the LP takes any shares that fit.");
}

static bool add_point(Explanation *explanation, const PlanTrace *trace, Error *error)
{
    const ClassProgram *program = &explanation->program;
    PlanStep *step = explanation_add(explanation, AT_POINT, error);
    if (!step || !list_shares(explanation->plan, &trace->open, step, error))
        return false;
    step->t = program->threshold;
    step->feasible = true;
    for (int row = 0; row <= program->class_count; row++)
        *row_at(&step->limit, row, program->class_count) = 1;
    fill_rows(program, step);
    say_point(program, step);
    int jobs[MOST_NAMED];
    int count = find_jobs(&step->shares, &step->shares, true, jobs);
    for (int index = 0; index < count; index++) {
        if (!(step = explanation_add(explanation, AT_WHY_SPLIT, error)))
            return false;
        step->job = jobs[index];
        say_why_split(program, step);
    }
    return true;
}

static bool add_own_rows(Explanation *explanation, Error *error)
{
    const LpRecord *lp = explanation->plan->lp;
    PlanStep *step = explanation_add(explanation, AT_OWN_ROWS, error);
    if (!step)
        return false;
    fill_rows(&explanation->program, step);
    step->limit = step->fill;
    step->row = 0;
    bool adaptive = explanation->program.kind == PROGRAM_ADAPTIVE;
    APPEND(step->text.text,
           "%s 100%% is t × that class's total speed, and its limit is what it holds now. \"Too "
           "large\" is no longer a row with a limit, but the thing to shrink.",
           adaptive ? "Rounding keeps these shares, and a row for each class."
                    : "Same shares, new rows: each class alone, with only the sizes that it "
                      "carries, and none that is too large.");
    if (!(step = explanation_add(explanation, AT_OWN_ROWS, error)))
        return false;
    APPEND(
        step->text.text,
        "The promise: rounding adds at most %.0f points to a class's percentage. That is the most "
        "that "
        "one job adds to all rows: a size that is not too large fills at most one machine, and %s.",
        100 * (lp->allowed.classes[0] - lp->fractional.classes[0]),
        adaptive ? "a job has one class"
                 : "the classes have at least 1, 2, 4, ... machines. So it adds at most 100% + 50% "
                   "+ 25% + ... = 200%");
    return true;
}

static bool have_moved(const Shares *before, const Shares *after)
{
    for (size_t index = 0; before->count == after->count && index < after->count; index++)
        if (fabs(before->items[index].share - after->items[index].share) > MOVED)
            return true;
    return before->count != after->count;
}

/* A row at its limit, and not among `taken`, that stops the job's move to less "too large"; or -1.
 */
static int pinning_row(const ClassProgram *program, const PlanStep *step, int job, ClassSet taken)
{
    const JobShare *pair = shares_of(&step->shares, job);
    const Law *law = instance_law(program->instance, job);
    RowFill one = program_job_rows(program, step->t, law, pair[0].classes, true);
    RowFill other = program_job_rows(program, step->t, law, pair[1].classes, true);
    for (int row = 0; row < program->class_count; row++) {
        double gain = one.classes[row] - other.classes[row];
        if (!class_set_has(taken, row) && gain != 0 &&
            gain * (one.exceptional - other.exceptional) <= 0 &&
            step->fill.classes[row] > step->limit.classes[row] - MOVED)
            return row;
    }
    return -1;
}

static void say_pins(const ClassProgram *program, PlanStep *step)
{
    int jobs[MOST_NAMED];
    int count = find_jobs(&step->shares, &step->shares, true, jobs);
    ClassSet taken = step->dropped;
    for (int index = 0; index < count; index++) {
        int row = pinning_row(program, step, jobs[index], taken);
        if (row < 0)
            continue;
        APPEND(step->text.text,
               taken == step->dropped ? " No more of %s fits \"%s\"" : ", nor of %s \"%s\"",
               short_name(&program->instance->jobs, jobs[index]).text,
               row_name(program, step, row).text);
        taken |= (ClassSet)1 << row;
        step->row = row;
    }
    if (taken != step->dropped)
        APPEND(step->text.text, ".");
}

static void say_corner(const ClassProgram *program, PlanStep *step, int batches)
{
    const PlanStep *before = step - 1;
    int in_force = program->class_count - __builtin_popcount(step->dropped);
    bool moved = have_moved(&before->shares, &step->shares);
    if (before->kind == AT_OWN_ROWS)
        APPEND(step->text.text,
               "A split job is a dial, to turn%s toward less \"too large\" until it is whole or a "
               "row at its limit pins it. That is a corner%s. ",
               batches > 0 ? " in batches" : "", moved ? "" : ", and this is one already");
    else
        APPEND(step->text.text, moved
                                    ? "Without that row the dials turn, as far as the next corner. "
                                    : "That row pinned no dial, so this is still a corner. ");
    if (step->split_jobs < before->split_jobs) {
        name_jobs(step, program->instance, &before->shares, false,
                  before->split_jobs - step->split_jobs);
        APPEND(step->text.text, " now whole, and fixed for good. ");
    }
    if (step->split_jobs == 0) {
        APPEND(step->text.text, "No job is split.");
        return;
    }
    name_jobs(step, program->instance, &before->shares, true, step->split_jobs);
    APPEND(step->text.text, " pinned.");
    say_pins(program, step);
    APPEND(step->text.text,
           " One row pins only one dial, so %s in force can keep at most %s split.",
           text_counted(in_force, "row").text, text_counted(in_force, "job").text);
}

static bool add_pass(Explanation *explanation, const RoundingPass *pass, int batches, Error *error)
{
    PlanStep *step = explanation_add(explanation, AT_CORNER, error);
    if (!step || !list_shares(explanation->plan, &pass->open, step, error))
        return false;
    fill_rows(&explanation->program, step);
    say_corner(&explanation->program, step, batches);
    if (pass->dropped == NO_CLASS)
        return true;
    if (!(step = explanation_add(explanation, AT_DROP_ROW, error)))
        return false;
    for (int row = 0; row < explanation->program.class_count; row++)
        if (!class_set_has(step->dropped, row))
            step->limit.classes[row] = step->fill.classes[row];
    step->dropped |= (ClassSet)1 << pass->dropped;
    step->row = pass->dropped;
    for (size_t index = 0; index < pass->open.count; index++)
        if (class_set_has(pass->open.items[index].classes, pass->dropped))
            step->job = pass->open.items[index].job;
    step->reach.classes[pass->dropped] = step->fill.classes[pass->dropped] + pass->growth;
    APPEND(step->text.text,
           "The split jobs can add least to class %d: were their shares of it made whole, it would "
           "only go from %s to %s. That keeps the promise, so its row is dropped, and can pin "
           "no dial any more.",
           pass->dropped + 1, fill_text(step->fill.classes[pass->dropped]).text,
           fill_text(step->reach.classes[pass->dropped]).text);
    return true;
}

static bool add_end(Explanation *explanation, Error *error)
{
    const RowFill *allowed = &explanation->plan->lp->allowed;
    PlanStep *step = explanation_add(explanation, AT_WHOLE, error);
    if (!step)
        return false;
    int classes = explanation->program.class_count;
    int fullest = 0;
    for (int row = 0; row < classes; row++)
        fullest = step->fill.classes[row] > step->fill.classes[fullest] ? row : fullest;
    APPEND(
        step->text.text,
        "Every job is whole. Why must rounding end? A corner splits at most one "
        "job for each row in force, and every pass drops a row: with no row left, no job is split. "
        "Here %d of %d had to go. The fullest class, %d, ends at %s, within the promised %s.",
        __builtin_popcount(step->dropped), classes, fullest + 1,
        fill_text(step->fill.classes[fullest]).text, fill_text(allowed->classes[fullest]).text);
    return true;
}

bool explain_rounding(Explanation *explanation, const PlanTrace *trace, Error *error)
{
    if (!add_point(explanation, trace, error))
        return false;
    if (explanation->steps[explanation->count - 1].split_jobs == 0)
        return true;
    bool ok = add_own_rows(explanation, error);
    for (int pass = 0; ok && pass < trace->pass_count; pass++)
        ok = add_pass(explanation, &trace->passes[pass], pass == 0 ? trace->batches : 0, error);
    /* The batches alone may have made every job whole. */
    if (ok && trace->pass_count == 0)
        ok = add_pass(explanation, &(RoundingPass){.dropped = NO_CLASS}, trace->batches, error);
    return ok && add_end(explanation, error);
}
