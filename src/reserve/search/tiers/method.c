/* The method for the paper's model: starts that are built by tiers of speed, and a local search
 * that moves groups of like jobs between the tiers. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "reserve/search/tiers/climb.h"

enum {
    USUAL_ROUNDS = 5,            /* and the most that enter the race */
    MOST_PICKED_SLOTS = 1 << 22, /* beyond which the stand-in would take too much memory */
};

/* A budget of 1 is about this many nanoseconds on an instance with USUAL_SLOTS. It grows as a
 * low power of the slots, since large instances need few, large changes. */
static const double USUAL_WORK = 1.7e8;
static const double USUAL_SLOTS = 300;
static const double SMALL_GROWTH = 0.4;
static const double LARGE_GROWTH = 0.35;

/* Of a budget above 1, this power goes into more rounds, and the rest into more samples. */
static const double ROUNDS_GROWTH = 0.6;
static const double MOST_ROUNDS = 200;

static const char *const rule_names[RULE_COUNT] = {"even spread",
                                                   "fast with slow",
                                                   "fast with slow, by risk",
                                                   "by risk, then anywhere",
                                                   "by risk, then faster",
                                                   "by risk, then fastest",
                                                   "across the speeds"};

typedef struct {
    Problem problem;
    Builder builder;
    uint64_t builds;
    int samples; /* for training; may be 0 */
    bool climbs; /* false where the budget is too small for that */
    int rounds;
    Climb climb;
    int *layout;           /* of all jobs. Those of mean 0 get their machines once */
    const char *best_name; /* of the rule that built the climb's best; NULL for the start */
} Tiers;

static Random next_stream(Search *search)
{
    return random_open(search->seed, STREAM_SEARCH, 0, ((Tiers *)search->own)->builds++);
}

static void fill_layout(Search *search, BuildRule rule)
{
    Tiers *tiers = search->own;
    construct_fill(&tiers->builder, rule, (Range){0, tiers->problem.job_count}, tiers->layout,
                   next_stream(search));
}

static bool enter_layout(Search *search, const char *name, CandidateOrigin origin, Error *error)
{
    const Tiers *tiers = search->own;
    Reservation reservation;
    if (!task_continue(search->task, error) ||
        !reservation_init(&reservation, search->instance, search->width, error))
        return false;
    layout_to_reservation(&tiers->problem, tiers->layout, &reservation);
    return search_enter(search, &reservation, name, origin, error);
}

static bool enter_best(Search *search, const char *name, CandidateOrigin origin, Error *error)
{
    Tiers *tiers = search->own;
    memcpy(tiers->layout, tiers->climb.best, layout_bytes(&tiers->problem));
    return !name || enter_layout(search, name, origin, error);
}

/* Training samples pick the one construction that enters, unless there are none. */
static bool offer_layout(Search *search, const char *name, Error *error)
{
    Tiers *tiers = search->own;
    if (!tiers->samples)
        return enter_layout(search, name, CANDIDATE_CONSTRUCTION, error);
    if (climb_offer(&tiers->climb, tiers->layout))
        tiers->best_name = name;
    return task_continue(search->task, error);
}

/* With equal speeds all rules are alike. */
static bool construct(Search *search, Error *error)
{
    Tiers *tiers = search->own;
    int rules = tiers->problem.tier_count == 1 ? 1 : RULE_COUNT;
    bool ok = true;
    for (int rule = 0; ok && rule < rules && (rule == 0 || !search_is_over(search)); rule++) {
        memset(tiers->layout, -1, layout_bytes(&tiers->problem));
        fill_layout(search, (BuildRule)rule);
        ok = offer_layout(search, rule_names[rule], error);
    }
    if (!ok || tiers->climbs)
        return ok;
    /* Only planners remain, and the second stage needs the memory. */
    if (tiers->samples)
        memcpy(tiers->layout, tiers->climb.best, layout_bytes(&tiers->problem));
    arena_free(&search->scratch);
    return !tiers->best_name ||
           enter_layout(search, tiers->best_name, CANDIDATE_CONSTRUCTION, error);
}

static bool wants(const Search *search, const Planner *planner)
{
    (void)search;
    return !planner->reaches;
}

/* The reservation enters as it is. It is also offered with its empty slots filled, and with its
 * machines given out anew within their tiers. */
static bool adopt(Search *search, const Reservation *planned, const char *name, Error *error)
{
    Tiers *tiers = search->own;
    layout_from_reservation(&tiers->problem, planned, tiers->problem.job_count, tiers->layout);
    bool ok = enter_layout(search, name, CANDIDATE_PLANNER, error);
    if (!ok || !tiers->climbs)
        return ok;
    fill_layout(search, RULE_EVEN);
    if (!offer_layout(search, "a planner's, filled", error))
        return false;
    construct_again(&tiers->builder, tiers->layout, next_stream(search));
    return offer_layout(search, "a planner's, evened out", error);
}

/* Each round has fresh samples, so what one round fitted to noise the next does not build on. */
static bool improve(Search *search, Error *error)
{
    Tiers *tiers = search->own;
    Climb *climb = &tiers->climb;
    if (!tiers->climbs)
        return true;
    bool ok = enter_best(search, tiers->best_name, CANDIDATE_CONSTRUCTION, error);
    bool settled = false;
    for (int round = 1; ok && !settled && round <= tiers->rounds && !search_is_over(search);
         round++) {
        if (round > 1 && !climb->training.outcome_count)
            climb_draw(climb, round);
        double share = (search->work - climb->work) / (tiers->rounds - round + 1);
        ok = climb_until(climb, climb->work + share, &settled, error);
        bool is_late = round + USUAL_ROUNDS > tiers->rounds || settled || search_is_over(search);
        char name[sizeof search->record->candidates->name];
        snprintf(name, sizeof name, "search, round %d", round);
        if (ok && is_late && memcmp(tiers->layout, climb->best, layout_bytes(&tiers->problem)) != 0)
            ok = enter_best(search, name, CANDIDATE_SEARCH, error);
    }
    return ok;
}

/* Even without a climb, one batch of samples picks among the rules for far less than the second
 * stage would take. */
static void plan_training(const Search *search, Tiers *tiers)
{
    const Problem *problem = &tiers->problem;
    if ((problem->width == problem->machine_count && !search->is_limited) ||
        problem->job_count == 0)
        return;
    tiers->samples = climb_samples(problem, search->work * USUAL_ROUNDS / tiers->rounds);
    tiers->climbs = tiers->samples > 0;
    if (!tiers->climbs && search->race.is_short && problem->tier_count > 1 &&
        problem_slots(problem) <= MOST_PICKED_SLOTS)
        tiers->samples = BATCH;
}

/* An empty slot repeats the one before it, which is no move and changes no makespan. */
static bool take_start(Search *search, Tiers *tiers, Error *error)
{
    const Problem *problem = &tiers->problem;
    int *start = ARENA_NEW(&search->scratch, int, problem_slots(problem));
    if (!arena_ok(&search->scratch, error))
        return false;
    layout_from_reservation(problem, search->request->start, problem->all_jobs, tiers->layout);
    for (size_t place = 0; place < problem_slots(problem); place++)
        start[place] = tiers->layout[place] < 0 ? start[place - 1] : tiers->layout[place];
    tiers->climb.start = search->is_limited ? start : NULL;
    if (tiers->samples)
        climb_offer(&tiers->climb, start);
    return true;
}

static bool begin(Search *search, double budget, Error *error)
{
    Tiers *tiers = search->own = ARENA_NEW(&search->arena, Tiers, 1);
    if (!arena_ok(&search->arena, error) ||
        !problem_init(&tiers->problem, search->instance, search->width, &search->arena, error))
        return false;
    Problem *problem = &tiers->problem;
    problem->task = search->task;
    double size = fmax(1, (double)problem_slots(problem)) / USUAL_SLOTS;
    double work = budget * USUAL_WORK * pow(size, size < 1 ? SMALL_GROWTH : LARGE_GROWTH);
    search->work = CLIMB_SHARE * work;
    tiers->rounds =
        (int)fmin(USUAL_ROUNDS * pow(fmax(budget, 1), ROUNDS_GROWTH) + 0.5, MOST_ROUNDS);
    size_t slots = (size_t)problem->all_jobs * search->width;
    tiers->layout = ARENA_NEW(&search->arena, int, slots);
    builder_init(&tiers->builder, problem, &search->scratch);
    if (!arena_ok(&search->arena, error) || !arena_ok(&search->scratch, error) ||
        !race_open(&search->race, search->width, work - search->work, error))
        return false;
    plan_training(search, tiers);
    if (tiers->samples && !climb_init(&tiers->climb, search, problem, tiers->samples, error))
        return false;
    if (search->request->start)
        return take_start(search, tiers, error);

    /* A job that a history never saw may yet appear. */
    memset(tiers->layout, -1, slots * sizeof(int));
    construct_fill(&tiers->builder, RULE_EVEN,
                   (Range){problem->job_count, problem->all_jobs - problem->job_count},
                   tiers->layout, next_stream(search));
    return true;
}

const Method method_tiers = {begin, construct, wants, adopt, improve};
