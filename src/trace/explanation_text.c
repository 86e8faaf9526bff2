/* The pseudocode, the paper's results, and what can be asked of any step. */
#include <math.h>
#include <string.h>

#include "reserve/paper/portion.h"
#include "trace/explaining.h"

enum {
    MOST_TERMS = 7,
    MOST_SETS = 3,
};

typedef struct {
    const char *label;
    const char *says;
} PaperResult;

static const PaperResult smoothing_lemma = {
    "lem:smoothing", "the classes make no makespan more than 12 times longer"};
static const PaperResult rows_lemma = {"lem:multiassignmentcostlb",
                                       "a plan that breaks a row costs over t/80"};
static const PaperResult guess_lemma = {
    "feasibleguess", "if no shares fit, each plan on the classes costs over t/80"};
static const PaperResult adaptive_lemma = {"lem:adaptlpfeasibility",
                                           "if none fit, no policy on the classes costs t/2"};
static const PaperResult rounding_lemma = {"lem:relatedcruderounding",
                                           "a class starts within 200%, so ends within 400%"};
static const PaperResult rounding_theorem = {
    "thm:iterativerounding", "a row grows by at most what one job adds to all rows"};
static const PaperResult greedy_lemma = {"lem:onechoiceperclass",
                                         "no mean load is more than t above its class's"};
static const PaperResult pairs_lemma = {"lem:twochoicesperclass",
                                        "two random machines a class cost O(t)"};
static const PaperResult all_classes_theorem = {
    "relporub-thm", "two of every class cost O(1) times the omniscient optimum"};
static const PaperResult equal_theorem = {"thm:iden2options",
                                          "on equal machines two choices cost O(1) times the best"};
static const PaperResult density_lemma = {
    "lem:density", "cut jobs reach the density, and whole ones k times that"};

static const struct {
    Phase phase;
    int line;
    const PaperResult *result;
} kinds[] = {
    [AT_DROP_SLOW] = {PHASE_SMOOTH, 0, &smoothing_lemma},
    [AT_ROUND_SPEEDS] = {PHASE_SMOOTH, 1, &smoothing_lemma},
    [AT_POOL] = {PHASE_SMOOTH, 2, &smoothing_lemma},
    [AT_CLASSES] = {PHASE_SMOOTH, 3, &smoothing_lemma},
    [AT_GUESS] = {PHASE_SEARCH, 0, &rows_lemma},
    [AT_ROWS] = {PHASE_SEARCH, 1, &rows_lemma},
    [AT_TOO_SMALL] = {PHASE_SEARCH, 2, &guess_lemma},
    [AT_FITS] = {PHASE_SEARCH, 3, &guess_lemma},
    [AT_THRESHOLD] = {PHASE_SEARCH, 4, &guess_lemma},
    [AT_POINT] = {PHASE_ROUND, 0, &rounding_lemma},
    [AT_WHY_SPLIT] = {PHASE_ROUND, 0, &rounding_lemma},
    [AT_OWN_ROWS] = {PHASE_ROUND, 1, &rounding_lemma},
    [AT_CORNER] = {PHASE_ROUND, 2, &rounding_theorem},
    [AT_DROP_ROW] = {PHASE_ROUND, 3, &rounding_theorem},
    [AT_WHOLE] = {PHASE_ROUND, 4, &rounding_lemma},
    [AT_BOOKING] = {PHASE_MACHINES, 1, NULL},
    [AT_RESERVED] = {PHASE_MACHINES, 2, NULL},
    [AT_DENSEST] = {PHASE_SPLIT, 0, &density_lemma},
    [AT_PARTS] = {PHASE_SPLIT, 1, &density_lemma},
    [AT_LARGEST_PART] = {PHASE_ASSIGN, 2, &density_lemma},
    [AT_ASSIGNED] = {PHASE_ASSIGN, 3, &density_lemma},
};

static const char *const day_code[] = {
    "find the densest set of machines", "cut jobs among their machines",
    "put each job on its largest part", "improve that, and bound it", NULL};

static const struct {
    const char *name;
    const char *title;
    const char *const *lines;
} phases[PHASES] = {
    {"smooth", "Simplify the machines",
     (const char *const[]){"drop the very slow machines", "round speeds down to powers of 2",
                           "pool them, from the fastest on", "cut each pool into equal pieces",
                           NULL}},
    {"search", "Search for the least t",
     (const char *const[]){"guess a time t; cut sizes by it", "ask the LP for shares that fit",
                           "if there are none, raise t", "if there are some, lower t",
                           "repeat until t is known to 1%", NULL}},
    {"round", "Round the shares",
     (const char *const[]){"take the LP's shares at that t", "cap each class at what it holds",
                           "move to a corner; fix whole jobs", "drop the row that can grow least",
                           "repeat from 3 while any is split", NULL}},
    {"machines", "Reserve machines",
     (const char *const[]){"in each class, large jobs first:", "  take the least loaded machine",
                           "that is the plan", NULL}},
    {"split", "On the day", day_code},
    {"assign", "On the day", day_code},
};

Phase step_phase(const PlanStep *step)
{
    return kinds[step->kind].phase;
}

const char *phase_name(Phase phase)
{
    return phases[phase].name;
}

static const PaperResult *machines_code(const Planner *planner, Pseudocode *code)
{
    static const char *const pairs[] = {
        "for each class of each job:", "  draw two machines at random", "that is the plan", NULL};
    static const char *const drawn[] = {"for each job:", "  draw k machines at random",
                                        "that is the plan", NULL};
    static const char *const other[] = {"reserve machines for each job", NULL};
    if (!planner->from_paper) {
        *code = (Pseudocode){.title = code->title, .lines = other};
        return NULL;
    }
    if (!planner_is_random(planner))
        return &greedy_lemma;
    code->lines = planner->smooths ? pairs : drawn;
    return planner->uses_lp   ? &pairs_lemma
           : planner->smooths ? &all_classes_theorem
                              : &equal_theorem;
}

Pseudocode step_pseudocode(const Plan *plan, const PlanStep *step)
{
    Phase phase = step_phase(step);
    const PaperResult *result = kinds[step->kind].result;
    Pseudocode code = {phases[phase].title, phases[phase].lines, kinds[step->kind].line, NULL,
                       NULL};
    if (phase == PHASE_MACHINES)
        result = machines_code(plan->planner, &code);
    else if (plan->lp && planner_program(plan->planner) == PROGRAM_ADAPTIVE)
        result = phase == PHASE_SEARCH  ? &adaptive_lemma
                 : phase == PHASE_ROUND ? &rounding_theorem
                                        : result;
    code.label = result ? result->label : NULL;
    code.result = result ? result->says : NULL;
    return code;
}

Sentence smoothing_sentence(const Smoothing *smoothing, StepKind kind)
{
    Sentence text = {""};
    if (kind == AT_DROP_SLOW)
        APPEND(text.text,
               "First, simplify the machines. Any slower than %s (the top speed over their number) "
               "adds too little, and is dropped: here %s of %s.",
               text_brief(smoothing->cutoff).text, text_count(smoothing->too_slow).text,
               text_count(smoothing->machine_count).text);
    else if (kind == AT_ROUND_SPEEDS)
        APPEND(text.text,
               "Each speed is rounded down to a power of two, such as 1, 2, 4 or 8. A machine "
               "loses less than half its speed. That leaves %s.",
               text_counted(smoothing->level_count, "speed").text);
    else if (kind == AT_POOL)
        APPEND(text.text,
               "From the fastest on, machines join a pool until it is as fast as all earlier pools "
               "together. A last pool that falls short is left over: %s of %s.",
               text_count(smoothing->left_over).text, text_count(smoothing->machine_count).text);
    else
        APPEND(text.text,
               "Each pool is cut into equal machines of its slowest speed: a speed class. The "
               "paper plans on %s in place of the real machines.",
               smoothing->class_count == 1 ? "this one class" : "these few classes");
    return text;
}

ShortText class_set_text(ClassSet classes)
{
    ShortText text = {""};
    for (ClassSet rest = classes; rest; rest &= rest - 1)
        APPEND(text.text, "%s%d", rest == classes ? "" : "+", __builtin_ctz(rest) + 1);
    return text;
}

static bool adds_classes_up(const ClassProgram *program, const PlanStep *step)
{
    return program->kind == PROGRAM_SETS && !step_has_own_rows(step);
}

ShortText row_name(const ClassProgram *program, const PlanStep *step, int row)
{
    ShortText text = {""};
    if (row == program->class_count)
        return (ShortText){"too large"};
    if (!adds_classes_up(program, step))
        APPEND(text.text, "in class %d", row + 1);
    else if (row + 1 == program->class_count)
        APPEND(text.text, "all work");
    else
        APPEND(text.text, "needs %s %d", row == 0 ? "class" : row == 1 ? "1 or" : "1 to", row + 1);
    return text;
}

ShortText fill_text(double fill)
{
    ShortText text = {""};
    double off = fabs(fill - 1);
    if (fill >= 1000)
        APPEND(text.text, "%s%%", text_brief(100 * fill).text);
    else if (fill > 1 + 1e-6 && off < 0.0005)
        APPEND(text.text, ">100%%");
    else
        APPEND(text.text, "%.*f%%", off >= 0.0005 && off < 0.0095, 100 * fill);
    return text;
}

ShortText threshold_text(double t)
{
    ShortText text;
    snprintf(text.text, sizeof text.text, "%.4g", t);
    if (!strchr(text.text, '.') && t > round(t))
        snprintf(text.text, sizeof text.text, "%.5g", t);
    return text;
}

ShortText share_text(double share)
{
    ShortText text = {""};
    if (share > 1 - 1e-9)
        return (ShortText){"1"};
    APPEND(text.text, ".%02.0f", fmin(fmax(100 * share, 1), 99));
    return text;
}

static void say_row(Sentence *text, const ClassProgram *program, const PlanStep *step, int row)
{
    APPEND(text->text, "Row \"%s\": ", row_name(program, step, row).text);
    if (row == program->class_count)
        APPEND(text->text,
               "the mean time of the sizes that none of a job's classes can do within t "
               "(the paper's exceptional sizes).");
    else if (!adds_classes_up(program, step))
        APPEND(text->text, "the mean of the sizes that this class carries.");
    else if (row + 1 == program->class_count)
        APPEND(text->text, "the mean of all sizes, whatever the shares.");
    else
        APPEND(text->text,
               "the mean of the sizes that %s %d carr%s, and of all that are too large, in "
               "whichever class.",
               row ? "classes 1 to" : "class", row + 1, row ? "y" : "ies");
    APPEND(text->text, " A term is a job's share × its mean %s there.\n",
           row == program->class_count ? "time" : "size");
}

static double row_speed(const ClassProgram *program, const PlanStep *step, int row)
{
    return row == program->class_count      ? 1
           : adds_classes_up(program, step) ? program->capacities[row]
                                            : program->powers[row];
}

/* What one whole job with the share's classes adds to the row's sum. */
static double row_term(const ClassProgram *program, const PlanStep *step, int row,
                       const JobShare *share)
{
    RowFill one = program_job_rows(program, step->t, instance_law(program->instance, share->job),
                                   share->classes, step_has_own_rows(step));
    return step->t * row_speed(program, step, row) * row_value(&one, row, program->class_count);
}

Sentence row_sum(const Explanation *explanation, const PlanStep *step, int row, int most_terms)
{
    const ClassProgram *program = &explanation->program;
    const JobShare *end = step->shares.items + step->shares.count;
    double unit = step->t * row_speed(program, step, row);
    double term = 0;
    int terms = 0;
    Sentence text = {""};
    for (const JobShare *share = step->shares.items; share < end && most_terms > 0; share++) {
        term += share->count * share->share * row_term(program, step, row, share);
        if (term <= 0 || (share + 1 < end && share[1].job == share->job))
            continue;
        if (++terms > most_terms)
            break;
        APPEND(text.text, "%s%s%s %s", terms > 1 ? " + " : "",
               short_name(&program->instance->jobs, share->job).text,
               share->count > 1 ? " etc." : "", text_brief(term).text);
        term = 0;
    }
    APPEND(text.text, "%s%s%s of %s", terms > most_terms ? " + more" : "", terms ? " = " : "",
           text_brief(unit * row_value(&step->fill, row, program->class_count)).text,
           text_brief(unit).text);
    return text;
}

Sentence row_sentence(const Explanation *explanation, const PlanStep *step, int row)
{
    const ClassProgram *program = &explanation->program;
    int classes = program->class_count;
    double speed = row_speed(program, step, row);
    double unit = step->t * speed;
    Sentence text = {""};
    int terms = 0;
    say_row(&text, program, step, row);
    for (size_t index = 0; index < step->shares.count && terms <= MOST_TERMS; index++) {
        const JobShare *share = &step->shares.items[index];
        double mean = row_term(program, step, row, share);
        if (mean <= 0 || ++terms > MOST_TERMS)
            continue;
        APPEND(text.text, "%s%s×%s (%s%s)", terms > 1 ? " + " : "",
               share->count > 1 ? text_brief(share->count * share->share).text
                                : share_text(share->share).text,
               text_brief(mean).text, short_name(&program->instance->jobs, share->job).text,
               share->count > 1 ? " etc." : "");
    }
    double fill = row_value(&step->fill, row, classes);
    APPEND(text.text, "%s = %.4g, which is %s of t",
           terms == 0           ? "The sum"
           : terms > MOST_TERMS ? " + ..."
                                : "",
           unit * fill, fill_text(fill).text);
    if (row < classes)
        APPEND(text.text, " × speed = %s × %s", threshold_text(step->t).text,
               text_brief(speed).text);
    APPEND(text.text, " = %s.", threshold_text(unit).text);
    return text;
}

static void say_portion(Sentence *text, Portion portion, const char **joint)
{
    if (portion.mean <= 0)
        return;
    if (portion.speed_class == NO_CLASS)
        APPEND(text->text, "%s sizes from %s on are too large", *joint,
               text_brief(portion.low).text);
    else
        APPEND(text->text, "%s class %d carries sizes below %s", *joint, portion.speed_class + 1,
               text_brief(portion.high).text);
    APPEND(text->text, " (mean %s)", text_brief(portion.mean).text);
    *joint = ";";
}

Sentence job_sentence(const Explanation *explanation, const PlanStep *step, int job)
{
    const Plan *plan = explanation->plan;
    const Law *law = instance_law(plan->instance, job);
    const JobShare *end = step->shares.items + step->shares.count;
    const JobShare *first = shares_of(&step->shares, job);
    Sentence text = {""};
    APPEND(text.text, "%s has a mean size of %s.", short_name(&plan->instance->jobs, job).text,
           text_brief(law->mean).text);
    for (const JobShare *share = first;
         share < end && share->job <= job && share - first < MOST_SETS; share++) {
        const char *joint = ":";
        APPEND(text.text, " With class %s (share %s)", class_set_text(share->classes).text,
               share_text(share->share).text);
        for (int index = plan->smoothing->class_count - 1; index >= NO_CLASS; index--)
            if (index == NO_CLASS || class_set_has(share->classes, index))
                say_portion(&text, portion_at(plan->smoothing, step->t, law, share->classes, index),
                            &joint);
        APPEND(text.text, ".");
    }
    return text;
}
