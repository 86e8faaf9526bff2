#include "reserve/copies/copies.h"

#include <math.h>
#include <stdio.h>

#include "model/outcomes.h"
#include "model/restriction.h"
#include "reserve/copies/anneal.h"
#include "reserve/copies/exchange.h"
#include "reserve/copies/polish.h"
#include "reserve/copies/replicate.h"
#include "reserve/fit.h"
#include "reserve/optimize/contest.h"
#include "reserve/planner_rows.h"

enum {
    PROGRESS_STEPS = 1000,
    FEWEST_PERIODS = 32, /* scenarios that are taken for a sample of a history */
    SMALL_SIZE = 32,
    SMALL_RUNS = 3,
    MOST_LISTED = 4096, /* outcomes */
};

/* A budget of 1 is about this many nanoseconds where jobs and machines number USUAL_SIZE. */
static const double USUAL_WORK = 3.6e8;
static const double USUAL_SIZE = 80;
static const double SMALL_GROWTH = 1.4;
static const double LARGE_GROWTH = 0.33;
static const double SERVING_WORK = 1.4;   /* times that, unless the size alone asks for more */
static const double CONTEST_SHARE = 0.25; /* these two are on top of it */
static const double POLISH_SHARE = 0.5;
static const double LISTING_WORK = 30; /* for one reservation in one outcome */
static const double SEARCH_END = 0.95; /* of the progress */

/* With less work than this for each copy, the search prices moves by the even split, which takes
 * no longer on a larger instance. */
static const double LEAST_SWEEPING_WORK = 500; /* times the copies, again */

/* Loads with heavier tails than this are planned better on samples than on moments. */
static const double MOST_KURTOSIS = 4;

typedef struct {
    const CopiesRequest *request;
    const Instance *instance;
    OptimizeRecord *record;
    Task *task;
    int width;
    double work;
    double unlimited_share; /* of the progress, for the plan without limits */
    bool settled;           /* the limits do not bind that plan */
    Contest contest;
} Chooser;

static bool is_stopped(Chooser *chooser)
{
    return optimize_is_stopped(&chooser->request->options.watch, chooser->record);
}

static void report(Chooser *chooser, double share)
{
    const OptimizeWatch *watch = &chooser->request->options.watch;
    task_advance(chooser->task, (int64_t)(PROGRESS_STEPS * share) -
                                    (int64_t)(PROGRESS_STEPS * chooser->record->work));
    chooser->record->work = share;
    if (watch->notify)
        watch->notify(watch->context, chooser->record);
}

static bool enter(Chooser *chooser, Reservation *reservation, const char *name,
                  CandidateOrigin origin, Error *error)
{
    if (!contest_enter(&chooser->contest, reservation, name, origin, chooser->task, error))
        return false;
    report(chooser, chooser->record->work);
    return true;
}

static bool start_from_rule(Chooser *chooser, Random *random, Error *error)
{
    Reservation start;
    bool ok =
        replicate_jobs(&start, chooser->instance, chooser->width, random, chooser->task, error) &&
        enter(chooser, &start, random ? "replicate, shaken" : planner_replicate.name,
              random ? CANDIDATE_CONSTRUCTION : CANDIDATE_PLANNER, error);
    reservation_free(&start);
    return ok;
}

/* A planner that fails on this instance is no starting point, and no reason to fail. */
static bool start_from_planner(Chooser *chooser, const Planner *planner, Error *error)
{
    const PlanOptions *given = &chooser->request->options;
    PlanOptions options = {.k = given->k, .seed = given->seed};
    Task planning = {.threads = task_threads(chooser->task), .parent = chooser->task};
    const Plan *plan = plan_make(planner, chooser->instance, &options, &planning, error);
    if (!plan)
        return error->kind == ERROR_FAILED;
    Reservation start = {0};
    bool ok = reservation_widest(&plan->reservation) > chooser->width ||
              (reservation_copy(&start, &plan->reservation, error) &&
               enter(chooser, &start, planner->name, CANDIDATE_PLANNER, error));
    plan_release(plan);
    return ok;
}

/* The copies that every job could have. */
static int common_width(const Chooser *chooser)
{
    int64_t share = instance_total_slots(chooser->instance) / chooser->instance->jobs.count;
    return share < chooser->width ? (int)share : chooser->width;
}

/* The search without limits knows whole jobs best, and scales furthest. */
static bool wants_unlimited(const Chooser *chooser)
{
    SplitRule split = chooser->instance->split;
    return !chooser->request->serves &&
           (split == SPLIT_NONE ||
            (split == SPLIT_BEST && common_width(chooser) == chooser->width));
}

static void follow_unlimited(void *context, const OptimizeRecord *record)
{
    Chooser *chooser = context;
    report(chooser, chooser->unlimited_share * record->work);
}

static bool start_without_limits(Chooser *chooser, Error *error)
{
    Instance plain = *chooser->instance; /* a view, which shares its holders */
    plain.slots = NULL;
    plain.all_have_slots = false;
    plain.allowed = (Allowed){0};
    plain.split = SPLIT_NONE;
    PlanOptions options = chooser->request->options;
    options.k = common_width(chooser);
    options.watch = (OptimizeWatch){follow_unlimited, chooser, options.watch.stop};
    Task planning = {.threads = task_threads(chooser->task), .parent = chooser->task};
    const Plan *plan = plan_make(&planner_optimize, &plain, &options, &planning, error);
    Reservation start = {0};
    Error unfit;
    bool fits = plan && reservation_check(&plan->reservation, chooser->instance, &unfit);
    chooser->settled =
        fits && options.k == chooser->width && !instance_is_divisible(chooser->instance);
    bool ok = plan && reservation_copy(&start, &plan->reservation, error) &&
              (fits ||
               reservation_fit(&start, chooser->instance, chooser->width, chooser->task, error)) &&
              replicate_more(&start, chooser->instance, chooser->width, chooser->task, error) &&
              enter(chooser, &start, fits ? "as without limits" : "without limits, fitted",
                    CANDIDATE_PLANNER, error);
    if (ok && chooser->settled) {
        OptimizeRecord *record = chooser->record;
        record->changes_tried = plan->optimize->changes_tried;
        record->changes_kept = plan->optimize->changes_kept;
        for (int i = 0; i < OPTIMIZE_MOST_CHANGES; i++)
            record->changes[i] = plan->optimize->changes[i];
    }
    reservation_free(&start);
    plan_release(plan);
    return ok;
}

/* Under the even split good reservations can lie many bad moves apart, so a tiny instance is solved
 * outright. */
static bool wants_exact(const Chooser *chooser)
{
    const Instance *instance = chooser->instance;
    double reservations = exp2((double)instance->jobs.count * instance->machines.count);
    int most_outcomes = (int)fmin(chooser->work / (LISTING_WORK * reservations), MOST_LISTED);
    Error unreached;
    return instance->split == SPLIT_EVEN && outcomes_count(instance, most_outcomes) > 0 &&
           planner_exact.reaches(instance, chooser->request->options.k, &unreached);
}

static bool gather_starts(Chooser *chooser, Error *error)
{
    const CopiesRequest *request = chooser->request;
    if (!start_from_rule(chooser, NULL, error) ||
        (wants_unlimited(chooser) && !is_stopped(chooser) && !start_without_limits(chooser, error)))
        return false;
    for (int i = 0; !request->serves && planner_at(i) && !is_stopped(chooser); i++) {
        const Planner *planner = planner_at(i);
        if (planner != &planner_optimize && planner != &planner_replicate &&
            (!planner->reaches || (planner == &planner_exact && wants_exact(chooser))) &&
            planner_width(planner, chooser->instance, request->options.k) <= chooser->width &&
            !start_from_planner(chooser, planner, error))
            return false;
    }
    Random random = random_open(request->options.seed, STREAM_COPIES, 0, 4);
    return request->serves || chooser->settled || is_stopped(chooser) ||
           start_from_rule(chooser, &random, error);
}

static const Reservation *leader_of(const Chooser *chooser)
{
    return &chooser->contest.entrants[chooser->record->chosen].reservation;
}

static bool may_drop(const Chooser *chooser)
{
    return chooser->instance->split == SPLIT_EVEN && !chooser->request->serves;
}

/* Only under the even split can one more copy do harm. */
static bool copy_leader(const Chooser *chooser, Reservation *reservation, Error *error)
{
    const Reservation *leader = leader_of(chooser);
    return reservation_copy(reservation, leader, error) &&
           (may_drop(chooser) ||
            replicate_more(reservation, chooser->instance, chooser->width, chooser->task, error));
}

/* With one copy of each job all splits are alike. */
static SplitRule split_to_score(const Chooser *chooser, const Reservation *start, double work)
{
    double copies = (double)reservation_total(start);
    double spare = copies - start->job_count;
    return spare == 0 || work < LEAST_SWEEPING_WORK * copies * spare ? SPLIT_EVEN
                                                                     : chooser->instance->split;
}

static bool run_search(Chooser *chooser, Batches *batches, int run, int runs, Error *error)
{
    Reservation reservation = {0};
    bool ok = copy_leader(chooser, &reservation, error);
    Annealing annealing = {
        .batches = batches,
        .reservation = &reservation,
        .record = chooser->record,
        .split = split_to_score(chooser, &reservation, chooser->work / runs),
        .width = chooser->width,
        .drops = may_drop(chooser),
        .seed = chooser->request->options.seed,
        .run = run,
        .work = chooser->work / runs,
    };
    double begun = chooser->unlimited_share;
    for (int stage = 0; ok && stage < ANNEAL_STAGES && !is_stopped(chooser); stage++) {
        ok = anneal_stage(&annealing, stage, chooser->task, error);
        report(chooser,
               begun + (SEARCH_END - begun) * (run + (stage + 1.0) / ANNEAL_STAGES) / runs);
    }
    char name[sizeof chooser->record->candidates->name];
    snprintf(name, sizeof name, "annealing, run %d", run + 1);
    ok = ok && enter(chooser, &reservation, name, CANDIDATE_SEARCH, error);
    reservation_free(&reservation);
    return ok;
}

static Trust trust_in(const CopiesRequest *request)
{
    if (request->serves)
        return TRUST_HEDGED;
    return request->instance->scenario_count >= FEWEST_PERIODS ? TRUST_BLURRED : TRUST_EXACT;
}

static bool suits_moments(const Chooser *chooser)
{
    const Instance *instance = chooser->instance;
    const Reservation *leader = leader_of(chooser);
    int64_t copies = reservation_total(leader);
    return chooser->request->serves && moments_are_possible(instance) &&
           (instance->split == SPLIT_EVEN || copies == instance->jobs.count) &&
           copies == (int64_t)instance->machines.count * instance_slots(instance, 0) &&
           instance->machines.count > 1;
}

static bool search_moments(Chooser *chooser, const Moments *moments, Error *error)
{
    Exchanging exchanging = {chooser->instance, moments, chooser->width,
                             chooser->request->options.seed, chooser->work};
    Reservation reservation = {0};
    bool ok = copy_leader(chooser, &reservation, error) &&
              exchange_copies(&exchanging, &reservation, chooser->task, error) &&
              enter(chooser, &reservation, "annealing on moments", CANDIDATE_SEARCH, error);
    reservation_free(&reservation);
    return ok;
}

static bool search_samples(Chooser *chooser, Error *error)
{
    const Instance *instance = chooser->instance;
    int runs = instance->jobs.count + instance->machines.count <= SMALL_SIZE ? SMALL_RUNS : 1;
    int room = anneal_batches(instance, chooser->work / runs);
    if (room == 0 || instance->total_mean == 0)
        return true;
    Batches batches;
    bool ok =
        batches_init(&batches, instance, room, trust_in(chooser->request), chooser->task, error);
    for (int run = 0; ok && run < runs && !is_stopped(chooser); run++)
        ok = run_search(chooser, &batches, run, runs, error);
    batches_free(&batches);
    return ok;
}

/* Token counts are often near normal within a kind of period, which other sizes need not be. */
static bool search(Chooser *chooser, Error *error)
{
    if (!suits_moments(chooser))
        return search_samples(chooser, error);
    Moments moments;
    bool ok = moments_init(&moments, chooser->instance, error) &&
              (moments.kurtosis <= MOST_KURTOSIS ? search_moments(chooser, &moments, error)
                                                 : search_samples(chooser, error));
    moments_free(&moments);
    return ok;
}

/* A sample of traffic is not polished on, since that would learn its accidents. */
static bool polish_leader(Chooser *chooser, Error *error)
{
    Polishing polishing = {chooser->instance, chooser->width, may_drop(chooser),
                           chooser->request->options.seed, POLISH_SHARE * chooser->work};
    const Reservation *leader = leader_of(chooser);
    bool is_sample =
        chooser->request->serves && chooser->instance->scenario_count >= FEWEST_BLURRED;
    if (is_sample || is_stopped(chooser) || !polish_is_possible(&polishing, leader))
        return true;
    Reservation reservation = {0};
    bool ok = copy_leader(chooser, &reservation, error) &&
              polish(&polishing, &reservation, chooser->task, error) &&
              enter(chooser, &reservation, "single changes to the best", CANDIDATE_SEARCH, error);
    reservation_free(&reservation);
    return ok;
}

static bool choose_winner(Chooser *chooser, Reservation *reservation, Error *error)
{
    while (contest_is_open(&chooser->contest) && !is_stopped(chooser)) {
        if (!contest_continue(&chooser->contest, chooser->task, error))
            return false;
        report(chooser, (1 + chooser->record->work) / 2);
    }
    *reservation = contest_take_winner(&chooser->contest);
    report(chooser, chooser->record->stopped ? chooser->record->work : 1);
    return true;
}

static double usual_work(const CopiesRequest *request)
{
    const Instance *instance = request->instance;
    double size = ((double)instance->jobs.count + instance->machines.count) / USUAL_SIZE;
    double least = request->serves ? SERVING_WORK : 1;
    return USUAL_WORK *
           (size < 1 ? least * pow(size, SMALL_GROWTH) : fmax(least, pow(size, LARGE_GROWTH)));
}

bool copies_optimize(const CopiesRequest *request, Reservation *reservation, OptimizeRecord *record,
                     Task *task, Error *error)
{
    const Instance *instance = request->instance;
    const PlanOptions *options = &request->options;
    Chooser chooser = {
        .request = request,
        .instance = instance,
        .record = record,
        .task = task,
        .width = planner_width(&planner_optimize, instance, options->k),
        .work = (options->budget > 0 ? options->budget : 1) * usual_work(request),
    };
    chooser.unlimited_share = wants_unlimited(&chooser) ? 0.5 : 0;
    *record = (OptimizeRecord){0};
    *reservation = (Reservation){0};
    task_begin(task, "optimizing", PROGRESS_STEPS);
    int usual_width = (int)fmin(common_width(&chooser) + 1, chooser.width);
    bool ok = contest_init(&chooser.contest, instance, usual_width, options->seed,
                           CONTEST_SHARE * chooser.work, task_threads(task), record, error) &&
              gather_starts(&chooser, error) &&
              (chooser.settled || (search(&chooser, error) && polish_leader(&chooser, error))) &&
              choose_winner(&chooser, reservation, error);
    contest_free(&chooser.contest);
    return ok;
}
