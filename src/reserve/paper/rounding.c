#include "reserve/paper/rounding.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "lp/lp.h"

#define WHOLE 1e-9      /* this near to a whole number counts as one */
#define NEGLIGIBLE 1e-9 /* as an entry of a row whose largest is 1 */
#define TOLERANCE 1e-6

enum {
    /* A vertex leaves at most two variables open for each row. Taking one whenever this many are
     * open keeps every LP small, and the whole rounding linear. */
    VARIABLES_AT_ONCE = 192,
    PICKS_A_STEP = 1024, /* of progress */
    NO_ROW = NO_CLASS,
};

/* Of the LP: a set that an undecided job may still get. */
typedef struct {
    int job;
    ClassSet classes;
    double value;
    RowFill portions;
} Variable;

typedef struct {
    const ClassProgram *program;
    LpRecord *record;
    PlanTrace *trace;
    Task *task;
    Lp lp;
    ClassSet dropped; /* rows */
    int jobs_left;
    int count;
    Variable *variables; /* those of one job stand together */
    size_t capacity;
} Rounding;

/* Copies the open variables, from `first` on. */
static bool trace_shares(const Rounding *state, int first, Shares *shares, Error *error)
{
    for (int index = first; index < state->count; index++) {
        const Variable *variable = &state->variables[index];
        if (variable->value > WHOLE &&
            !shares_add(shares, (JobShare){variable->job, 1, variable->classes, variable->value},
                        error))
            return false;
    }
    return true;
}

static bool trace_pass(const Rounding *state, int dropped, double growth, Error *error)
{
    RoundingPass *pass = &state->trace->passes[state->trace->pass_count++];
    *pass = (RoundingPass){.dropped = dropped, .growth = growth};
    return trace_shares(state, 0, &pass->open, error);
}

static int whole_part(Pick pick)
{
    return (int)floor(pick.amount + WHOLE);
}

static size_t block_end(const Picks *picks, size_t first)
{
    size_t end = first;
    while (end < picks->count && picks->items[end].block == picks->items[first].block)
        end++;
    return end;
}

static void give_whole_parts(Rounding *state, const Picks *solution)
{
    const Instance *instance = state->program->instance;
    int given = 0;
    int job = 0;
    for (size_t index = 0; index < solution->count; index++) {
        Pick pick = solution->items[index];
        if (index == 0 || pick.block != solution->items[index - 1].block)
            job = instance->blocks[pick.block].first;
        for (int left = whole_part(pick); left > 0; left--)
            state->record->classes[job++] = pick.classes;
        given += whole_part(pick);
    }
    state->jobs_left = instance->jobs.count - given;
    state->record->split_jobs = state->jobs_left;
}

/* Each job left in the block gets an equal part of what remains of its picks. */
static bool open_variables(Rounding *state, const Pick *picks, int pick_count, Error *error)
{
    const JobBlock *block = &state->program->instance->blocks[picks[0].block];
    int first = state->count;
    int left = block->count;
    for (int index = 0; index < pick_count; index++)
        left -= whole_part(picks[index]);
    for (int job = block->first + block->count - left; job < block->first + block->count; job++) {
        for (int index = 0; index < pick_count; index++) {
            double rest = picks[index].amount - whole_part(picks[index]);
            if (rest <= 0)
                continue;
            if (!GROW(state->variables, state->capacity, (size_t)state->count + 1, error))
                return false;
            Variable *variable = &state->variables[state->count++];
            *variable =
                (Variable){.job = job, .classes = picks[index].classes, .value = rest / left};
            program_add_portions(state->program, (Pick){picks[0].block, variable->classes, 1},
                                 &variable->portions);
        }
    }
    return !state->trace || trace_shares(state, first, &state->trace->open, error);
}

/* Row i is class i's, scaled so that its largest entry is 1. It may hold what it holds now. */
static bool add_class_rows(Rounding *state, double *scales, Error *error)
{
    for (int row = 0; row < state->program->class_count; row++) {
        double largest = 0;
        double held = 0;
        for (int index = 0; index < state->count; index++) {
            const Variable *variable = &state->variables[index];
            largest = fmax(largest, variable->portions.classes[row]);
            held += variable->portions.classes[row] * variable->value;
        }
        scales[row] = isnormal(largest) && !class_set_has(state->dropped, row) ? 1 / largest : 0;
        if (!lp_add_row(&state->lp, -INFINITY, held * scales[row], error))
            return false;
    }
    return true;
}

static bool write_lp(Rounding *state, Error *error)
{
    double scales[MOST_CLASSES] = {0};
    lp_clear(&state->lp);
    if (!add_class_rows(state, scales, error))
        return false;
    double costliest = 0;
    for (int index = 0; index < state->count; index++)
        costliest = fmax(costliest, state->variables[index].portions.exceptional);
    double cost_unit = isnormal(costliest) ? fmin(costliest, 1) : 1;

    for (int index = 0; index < state->count; index++) {
        const Variable *variable = &state->variables[index];
        bool new_job = index == 0 || variable->job != variable[-1].job;
        if (new_job && !lp_add_row(&state->lp, 1, 1, error))
            return false;
        LpEntry entries[MOST_CLASSES + 1] = {{state->lp.row_count - 1, 1}};
        int count = 1;
        for (int row = 0; row < state->program->class_count; row++) {
            double value = variable->portions.classes[row] * scales[row];
            if (value > NEGLIGIBLE)
                entries[count++] = (LpEntry){row, value};
        }
        if (!lp_add_column(&state->lp, variable->portions.exceptional / cost_unit, entries, count,
                           error))
            return false;
    }
    return true;
}

/* Closes those of a job's variables that are at 0 or 1, and moves the rest to place *kept. */
static void settle_job(Rounding *state, int first, int end, int *kept)
{
    Variable *variables = state->variables;
    int open = 0;
    double sum = 0;
    for (int index = first; index < end; index++) {
        open += variables[index].value > WHOLE;
        sum += variables[index].value > WHOLE ? variables[index].value : 0;
    }
    for (int index = first; index < end; index++) {
        if (open > 1 && variables[index].value > WHOLE) {
            variables[index].value /= sum;
            variables[(*kept)++] = variables[index];
        } else if (variables[index].value > WHOLE) {
            state->record->classes[variables[index].job] = variables[index].classes;
            state->jobs_left--;
        }
    }
}

static bool move_to_vertex(Rounding *state, Error *error)
{
    if (!write_lp(state, error) || !lp_solve(&state->lp, state->task, error))
        return false;
    if (state->lp.status != LP_OPTIMAL)
        return FAIL(error, "GLPK found no vertex while rounding");
    for (int index = 0; index < state->count; index++)
        state->variables[index].value = state->lp.columns[index].value;

    int kept = 0;
    for (int first = 0, end = 0; first < state->count; first = end) {
        while (end < state->count && state->variables[end].job == state->variables[first].job)
            end++;
        settle_job(state, first, end, &kept);
    }
    state->count = kept;
    return true;
}

/* The row that the open variables could overfill least. At a vertex, counting shows that this is
 * by no more than the largest sum of a column. */
static int safest_row(const Rounding *state, double *least)
{
    int safest = NO_ROW;
    *least = INFINITY;
    for (int row = 0; row < state->program->class_count; row++) {
        double growth = 0;
        for (int index = 0; index < state->count; index++) {
            const Variable *variable = &state->variables[index];
            growth += variable->portions.classes[row] * (1 - variable->value);
        }
        if (!class_set_has(state->dropped, row) && growth > 0 && growth < *least) {
            safest = row;
            *least = growth;
        }
    }
    return safest;
}

static bool round_the_rest(Rounding *state, const Picks *solution, Error *error)
{
    task_begin(state->task, "rounding", (int64_t)solution->count / PICKS_A_STEP);
    for (size_t first = 0, end; first < solution->count; first = end) {
        end = block_end(solution, first);
        if (!open_variables(state, &solution->items[first], (int)(end - first), error))
            return false;
        if (state->trace)
            state->trace->batches += state->count >= VARIABLES_AT_ONCE;
        if (state->count >= VARIABLES_AT_ONCE && !move_to_vertex(state, error))
            return false;
        if (end / PICKS_A_STEP > first / PICKS_A_STEP)
            task_advance(state->task, 1);
    }
    while (state->count > 0) {
        if (!move_to_vertex(state, error))
            return false;
        double growth;
        int row = safest_row(state, &growth);
        if (state->trace && !trace_pass(state, row, growth, error))
            return false;
        if (row == NO_ROW)
            break;
        state->dropped |= (ClassSet)1 << row;
    }
    return state->jobs_left == 0 || FAIL(error, "the rounding left a job without classes");
}

static bool is_in_support(Pick pick, const Picks *solution, size_t *place)
{
    while (*place < solution->count && solution->items[*place].block < pick.block)
        ++*place;
    size_t end = block_end(solution, *place);
    for (size_t index = *place; index < end; index++) {
        if (solution->items[index].classes == pick.classes)
            return true;
    }
    return false;
}

static bool check_conclusions(const ClassProgram *program, const Picks *solution,
                              const Picks *rounded, LpRecord *record, Error *error)
{
    size_t place = 0;
    for (size_t index = 0; index < rounded->count; index++) {
        if (!is_in_support(rounded->items[index], solution, &place))
            return FAIL(error, "the rounding gave a job classes that the LP did not");
        program_add_portions(program, rounded->items[index], &record->rounded);
    }
    for (size_t index = 0; index < solution->count; index++)
        program_add_portions(program, solution->items[index], &record->fractional);

    double column_sum = program->kind == PROGRAM_ADAPTIVE ? 1 : 2;
    record->allowed = record->fractional;
    for (int row = 0; row < program->class_count; row++) {
        record->allowed.classes[row] += column_sum;
        if (record->rounded.classes[row] > record->allowed.classes[row] + TOLERANCE)
            return FAIL(error, "the rounding overfilled class %d", row);
    }
    return record->rounded.exceptional <= record->allowed.exceptional + TOLERANCE ||
           FAIL(error, "the rounding raised the exceptional load");
}

bool round_iteratively(const ClassProgram *program, const Picks *solution, LpRecord *record,
                       PlanTrace *trace, Task *task, Error *error)
{
    Rounding state = {.program = program, .record = record, .trace = trace, .task = task};
    Picks rounded = {0};
    give_whole_parts(&state, solution);
    bool ok = round_the_rest(&state, solution, error) &&
              picks_from_jobs(&rounded, program->instance, record->classes, error) &&
              check_conclusions(program, solution, &rounded, record, error);
    free(rounded.items);
    free(state.variables);
    lp_free(&state.lp);
    return ok;
}
