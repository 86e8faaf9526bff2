/* The planner: gather starting points, search from the best, and let validation choose. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "model/restriction.h"
#include "reserve/copies/copies.h"
#include "reserve/optimize/contest.h"
#include "reserve/optimize/search.h"
#include "reserve/planner_rows.h"

enum {
    USUAL_ROUNDS = 5, /* and the most that enter the contest */
    MOST_FRUITLESS_SHAKES = 10,
    MOST_PICKED_SLOTS = 1 << 22, /* beyond which the stand-in would take too much memory */
};

/* A budget of 1 is about this many nanoseconds on an instance with USUAL_SLOTS. It grows as a
 * low power of the slots, since large instances need few, large moves. */
static const double USUAL_WORK = 1.7e8;
static const double USUAL_SLOTS = 300;
static const double SMALL_GROWTH = 0.4;
static const double LARGE_GROWTH = 0.35;
static const double SEARCH_SHARE = 0.75;

/* Of a budget above 1, this power goes into more rounds, and the rest into more samples. */
static const double ROUNDS_GROWTH = 0.6;
static const double MOST_ROUNDS = 200;

typedef struct {
    Plan *plan;
    Task *task;
    OptimizeRecord *record;
    Problem problem;
    Contest contest;
    Dealer dealer;
    uint64_t deals;

    bool searches; /* false where the budget is too small for that */
    double search_work;
    int rounds;
    Search search;

    int *layout; /* of all jobs. Those of mean 0 are dealt once, and stay */
    int *best;   /* on the training samples */
    double best_cost;
    const char *best_name; /* of the rule that built it; NULL if it is in the contest */
    Arena arena;
    Arena dealing; /* the dealer and `best` */
} Optimizer;

static bool is_stopped(Optimizer *optimizer)
{
    return optimize_is_stopped(&optimizer->plan->options.watch, optimizer->record);
}

static void report(const Optimizer *optimizer)
{
    const OptimizeWatch *watch = &optimizer->plan->options.watch;
    if (watch->notify)
        watch->notify(watch->context, optimizer->record);
}

static void set_progress(Optimizer *optimizer, double share)
{
    const double steps = 1000;
    share = fmin(share, 1);
    if (optimizer->record->work == 0)
        task_begin(optimizer->task, "optimizing", (int64_t)steps);
    task_advance(optimizer->task,
                 (int64_t)(steps * share) - (int64_t)(steps * optimizer->record->work));
    optimizer->record->work = share;
}

static Random next_deal(Optimizer *optimizer)
{
    return random_open(optimizer->plan->options.seed, STREAM_SEARCH, 0, optimizer->deals++);
}

static Range searched_jobs(const Optimizer *optimizer)
{
    return (Range){0, optimizer->problem.job_count};
}

static bool make_reservation(const Optimizer *optimizer, Reservation *reservation, Error *error)
{
    const Problem *problem = &optimizer->problem;
    if (!reservation_init(reservation, problem->instance, problem->width, error))
        return false;
    layout_to_reservation(problem, optimizer->layout, reservation);
    return true;
}

static bool enter_layout(Optimizer *optimizer, const char *name, CandidateOrigin origin,
                         Error *error)
{
    Reservation reservation;
    if (!make_reservation(optimizer, &reservation, error) ||
        !contest_enter(&optimizer->contest, &reservation, name, origin, optimizer->task, error))
        return false;
    report(optimizer);
    return true;
}

static bool keep_if_best(Optimizer *optimizer)
{
    if (optimizer->search.cost >= optimizer->best_cost)
        return false;
    optimizer->best_cost = optimizer->search.cost;
    memcpy(optimizer->best, optimizer->search.current.layout, layout_bytes(&optimizer->problem));
    return true;
}

static bool has_training(const Optimizer *optimizer)
{
    return optimizer->search.problem != NULL;
}

/* Training samples pick the one construction that enters, unless there are none. */
static bool offer_layout(Optimizer *optimizer, const char *name, Error *error)
{
    if (!has_training(optimizer))
        return enter_layout(optimizer, name, CANDIDATE_CONSTRUCTION, error);
    search_from(&optimizer->search, optimizer->layout);
    if (keep_if_best(optimizer))
        optimizer->best_name = name;
    return task_continue(optimizer->task, error);
}

/* With equal speeds all rules are alike. */
static bool start_from_rules(Optimizer *optimizer, Error *error)
{
    int rules = optimizer->problem.tier_count == 1 ? 1 : OPTIMIZE_MOST_CANDIDATES;
    for (int i = 0; i < rules && deal_rule_at(i) && (i == 0 || !is_stopped(optimizer)); i++) {
        memset(optimizer->layout, -1, layout_bytes(&optimizer->problem));
        deal_fill(&optimizer->dealer, deal_rule_at(i), searched_jobs(optimizer), optimizer->layout,
                  next_deal(optimizer));
        if (!offer_layout(optimizer, deal_rule_at(i)->name, error))
            return false;
    }
    return true;
}

/* The reservation enters as it is. It is also offered with its empty slots filled, and with its
 * machines dealt anew within their tiers. */
static bool start_from_reservation(Optimizer *optimizer, const Reservation *reservation,
                                   const char *name, Error *error)
{
    layout_from_reservation(&optimizer->problem, reservation, optimizer->layout);
    if (!enter_layout(optimizer, name, CANDIDATE_PLANNER, error))
        return false;
    if (!optimizer->searches)
        return true;
    deal_fill(&optimizer->dealer, deal_rule_at(0), searched_jobs(optimizer), optimizer->layout,
              next_deal(optimizer));
    if (!offer_layout(optimizer, "a planner's, filled", error))
        return false;
    deal_again(&optimizer->dealer, optimizer->layout, next_deal(optimizer));
    return offer_layout(optimizer, "a planner's, evened out", error);
}

/* A planner that fails on this instance is no starting point, and no reason to fail. */
static bool start_from_planner(Optimizer *optimizer, const Planner *planner, Error *error)
{
    const Plan *plan = optimizer->plan;
    PlanOptions options = {.k = plan->options.k, .seed = plan->options.seed};
    Task planning = {.threads = task_threads(optimizer->task), .parent = optimizer->task};
    const Plan *start = plan_make(planner, plan->instance, &options, &planning, error);
    if (!start)
        return error->kind == ERROR_FAILED;
    bool ok = reservation_widest(&start->reservation) > optimizer->problem.width ||
              start_from_reservation(optimizer, &start->reservation, planner->name, error);
    plan_release(start);
    return ok;
}

static bool enter_best_construction(Optimizer *optimizer, Error *error)
{
    memcpy(optimizer->layout, optimizer->best, layout_bytes(&optimizer->problem));
    return enter_layout(optimizer, optimizer->best_name, CANDIDATE_CONSTRUCTION, error);
}

/* Without a search only planners remain, and the second stage needs the memory. */
static bool end_dealing(Optimizer *optimizer, Error *error)
{
    search_free(&optimizer->search);
    bool ok = !has_training(optimizer) || enter_best_construction(optimizer, error);
    arena_free(&optimizer->dealing);
    return ok;
}

static bool gather_starts(Optimizer *optimizer, Error *error)
{
    const Plan *plan = optimizer->plan;
    if (has_training(optimizer))
        search_draw(&optimizer->search, 0);
    if (!start_from_rules(optimizer, error))
        return false;
    if (!optimizer->searches && !end_dealing(optimizer, error))
        return false;
    for (int i = 0; planner_at(i) && !is_stopped(optimizer); i++) {
        const Planner *planner = planner_at(i);
        if (planner != plan->planner && !planner->reaches &&
            planner_width(planner, plan->instance, plan->options.k) <= optimizer->problem.width &&
            !start_from_planner(optimizer, planner, error))
            return false;
    }
    return !optimizer->searches || enter_best_construction(optimizer, error);
}

/* Climbs until the search has done this much work, shaking its best layout whenever it is stuck.
 * Sets *settled if that has stopped helping. */
static bool climb(Optimizer *optimizer, double work, bool *settled, Error *error)
{
    Search *search = &optimizer->search;
    search_from(search, optimizer->best);
    optimizer->best_cost = search->cost;
    int shakes = 0;
    while (search->work < work && !is_stopped(optimizer) && !*settled) {
        int kept = optimizer->record->changes_kept;
        set_progress(optimizer, SEARCH_SHARE * fmin(1, search->work / optimizer->search_work));
        if (!search_step(search, optimizer->task, optimizer->record, error))
            return false;
        if (optimizer->record->changes_kept > kept) {
            shakes = keep_if_best(optimizer) ? 0 : shakes;
            report(optimizer);
        }
        if (search_is_stuck(search)) {
            *settled = ++shakes > MOST_FRUITLESS_SHAKES;
            search_from_near(search, optimizer->best);
            keep_if_best(optimizer);
        }
    }
    return true;
}

/* Each round has fresh samples, so what one round fitted to noise the next does not build on. */
static bool search_in_rounds(Optimizer *optimizer, Error *error)
{
    Search *search = &optimizer->search;
    for (int round = 1; round <= optimizer->rounds && !is_stopped(optimizer); round++) {
        if (round > 1 && !search->training.outcome_count)
            search_draw(search, round);
        double share = (optimizer->search_work - search->work) / (optimizer->rounds - round + 1);
        bool settled = false;
        if (!climb(optimizer, search->work + share, &settled, error))
            return false;
        bool is_late = round + USUAL_ROUNDS > optimizer->rounds || settled || is_stopped(optimizer);
        if (is_late &&
            memcmp(optimizer->layout, optimizer->best, layout_bytes(&optimizer->problem)) != 0) {
            char name[sizeof optimizer->record->candidates->name];
            snprintf(name, sizeof name, "search, round %d", round);
            memcpy(optimizer->layout, optimizer->best, layout_bytes(&optimizer->problem));
            if (!enter_layout(optimizer, name, CANDIDATE_SEARCH, error))
                return false;
        }
        if (settled)
            break;
    }
    return true;
}

static bool choose_winner(Optimizer *optimizer, Error *error)
{
    while (contest_is_open(&optimizer->contest) && !is_stopped(optimizer)) {
        if (!contest_continue(&optimizer->contest, optimizer->task, error))
            return false;
        set_progress(optimizer, (1 + optimizer->record->work) / 2);
        report(optimizer);
    }
    if (!optimizer->record->stopped)
        set_progress(optimizer, 1);
    optimizer->plan->reservation = contest_take_winner(&optimizer->contest);
    report(optimizer);
    return true;
}

static double work_allowed(const Problem *problem, double budget)
{
    double size = fmax(1, (double)problem_slots(problem)) / USUAL_SLOTS;
    return (budget > 0 ? budget : 1) * USUAL_WORK *
           pow(size, size < 1 ? SMALL_GROWTH : LARGE_GROWTH);
}

/* Decides whether to search, and returns the number of training samples. Even without a search, one
 * batch of them picks among the rules for far less than the second stage would take. */
static int plan_training(Optimizer *optimizer)
{
    const Problem *problem = &optimizer->problem;
    if (problem->width == problem->machine_count || problem->job_count == 0)
        return 0;
    int samples =
        search_samples(problem, optimizer->search_work * USUAL_ROUNDS / optimizer->rounds);
    optimizer->searches = samples > 0;
    bool picks = optimizer->contest.is_short && problem->tier_count > 1 &&
                 problem_slots(problem) <= MOST_PICKED_SLOTS;
    return samples == 0 && picks ? LANES : samples;
}

static bool optimizer_init(Optimizer *optimizer, Error *error)
{
    const Plan *plan = optimizer->plan;
    Problem *problem = &optimizer->problem;
    int width = planner_width(plan->planner, plan->instance, plan->options.k);
    int threads = task_threads(optimizer->task);
    if (!problem_init(problem, plan->instance, width, error))
        return false;
    problem->task = optimizer->task;
    double work = work_allowed(problem, plan->options.budget);
    optimizer->search_work = SEARCH_SHARE * work;
    optimizer->rounds = (int)fmin(
        USUAL_ROUNDS * pow(fmax(plan->options.budget, 1), ROUNDS_GROWTH) + 0.5, MOST_ROUNDS);
    if (!contest_init(&optimizer->contest, plan->instance, width, plan->options.seed,
                      work - optimizer->search_work, threads, optimizer->record, error))
        return false;
    int samples = plan_training(optimizer);
    optimizer->best_cost = INFINITY;
    optimizer->layout = ARENA_NEW(&optimizer->arena, int, (size_t)problem->all_jobs *width);
    optimizer->best = ARENA_NEW(&optimizer->dealing, int, samples ? problem_slots(problem) : 0);
    dealer_init(&optimizer->dealer, problem, &optimizer->dealing);
    if (!arena_ok(&optimizer->arena, error) || !arena_ok(&optimizer->dealing, error))
        return false;

    /* A job that a history never saw may yet appear. */
    memset(optimizer->layout, -1, (size_t)problem->all_jobs * width * sizeof(int));
    deal_fill(&optimizer->dealer, deal_rule_at(0),
              (Range){problem->job_count, problem->all_jobs - problem->job_count},
              optimizer->layout, next_deal(optimizer));
    return !samples ||
           search_init(&optimizer->search, problem, plan->options.seed, samples, threads, error);
}

static bool optimize(Plan *plan, Task *task, Error *error)
{
    plan->optimize = ARENA_NEW(&plan->arena, OptimizeRecord, 1);
    if (!plan->optimize)
        return FAIL_MEMORY(error);
    if (!instance_is_plain(plan->instance)) {
        CopiesRequest request = {.instance = plan->instance, .options = plan->options};
        return copies_optimize(&request, &plan->reservation, plan->optimize, task, error);
    }
    Optimizer optimizer = {.plan = plan, .task = task, .record = plan->optimize};
    set_progress(&optimizer, 0);
    bool ok = optimizer_init(&optimizer, error) && gather_starts(&optimizer, error) &&
              (!optimizer.searches || search_in_rounds(&optimizer, error)) &&
              choose_winner(&optimizer, error);
    search_free(&optimizer.search);
    contest_free(&optimizer.contest);
    problem_free(&optimizer.problem);
    arena_free(&optimizer.dealing);
    arena_free(&optimizer.arena);
    return ok;
}

const Planner planner_optimize = {
    .name = "optimize",
    .summary = "searches for the best reservation on sampled realizations",
    .guarantee = "None, but on its validation samples it is behind no planner that it starts from.",
    .width = WIDTH_K,
    .chooses_copies = true,
    .make = optimize,
};
