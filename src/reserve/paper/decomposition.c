#include "reserve/paper/decomposition.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "lp/lp.h"

/* The share of the prices that is spread evenly. A free row would draw huge proposals. */
#define PRICE_FLOOR 1e-5

/* The weight of the best prices so far against the master's, which swing (Wentges, 1997). */
#define STEADINESS 0.7

#define LEAST_GAIN 2e-7  /* GLPK ignores a column that gains less than 1e-7 */
#define NEGLIGIBLE 1e-11 /* as an entry of the master, or as a weight */
#define PROOF_MARGIN 1e-9
#define PROBE_GAP 1e-4

enum {
    MOST_BATCHES = 16, /* runs of blocks, each with proposals of its own */
    MOST_ROUNDS = 2000,
    MOST_INGREDIENTS = MOST_BATCHES + MOST_CLASSES + 1, /* the rows of the master */
};

/* What a batch picks at some prices. The picks are not kept: the prices give them again. */
typedef struct {
    int batch;
    double weight;
    RowFill prices;
    RowFill fill;
} Proposal;

typedef struct {
    int count;
    Proposal ingredients[MOST_INGREDIENTS];
} Mixture;

typedef struct {
    ClassProgram *program;
    Task *task;
    int batch_count;
    bool minimizes; /* the fullest row, though the answer is known */

    Lp master; /* column 0 is the fill of the fullest row, and column i + 1 is proposal i */
    Proposal *proposals;
    size_t proposal_capacity;
    Proposal offers[MOST_BATCHES];

    RowFill prices;      /* for the next offers */
    RowFill best_prices; /* kept from one threshold to the next */
    double bound;        /* at those prices: no point has its fullest row below this */
    Mixture latest;
    Mixture kept; /* the last that was feasible, or the least full */
} Decomposition;

static int batch_start(const Decomposition *state, int batch)
{
    return (int)((int64_t)state->program->instance->block_count * batch / state->batch_count);
}

static bool make_offer(void *context, int worker, int batch, Error *error)
{
    (void)worker;
    (void)error;
    Decomposition *state = context;
    const ClassProgram *program = state->program;
    UnitCosts units = program_unit_costs(program, &state->prices);
    Proposal offer = {.batch = batch, .prices = state->prices};
    int end = batch_start(state, batch + 1);
    for (int block = batch_start(state, batch); block < end; block++) {
        ClassSet classes = program_cheapest(program, &units, block);
        program_add_rows(program, (Pick){block, classes, program->instance->blocks[block].count},
                         &offer.fill);
    }
    state->offers[batch] = offer;
    return true;
}

/* The prices add up to 1, so what the cheapest picks cost is a bound on the fullest row. */
static bool collect_offers(Decomposition *state, Error *error)
{
    if (!program_for_each(state->program, state->task, state->batch_count, make_offer, state,
                          error))
        return false;
    double cost = 0;
    for (int batch = 0; batch < state->batch_count; batch++)
        cost +=
            rows_priced(&state->offers[batch].fill, &state->prices, state->program->class_count);
    if (cost > state->bound) {
        state->bound = cost;
        state->best_prices = state->prices;
    }
    return true;
}

static bool open_master(Decomposition *state, Error *error)
{
    int shared_rows = state->program->class_count + 1;
    LpEntry entries[MOST_CLASSES + 1];
    lp_clear(&state->master);
    for (int row = 0; row < shared_rows; row++) {
        entries[row] = (LpEntry){row, -1};
        if (!lp_add_row(&state->master, -INFINITY, 0, error))
            return false;
    }
    for (int batch = 0; batch < state->batch_count; batch++) {
        if (!lp_add_row(&state->master, 1, 1, error))
            return false;
    }
    return lp_add_column(&state->master, 1, entries, shared_rows, error);
}

static bool add_proposal(Decomposition *state, Proposal *offer, Error *error)
{
    int class_count = state->program->class_count;
    LpEntry entries[MOST_CLASSES + 2] = {{class_count + 1 + offer->batch, 1}};
    int count = 1;
    for (int row = 0; row <= class_count; row++) {
        double value = *row_at(&offer->fill, row, class_count);
        if (value > NEGLIGIBLE)
            entries[count++] = (LpEntry){row, value};
    }
    size_t index = (size_t)state->master.column_count - 1;
    if (!GROW(state->proposals, state->proposal_capacity, index + 1, error))
        return false;
    state->proposals[index] = *offer;
    return lp_add_column(&state->master, 0, entries, count, error);
}

static RowFill master_prices(const Decomposition *state)
{
    int class_count = state->program->class_count;
    RowFill prices = {0};
    for (int row = 0; row <= class_count; row++)
        *row_at(&prices, row, class_count) = fmax(0, -state->master.rows[row].price);
    return prices;
}

/* Adds the offers that would improve the master, or all of them while it has none. */
static bool take_offers(Decomposition *state, Error *error)
{
    int class_count = state->program->class_count;
    bool first = state->master.column_count == 1;
    RowFill prices = master_prices(state);
    for (int batch = 0; batch < state->batch_count; batch++) {
        Proposal *offer = &state->offers[batch];
        double gain = state->master.rows[class_count + 1 + batch].price -
                      rows_priced(&offer->fill, &prices, class_count);
        if ((first || gain > LEAST_GAIN) && !add_proposal(state, offer, error))
            return false;
    }
    return true;
}

/* Reads the master's solution into `latest`, and returns how full its fullest row is. */
static double mix(Decomposition *state)
{
    Mixture *mixture = &state->latest;
    double totals[MOST_BATCHES] = {0};
    mixture->count = 0;
    for (int column = 1; column < state->master.column_count; column++) {
        double weight = state->master.columns[column].value;
        if (weight <= NEGLIGIBLE || mixture->count == MOST_INGREDIENTS)
            continue;
        Proposal *ingredient = &mixture->ingredients[mixture->count++];
        *ingredient = state->proposals[column - 1];
        ingredient->weight = weight;
        totals[ingredient->batch] += weight;
    }
    for (int batch = 0; batch < state->batch_count; batch++) {
        if (totals[batch] == 0)
            return INFINITY;
    }
    RowFill fill = {0};
    for (int index = 0; index < mixture->count; index++) {
        Proposal *ingredient = &mixture->ingredients[index];
        ingredient->weight /= totals[ingredient->batch];
        rows_add(&fill, ingredient->weight, &ingredient->fill, state->program->class_count);
    }
    return rows_fullest(&fill, state->program->class_count);
}

static void set_prices(Decomposition *state, double steadiness)
{
    int class_count = state->program->class_count;
    RowFill swung = master_prices(state);
    double sum = 0;
    for (int row = 0; row <= class_count; row++) {
        *row_at(&swung, row, class_count) += PRICE_FLOOR / (class_count + 1);
        sum += *row_at(&swung, row, class_count);
    }
    state->prices = (RowFill){0};
    rows_add(&state->prices, (1 - steadiness) / sum, &swung, class_count);
    rows_add(&state->prices, steadiness, &state->best_prices, class_count);
}

static bool generate_columns(Decomposition *state, Answer *answer, Error *error)
{
    *answer = ANSWER_TOO_CLOSE;
    state->bound = -1;
    state->prices = state->best_prices;
    double steadiness = STEADINESS;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        int columns = state->master.column_count;
        if (!collect_offers(state, error) || !take_offers(state, error))
            return false;
        if (state->bound > 1 + PROOF_MARGIN) {
            *answer = ANSWER_INFEASIBLE;
            if (!state->minimizes)
                return true;
        }
        bool improved = state->master.column_count > columns;
        if (!improved && steadiness == 0)
            break;
        if (improved && !lp_solve(&state->master, state->task, error))
            return false;
        double fullest = mix(state);
        if (fullest <= 1 || (state->minimizes && isfinite(fullest)))
            state->kept = state->latest;
        if (fullest <= 1)
            *answer = ANSWER_FEASIBLE;
        if (*answer != ANSWER_TOO_CLOSE &&
            (!state->minimizes || fullest <= state->bound * (1 + PROBE_GAP)))
            return true;
        steadiness = improved ? STEADINESS : 0;
        set_prices(state, steadiness);
    }
    return true;
}

static bool decide(void *context, double threshold, Answer *answer, Error *error)
{
    Decomposition *state = context;
    task_advance(state->task, 1);
    *answer = ANSWER_INFEASIBLE;
    if (program_is_hopeless(state->program, threshold))
        return true;
    return program_move(state->program, threshold, state->task, error) &&
           open_master(state, error) && generate_columns(state, answer, error);
}

static bool unfold_batch(const Decomposition *state, int batch, Picks *solution, Error *error)
{
    const ClassProgram *program = state->program;
    UnitCosts units[MOST_INGREDIENTS];
    double weights[MOST_INGREDIENTS];
    int count = 0;
    for (int index = 0; index < state->kept.count; index++) {
        const Proposal *ingredient = &state->kept.ingredients[index];
        if (ingredient->batch == batch) {
            units[count] = program_unit_costs(program, &ingredient->prices);
            weights[count++] = ingredient->weight;
        }
    }
    int end = batch_start(state, batch + 1);
    for (int block = batch_start(state, batch); block < end; block++) {
        for (int index = 0; index < count; index++) {
            Pick pick = {block, program_cheapest(program, &units[index], block),
                         weights[index] * program->instance->blocks[block].count};
            if (!picks_add(solution, pick, error))
                return false;
        }
    }
    return task_continue(state->task, error);
}

static bool unfold(Decomposition *state, double threshold, Picks *solution, Error *error)
{
    /* With no size above 0 nothing was tried, and any threshold will do. */
    Answer answer;
    bool ok = threshold == 0 ? decide(state, 1, &answer, error)
                             : program_move(state->program, threshold, state->task, error);
    for (int batch = 0; ok && batch < state->batch_count; batch++)
        ok = unfold_batch(state, batch, solution, error);
    return ok;
}

static Decomposition *decomposition_new(ClassProgram *program, Task *task, Error *error)
{
    Decomposition *state = NEW(Decomposition, 1, error);
    if (!state)
        return NULL;
    int block_count = program->instance->block_count;
    state->program = program;
    state->task = task;
    state->batch_count = block_count < MOST_BATCHES ? block_count : MOST_BATCHES;
    for (int row = 0; row <= program->class_count; row++)
        *row_at(&state->best_prices, row, program->class_count) = 1.0 / (program->class_count + 1);
    return state;
}

static void decomposition_free(Decomposition *state)
{
    lp_free(&state->master);
    free(state->proposals);
    free(state);
}

bool decomposition_solve(ClassProgram *program, SearchStart start, Bracket *bracket,
                         Picks *solution, Task *task, Error *error)
{
    Decomposition *state = decomposition_new(program, task, error);
    if (!state)
        return false;
    task_begin(task, "searching for the threshold", 0);
    bool ok = threshold_search(bracket, program, start, decide, state, error) &&
              (!solution || unfold(state, bracket->feasible_at, solution, error));
    decomposition_free(state);
    return ok;
}

bool decomposition_probe(ClassProgram *program, double threshold, Picks *point, Answer *answer,
                         Task *task, Error *error)
{
    Decomposition *state = decomposition_new(program, task, error);
    if (!state)
        return false;
    state->minimizes = true;
    bool ok = program_move(program, threshold, task, error) && open_master(state, error) &&
              generate_columns(state, answer, error) && unfold(state, threshold, point, error);
    if (program_is_hopeless(program, threshold))
        *answer = ANSWER_INFEASIBLE;
    decomposition_free(state);
    return ok;
}
