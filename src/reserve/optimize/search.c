#include "reserve/optimize/search.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_SAMPLES = 32,
    MOST_SAMPLES = 16384,
    MOST_TRAINING_SIZES = 32 << 20,
    MOST_SEARCHER_SLOTS = 1 << 21, /* over all threads */
    FEWEST_PASSES = 20,            /* over all the samples, in a search */
    FEWEST_ATTEMPTS = 4,
    USUAL_PASSES = 400,
    SINGLE_PASSES = 1000, /* with one machine a job, a pass costs far less than a draw */
};

/* A move is dropped once its paired t statistic is above a bar, which falls from the first of
 * these to the second as the samples are used up. */
static const double FIRST_BAR = 0.7;
static const double LAST_BAR = -1.5;

static const double ROUNDING = 1e-6;   /* of a cost, in single precision */
static const double FORGETTING = 0.98; /* of the kinds' gains, each step */
static const double FAIR_SHARE = 0.3;  /* of the work is spread evenly over the kinds */

/* In about nanoseconds. */
static const double THREAD_WORK = 3e5; /* less is not worth starting threads for */
static const double ATTEMPT_WORK = 300;
static const double SIZE_WORK = 4;
static const double DRAW_WORK = 30;

int search_samples(const Problem *problem, double work)
{
    double samples = LANES * work / surrogate_work(problem);
    double most = fmin(MOST_SAMPLES, (double)MOST_TRAINING_SIZES / problem->job_count);
    if (samples < FEWEST_SAMPLES * FEWEST_PASSES || most < FEWEST_SAMPLES ||
        problem_slots(problem) > MOST_SEARCHER_SLOTS / 2)
        return 0;
    int passes = problem->width == 1 ? SINGLE_PASSES : USUAL_PASSES;
    return (int)fmin(most, fmax(FEWEST_SAMPLES, samples / passes));
}

static void attempt_init(Attempt *attempt, Search *search)
{
    attempt->layout = ARENA_NEW(&search->arena, int, problem_slots(search->problem));
    attempt->costs = lanes_new(&search->arena, search->training.batch_count);
    attempt->prices = lanes_new(&search->arena, search->problem->machine_count);
}

bool search_init(Search *search, const Problem *problem, uint64_t seed, int samples, int threads,
                 Error *error)
{
    *search = (Search){.problem = problem, .seed = seed};
    if (!training_init(&search->training, problem, samples, error))
        return false;
    Arena *arena = &search->arena;
    search->prices = ARENA_NEW(arena, double, problem->machine_count);
    search->former = ARENA_NEW(arena, int, problem_slots(problem));
    attempt_init(&search->current, search);
    search->attempt_count = samples > 256 ? MOST_ATTEMPTS : FEWEST_ATTEMPTS;
    for (int i = 0; i < search->attempt_count; i++)
        attempt_init(&search->attempts[i], search);
    size_t size = problem_slots(problem) + problem->machine_count;
    search->searcher_count = (int)fmin(fmin(threads, search->attempt_count),
                                       fmax(1, (double)MOST_SEARCHER_SLOTS / size));
    for (int i = 0; i < search->searcher_count; i++) {
        surrogate_init(&search->searchers[i].surrogate, &search->training, arena);
        mover_init(&search->searchers[i].mover, problem, search->prices, arena);
    }
    return arena_ok(arena, error);
}

void search_free(Search *search)
{
    training_free(&search->training);
    arena_free(&search->arena);
}

void search_draw(Search *search, int round)
{
    const Problem *problem = search->problem;
    training_draw(&search->training, search->seed, round);
    search->work += (double)search->training.batch_count * LANES *
                    (SIZE_WORK * problem->job_count + DRAW_WORK * problem->block_count);
}

static bool is_cancelled(const Search *search)
{
    return task_cancelled(search->problem->task);
}

/* After a cancel the layout may have empty slots. */
static void begin_attempt(const Search *search, Surrogate *surrogate, Attempt *attempt)
{
    if (is_cancelled(search))
        return;
    surrogate_use(surrogate, attempt->layout);
    attempt->tail_cost = training_tail_cost(&search->training, attempt->layout);
    memset(attempt->prices, 0, search->problem->machine_count * sizeof(Lanes));
}

static void solve_batch(const Search *search, Surrogate *surrogate, Attempt *attempt, int batch)
{
    surrogate_solve(surrogate, batch, &attempt->costs[batch], attempt->prices);
    attempt->work += surrogate_work(search->problem);
}

static void sum_up_current(Search *search)
{
    search->cost = search->current.tail_cost;
    for (int batch = 0; batch < search->training.batch_count; batch++)
        search->cost += lanes_total(&search->current.costs[batch]);
    for (int machine = 0; machine < search->problem->machine_count; machine++)
        search->prices[machine] = lanes_total(&search->current.prices[machine]);
}

static void measure_current(Search *search)
{
    Attempt *current = &search->current;
    current->work = 0;
    begin_attempt(search, &search->searchers[0].surrogate, current);
    for (int batch = 0; batch < search->training.batch_count && !is_cancelled(search); batch++)
        solve_batch(search, &search->searchers[0].surrogate, current, batch);
    sum_up_current(search);
    search->work += current->work;
    search->stalled = 0;
}

void search_from(Search *search, const int *layout)
{
    memmove(search->current.layout, layout, layout_bytes(search->problem));
    measure_current(search);
}

void search_from_near(Search *search, const int *layout)
{
    memmove(search->current.layout, layout, layout_bytes(search->problem));
    move_shake(&search->searchers[0].mover, search->current.layout,
               random_open(search->seed, STREAM_SEARCH, ++search->step, 0));
    measure_current(search);
}

/* Over every outcome a sum is exact, so any gain counts, and so does a tie, to cross plateaus. */
static bool is_losing(const Search *search, double loss, double squares, int done)
{
    const Training *training = &search->training;
    if (training->outcome_count && done == training->batch_count)
        return loss > 0;
    if (training->outcome_count && !instance_is_correlated(search->problem->instance))
        return false;
    double used = sqrt((double)done / training->batch_count);
    double bar = FIRST_BAR + ((training->outcome_count ? 0 : LAST_BAR) - FIRST_BAR) * used;
    /* Until the layouts have differed in some sample there is nothing to judge by. */
    return loss >= bar * sqrt(squares) - ROUNDING * used * used && (squares > 0 || bar < 0);
}

static void race(const Search *search, Surrogate *surrogate, Attempt *attempt, int first_batch)
{
    int batches = search->training.batch_count;
    double loss = 0;
    double squares = 0;
    attempt->won = false;
    if (memcmp(attempt->layout, search->current.layout, layout_bytes(search->problem)) == 0)
        return;
    begin_attempt(search, surrogate, attempt);
    double tail_loss = (attempt->tail_cost - search->current.tail_cost) / batches;
    for (int done = 1, next_look = 2; done <= batches; done++) {
        if (is_cancelled(search))
            return;
        int batch = (first_batch + done) % batches;
        solve_batch(search, surrogate, attempt, batch);
        Lanes difference = attempt->costs[batch] - search->current.costs[batch];
        loss += lanes_total(&difference) + tail_loss;
        difference *= difference;
        squares += lanes_total(&difference);
        if (done < next_look && done < batches)
            continue;
        if (is_losing(search, loss, squares, done))
            return;
        next_look = done + 1 + done / 2;
    }
    attempt->won = true;
    attempt->gain = -loss;
}

static bool run_attempt(void *context, int worker, int index, Error *error)
{
    (void)error;
    Search *search = context;
    Searcher *searcher = &search->searchers[worker];
    Attempt *attempt = &search->attempts[index];
    Random random = random_open(search->seed, STREAM_SEARCH, search->step, index + 1);
    int first_batch = (int)random_below(&random, search->training.batch_count);
    memcpy(attempt->layout, search->current.layout, layout_bytes(search->problem));
    attempt->work = ATTEMPT_WORK + 2.0 * (double)problem_slots(search->problem) +
                    move_make(&searcher->mover, attempt->move_kind, attempt->layout, random);
    race(search, &searcher->surrogate, attempt, first_batch);
    return true;
}

/* The kind that is furthest behind its share of the work. A kind's share follows its gain. */
static int choose_kind(const Search *search, const double *spent)
{
    double total_rate = 0;
    double rates[MOVE_KINDS];
    for (int kind = 0; kind < MOVE_KINDS; kind++) {
        rates[kind] = search->kind_gain[kind] / (search->kind_work[kind] + 1);
        total_rate += rates[kind];
    }
    int best = 0;
    double least = INFINITY;
    for (int kind = 0; kind < MOVE_KINDS; kind++) {
        double share = FAIR_SHARE / MOVE_KINDS;
        share += total_rate > 0 ? (1 - FAIR_SHARE) * rates[kind] / total_rate : 0;
        if (move_applies(search->problem, kind) && spent[kind] / share < least) {
            least = spent[kind] / share;
            best = kind;
        }
    }
    return best;
}

/* Returns a guess at the work that the attempts will take. */
static double choose_kinds(Search *search)
{
    const int usual_batches = 16;
    double guess =
        surrogate_work(search->problem) * fmin(usual_batches, search->training.batch_count);
    double spent[MOVE_KINDS];
    for (int kind = 0; kind < MOVE_KINDS; kind++) {
        search->kind_gain[kind] *= FORGETTING;
        search->kind_work[kind] *= FORGETTING;
        spent[kind] = search->kind_work[kind];
    }
    for (int i = 0; i < search->attempt_count; i++) {
        search->attempts[i].move_kind = choose_kind(search, spent);
        spent[search->attempts[i].move_kind] += 2 * guess;
    }
    return guess * search->attempt_count;
}

static void record_change(const Search *search, const Attempt *attempt, OptimizeRecord *record)
{
    const Problem *problem = search->problem;
    OptimizeChange change = {.work = record->work, .gain = attempt->gain / search->cost};
    for (int job = problem->job_count - 1; job >= 0; job--) {
        const int *before = search->current.layout + (size_t)job * problem->width;
        const int *after = attempt->layout + (size_t)job * problem->width;
        bool moved = false;
        for (int slot = 0; slot < problem->width; slot++) {
            if (before[slot] == after[slot])
                continue;
            if (!slots_hold(after, problem->width, before[slot]))
                change.from_machine = problem->machine_number[before[slot]];
            if (!slots_hold(before, problem->width, after[slot])) {
                change.to_machine = problem->machine_number[after[slot]];
                change.job = problem->job_number[job];
                moved = true;
            }
        }
        change.jobs += moved;
    }
    if (change.jobs == 0)
        return;
    if (record->changes_kept < OPTIMIZE_MOST_CHANGES)
        record->changes[record->changes_kept] = change;
    record->changes_kept++;
}

static void keep(Search *search, Attempt *attempt, OptimizeRecord *record)
{
    if (attempt->gain > ROUNDING) {
        record_change(search, attempt, record);
        search->kind_gain[attempt->move_kind] += attempt->gain;
        search->stalled = 0;
    }
    Attempt former = search->current;
    search->current = *attempt;
    *attempt = former;
    attempt->won = false;
    sum_up_current(search);
}

/* Makes the attempt's changes on top of those that were kept since it was made. */
static void catch_up(const Search *search, Attempt *attempt)
{
    size_t bytes = search->problem->width * sizeof(int);
    for (size_t first = 0; first < problem_slots(search->problem); first += search->problem->width)
        if (memcmp(search->current.layout + first, search->former + first, bytes) != 0)
            memcpy(attempt->layout + first, search->current.layout + first, bytes);
}

static Attempt *best_winner(Search *search)
{
    Attempt *best = NULL;
    for (int i = 0; i < search->attempt_count; i++)
        if (search->attempts[i].won && (!best || search->attempts[i].gain > best->gain))
            best = &search->attempts[i];
    return best;
}

/* The best winner is kept. The others must then win again. */
static void keep_winners(Search *search, OptimizeRecord *record)
{
    Attempt *attempt = best_winner(search);
    if (!attempt)
        return;
    memcpy(search->former, search->current.layout, layout_bytes(search->problem));
    keep(search, attempt, record);
    while ((attempt = best_winner(search)) && attempt->gain > ROUNDING) {
        catch_up(search, attempt);
        attempt->work = 0;
        race(search, &search->searchers[0].surrogate, attempt, 0);
        search->work += attempt->work;
        if (attempt->won)
            keep(search, attempt, record);
    }
}

bool search_step(Search *search, const Task *task, OptimizeRecord *record, Error *error)
{
    search->step++;
    bool worth_threads = choose_kinds(search) > THREAD_WORK;
    Task attempts = {.threads = worth_threads ? search->searcher_count : 1, .parent = task};
    if (!task_for_each(&attempts, search->attempt_count, run_attempt, search, error))
        return false;
    for (int i = 0; i < search->attempt_count; i++) {
        search->kind_work[search->attempts[i].move_kind] += search->attempts[i].work;
        search->work += search->attempts[i].work;
    }
    record->changes_tried += search->attempt_count;
    search->stalled += search->attempt_count;
    keep_winners(search, record);
    return true;
}

bool search_is_stuck(const Search *search)
{
    const Problem *problem = search->problem;
    return search->stalled > 4 * (double)problem_slots(problem) * problem->machine_count;
}
