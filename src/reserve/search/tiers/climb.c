#include "reserve/search/tiers/climb.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_SAMPLES = 32,
    MOST_SAMPLES = 16384,
    MOST_TRAINING_SIZES = 32 << 20,
    MOST_WORKER_SLOTS = 1 << 21, /* over all threads */
    FEWEST_PASSES = 20,          /* over all the samples, in a climb */
    FEWEST_ATTEMPTS = 4,
    MOST_FRUITLESS_SHAKES = 10,
    TRADED_MOVES = 2,
    USUAL_PASSES = 400,
    SINGLE_PASSES = 1000, /* with one machine a job, a pass costs far less than a draw */
};

/* A change is dropped once its paired t statistic is above a bar, which falls from the first of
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

int climb_samples(const Problem *problem, double work)
{
    double samples = BATCH * work / surrogate_work(problem);
    double most = fmin(MOST_SAMPLES, (double)MOST_TRAINING_SIZES / problem->job_count);
    if (samples < FEWEST_SAMPLES * FEWEST_PASSES || most < FEWEST_SAMPLES ||
        problem_slots(problem) > MOST_WORKER_SLOTS / 2)
        return 0;
    int passes = problem->width == 1 ? SINGLE_PASSES : USUAL_PASSES;
    return (int)fmin(most, fmax(FEWEST_SAMPLES, samples / passes));
}

static void attempt_init(Attempt *attempt, Climb *climb)
{
    attempt->layout = ARENA_NEW(&climb->search->scratch, int, problem_slots(climb->problem));
    attempt->costs = lanes_new(&climb->search->scratch, climb->training.batch_count);
    attempt->prices = lanes_new(&climb->search->scratch, climb->problem->machine_count);
}

bool climb_init(Climb *climb, Search *search, const Problem *problem, int samples, Error *error)
{
    Arena *arena = &search->scratch;
    *climb = (Climb){.problem = problem, .search = search, .best_cost = INFINITY};
    training_init(&climb->training, problem, samples, arena);
    climb->best = ARENA_NEW(arena, int, problem_slots(problem));
    climb->prices = ARENA_NEW(arena, double, problem->machine_count);
    climb->former = ARENA_NEW(arena, int, problem_slots(problem));
    attempt_init(&climb->current, climb);
    climb->attempt_count = samples > 256 ? MOST_ATTEMPTS : FEWEST_ATTEMPTS;
    for (int i = 0; i < climb->attempt_count; i++)
        attempt_init(&climb->attempts[i], climb);
    size_t size = problem_slots(problem) + problem->machine_count;
    climb->worker_count = (int)fmin(fmin(task_threads(search->task), climb->attempt_count),
                                    fmax(1, (double)MOST_WORKER_SLOTS / size));
    for (int i = 0; i < climb->worker_count; i++) {
        surrogate_init(&climb->workers[i].surrogate, &climb->training, arena);
        changer_init(&climb->workers[i].changer, problem, climb->prices, arena);
    }
    if (!arena_ok(arena, error))
        return false;
    climb_draw(climb, 0);
    return true;
}

void climb_draw(Climb *climb, int round)
{
    const Problem *problem = climb->problem;
    training_draw(&climb->training, climb->search->seed, round);
    climb->work += (double)climb->training.batch_count * BATCH *
                   (SIZE_WORK * problem->job_count + DRAW_WORK * problem->block_count);
}

static bool is_cancelled(const Climb *climb)
{
    return task_cancelled(climb->problem->task);
}

/* After a cancel the layout may have empty slots. */
static void begin_attempt(const Climb *climb, Surrogate *surrogate, Attempt *attempt)
{
    if (is_cancelled(climb))
        return;
    surrogate_use(surrogate, attempt->layout);
    attempt->tail_cost = training_tail_cost(&climb->training, attempt->layout);
    memset(attempt->prices, 0, climb->problem->machine_count * sizeof(Lanes));
}

static void solve_batch(const Climb *climb, Surrogate *surrogate, Attempt *attempt, int batch)
{
    surrogate_solve(surrogate, batch, &attempt->costs[batch], attempt->prices);
    attempt->work += surrogate_work(climb->problem);
}

static void sum_up_current(Climb *climb)
{
    climb->cost = climb->current.tail_cost;
    for (int batch = 0; batch < climb->training.batch_count; batch++)
        climb->cost += lanes_total(&climb->current.costs[batch]);
    for (int machine = 0; machine < climb->problem->machine_count; machine++)
        climb->prices[machine] = lanes_total(&climb->current.prices[machine]);
}

static void measure_current(Climb *climb)
{
    Attempt *current = &climb->current;
    current->work = 0;
    begin_attempt(climb, &climb->workers[0].surrogate, current);
    for (int batch = 0; batch < climb->training.batch_count && !is_cancelled(climb); batch++)
        solve_batch(climb, &climb->workers[0].surrogate, current, batch);
    sum_up_current(climb);
    climb->work += current->work;
    climb->stalled = 0;
}

static bool keep_if_best(Climb *climb)
{
    if (climb->cost >= climb->best_cost)
        return false;
    climb->best_cost = climb->cost;
    memcpy(climb->best, climb->current.layout, layout_bytes(climb->problem));
    return true;
}

bool climb_offer(Climb *climb, const int *layout)
{
    memcpy(climb->current.layout, layout, layout_bytes(climb->problem));
    measure_current(climb);
    return keep_if_best(climb);
}

/* Of the job whose slots begin at `first`. */
static int moves_at(const Climb *climb, const int *layout, size_t first)
{
    int moves = 0;
    for (int slot = 0; slot < climb->problem->width; slot++)
        moves += !slots_hold(climb->start + first, climb->problem->width, layout[first + slot]);
    return moves;
}

/* Sets jobs back, from a random one on, until the moves keep to the limit: first as they were
 * before the change, and for the last few to the start, so that new moves can oust old ones.
 * Returns about the nanoseconds that it took. */
static double limit_moves(const Climb *climb, int *layout, Random random)
{
    const Problem *problem = climb->problem;
    size_t slots = problem_slots(problem);
    if (!climb->start)
        return 0;
    int64_t excess = -climb->search->request->most_moves;
    for (size_t first = 0; first < slots; first += problem->width)
        excess += moves_at(climb, layout, first);
    for (int pass = 0; pass < 2; pass++) {
        const int *source = pass ? climb->start : climb->current.layout;
        size_t first = (size_t)random_below(&random, problem->job_count) * problem->width;
        for (int i = 0; i < problem->job_count && excess > (pass ? 0 : TRADED_MOVES); i++) {
            first = first + problem->width < slots ? first + problem->width : 0;
            excess += moves_at(climb, source, first) - moves_at(climb, layout, first);
            memmove(layout + first, source + first, problem->width * sizeof(int));
        }
    }
    return 2 * SIZE_WORK * (double)slots;
}

/* Stream 0 shakes, and the next are the attempts'. */
static Random open_stream(const Climb *climb, int stream)
{
    return random_open(climb->search->seed, STREAM_SEARCH, climb->step, stream);
}

static void shake_best(Climb *climb)
{
    climb->step++;
    memcpy(climb->current.layout, climb->best, layout_bytes(climb->problem));
    change_shake(&climb->workers[0].changer, climb->current.layout, open_stream(climb, 0));
    limit_moves(climb, climb->current.layout, open_stream(climb, MOST_ATTEMPTS + 1));
    measure_current(climb);
    keep_if_best(climb);
}

/* Over every outcome a sum is exact, so any gain counts, and so does a tie, to cross plateaus. */
static bool is_losing(const Climb *climb, double loss, double squares, int done)
{
    const Training *training = &climb->training;
    if (training->outcome_count && done == training->batch_count)
        return loss > 0;
    if (training->outcome_count && !instance_is_correlated(climb->problem->instance))
        return false;
    double used = sqrt((double)done / training->batch_count);
    double bar = FIRST_BAR + ((training->outcome_count ? 0 : LAST_BAR) - FIRST_BAR) * used;
    /* Until the layouts have differed in some sample there is nothing to judge by. */
    return loss >= bar * sqrt(squares) - ROUNDING * used * used && (squares > 0 || bar < 0);
}

static void race_attempt(const Climb *climb, Surrogate *surrogate, Attempt *attempt,
                         int first_batch)
{
    int batches = climb->training.batch_count;
    double loss = 0;
    double squares = 0;
    attempt->won = false;
    if (memcmp(attempt->layout, climb->current.layout, layout_bytes(climb->problem)) == 0)
        return;
    begin_attempt(climb, surrogate, attempt);
    double tail_loss = (attempt->tail_cost - climb->current.tail_cost) / batches;
    for (int done = 1, next_look = 2; done <= batches; done++) {
        if (search_is_over(climb->search))
            return;
        int batch = (first_batch + done) % batches;
        solve_batch(climb, surrogate, attempt, batch);
        Lanes difference = attempt->costs[batch] - climb->current.costs[batch];
        loss += lanes_total(&difference) + tail_loss;
        difference *= difference;
        squares += lanes_total(&difference);
        if (done < next_look && done < batches)
            continue;
        if (is_losing(climb, loss, squares, done))
            return;
        next_look = done + 1 + done / 2;
    }
    attempt->won = true;
    attempt->gain = -loss;
}

static bool run_attempt(void *context, int thread, int index, Error *error)
{
    (void)error;
    Climb *climb = context;
    Worker *worker = &climb->workers[thread];
    Attempt *attempt = &climb->attempts[index];
    Random random = open_stream(climb, index + 1);
    int first_batch = (int)random_below(&random, climb->training.batch_count);
    memcpy(attempt->layout, climb->current.layout, layout_bytes(climb->problem));
    attempt->work = ATTEMPT_WORK + 2.0 * (double)problem_slots(climb->problem) +
                    change_make(&worker->changer, attempt->change_kind, attempt->layout, random);
    attempt->work +=
        limit_moves(climb, attempt->layout, open_stream(climb, MOST_ATTEMPTS + 2 + index));
    race_attempt(climb, &worker->surrogate, attempt, first_batch);
    return true;
}

/* The kind that is furthest behind its share of the work. A kind's share follows its gain. */
static int choose_kind(const Climb *climb, const double *spent)
{
    double total_rate = 0;
    double rates[CHANGE_KINDS];
    for (int kind = 0; kind < CHANGE_KINDS; kind++) {
        rates[kind] = climb->kind_gain[kind] / (climb->kind_work[kind] + 1);
        total_rate += rates[kind];
    }
    int best = 0;
    double least = INFINITY;
    for (int kind = 0; kind < CHANGE_KINDS; kind++) {
        double share = FAIR_SHARE / CHANGE_KINDS;
        share += total_rate > 0 ? (1 - FAIR_SHARE) * rates[kind] / total_rate : 0;
        if (change_applies(climb->problem, kind) && spent[kind] / share < least) {
            least = spent[kind] / share;
            best = kind;
        }
    }
    return best;
}

/* Returns a guess at the work that the attempts will take. */
static double choose_kinds(Climb *climb)
{
    const int usual_batches = 16;
    double guess =
        surrogate_work(climb->problem) * fmin(usual_batches, climb->training.batch_count);
    double spent[CHANGE_KINDS];
    for (int kind = 0; kind < CHANGE_KINDS; kind++) {
        climb->kind_gain[kind] *= FORGETTING;
        climb->kind_work[kind] *= FORGETTING;
        spent[kind] = climb->kind_work[kind];
    }
    for (int i = 0; i < climb->attempt_count; i++) {
        climb->attempts[i].change_kind = choose_kind(climb, spent);
        spent[climb->attempts[i].change_kind] += 2 * guess;
    }
    return guess * climb->attempt_count;
}

static void record_change(const Climb *climb, const Attempt *attempt)
{
    const Problem *problem = climb->problem;
    OptimizeChange change = {.gain = attempt->gain / climb->cost};
    for (int job = problem->job_count - 1; job >= 0; job--) {
        const int *before = climb->current.layout + (size_t)job * problem->width;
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
    if (change.jobs > 0)
        search_note_change(climb->search, change);
}

static void keep(Climb *climb, Attempt *attempt)
{
    if (attempt->gain > ROUNDING) {
        record_change(climb, attempt);
        climb->kind_gain[attempt->change_kind] += attempt->gain;
        climb->stalled = 0;
    }
    Attempt former = climb->current;
    climb->current = *attempt;
    *attempt = former;
    attempt->won = false;
    sum_up_current(climb);
}

/* Makes the attempt's changes on top of those that were kept since it was made. */
static void catch_up(const Climb *climb, Attempt *attempt)
{
    size_t bytes = climb->problem->width * sizeof(int);
    for (size_t first = 0; first < problem_slots(climb->problem); first += climb->problem->width)
        if (memcmp(climb->current.layout + first, climb->former + first, bytes) != 0)
            memcpy(attempt->layout + first, climb->current.layout + first, bytes);
}

static Attempt *best_winner(Climb *climb)
{
    Attempt *best = NULL;
    for (int i = 0; i < climb->attempt_count; i++)
        if (climb->attempts[i].won && (!best || climb->attempts[i].gain > best->gain))
            best = &climb->attempts[i];
    return best;
}

/* The best winner is kept. The others must then win again. */
static void keep_winners(Climb *climb)
{
    Attempt *attempt = best_winner(climb);
    if (!attempt)
        return;
    memcpy(climb->former, climb->current.layout, layout_bytes(climb->problem));
    keep(climb, attempt);
    while ((attempt = best_winner(climb)) && attempt->gain > ROUNDING) {
        catch_up(climb, attempt);
        attempt->work = limit_moves(climb, attempt->layout, open_stream(climb, MOST_ATTEMPTS + 1));
        race_attempt(climb, &climb->workers[0].surrogate, attempt, 0);
        climb->work += attempt->work;
        if (attempt->won)
            keep(climb, attempt);
    }
}

/* Tries some changes, and keeps those that win. */
static bool take_step(Climb *climb, Error *error)
{
    climb->step++;
    bool worth_threads = choose_kinds(climb) > THREAD_WORK;
    Task attempts = {.threads = worth_threads ? climb->worker_count : 1,
                     .parent = climb->search->task};
    if (!task_for_each(&attempts, climb->attempt_count, run_attempt, climb, error))
        return false;
    for (int i = 0; i < climb->attempt_count; i++) {
        climb->kind_work[climb->attempts[i].change_kind] += climb->attempts[i].work;
        climb->work += climb->attempts[i].work;
    }
    climb->search->record->changes_tried += climb->attempt_count;
    climb->stalled += climb->attempt_count;
    keep_winners(climb);
    return true;
}

bool climb_until(Climb *climb, double work, bool *settled, Error *error)
{
    Search *search = climb->search;
    /* After so many failures in a row there is probably no better neighbour. */
    double stuck = 4 * (double)problem_slots(climb->problem) * climb->problem->machine_count;
    climb->best_cost = INFINITY;
    climb_offer(climb, climb->best);
    for (int shakes = 0; climb->work < work && !search_is_over(search) && !*settled;) {
        int kept = search->record->changes_kept;
        search_report(search, CLIMB_SHARE * fmin(1, climb->work / search->work), false);
        if (!take_step(climb, error))
            return false;
        if (search->record->changes_kept > kept) {
            shakes = keep_if_best(climb) ? 0 : shakes;
            search_report(search, search->record->work, true);
        }
        if (climb->stalled > stuck) {
            *settled = ++shakes > MOST_FRUITLESS_SHAKES;
            shake_best(climb);
        }
    }
    return true;
}
