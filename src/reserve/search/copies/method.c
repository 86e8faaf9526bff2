/* The method under limits: it chooses how many copies each job gets, and where. */
#include <math.h>
#include <string.h>

#include "model/filling.h"
#include "model/outcomes.h"
#include "reserve/planner_rows.h"
#include "reserve/replicate.h"
#include "reserve/search/copies/batches.h"
#include "reserve/search/copies/improve.h"

enum {
    MOST_LISTED = 4096, /* outcomes */
};

/* A budget of 1 is about this many nanoseconds where jobs and machines number USUAL_SIZE. */
static const double USUAL_WORK = 3.6e8;
static const double USUAL_SIZE = 80;
static const double SMALL_GROWTH = 1.4;
static const double LARGE_GROWTH = 0.33;
static const double SERVING_WORK = 1.4;    /* times that, unless the size alone asks for more */
static const double RACE_SHARE = 0.25;     /* on top of it */
static const double LISTING_WORK = 30;     /* for one reservation in one outcome */
static const double UNLIMITED_SHARE = 0.5; /* of the progress, for the plan without limits */

/* Loads with heavier tails than this are planned better on samples than on moments. */
static const double MOST_KURTOSIS = 4;

static bool start_from_rule(Search *search, Random *random, Error *error)
{
    Reservation start;
    bool ok =
        replicate_jobs(&start, search->instance, search->width, random, search->task, error) &&
        search_enter(search, &start, random ? "replicate, shaken" : planner_replicate.name,
                     random ? CANDIDATE_CONSTRUCTION : CANDIDATE_PLANNER, error);
    reservation_free(&start);
    return ok;
}

/* The copies that every job could have. */
static int common_width(const Search *search)
{
    int64_t share = instance_total_slots(search->instance) / search->instance->jobs.count;
    return share < search->width ? (int)share : search->width;
}

static void follow_unlimited(void *search, const OptimizeRecord *record)
{
    search_report(search, UNLIMITED_SHARE * record->work, true);
}

static bool start_without_limits(Search *search, Error *error)
{
    Instance plain = *search->instance; /* a view, which shares its holders */
    plain.slots = NULL;
    plain.all_have_slots = false;
    plain.allowed = (Allowed){0};
    plain.split = SPLIT_NONE;
    PlanOptions options = search->request->options;
    options.k = common_width(search);
    options.watch = (OptimizeWatch){follow_unlimited, search, options.watch.stop};
    const Plan *plan = search_plan(search, &planner_optimize, &plain, &options, error);
    Reservation start = {0};
    Error unfit;
    bool fits = plan && reservation_check(&plan->reservation, search->instance, &unfit);
    search->is_settled =
        fits && options.k == search->width && !instance_is_divisible(search->instance);
    bool ok =
        plan && reservation_copy(&start, &plan->reservation, error) &&
        (fits || reservation_fit(&start, search->instance, search->width, search->task, error)) &&
        replicate_more(&start, search->instance, search->width, search->task, error) &&
        search_enter(search, &start, fits ? "as without limits" : "without limits, fitted",
                     CANDIDATE_PLANNER, error);
    if (ok && search->is_settled) {
        search->record->changes_tried = plan->optimize->changes_tried;
        search->record->changes_kept = plan->optimize->changes_kept;
        memcpy(search->record->changes, plan->optimize->changes, sizeof plan->optimize->changes);
    }
    reservation_free(&start);
    plan_release(plan);
    return ok;
}

/* The method without limits knows whole jobs best, and scales furthest. */
static bool construct(Search *search, Error *error)
{
    SplitRule split = search->instance->split;
    bool suits =
        !search->request->serves &&
        (split == SPLIT_NONE || (split == SPLIT_BEST && common_width(search) == search->width));
    return start_from_rule(search, NULL, error) &&
           (!suits || search_is_over(search) || start_without_limits(search, error));
}

/* Under the even split good reservations can lie many bad changes apart, so a tiny instance is
 * solved outright. */
static bool wants(const Search *search, const Planner *planner)
{
    const Instance *instance = search->instance;
    if (search->request->serves || !planner->reaches)
        return !search->request->serves && planner != &planner_replicate;
    double reservations = exp2((double)instance->jobs.count * instance->machines.count);
    int most_outcomes = (int)fmin(search->work / (LISTING_WORK * reservations), MOST_LISTED);
    Error unreached;
    return instance->split == SPLIT_EVEN && outcomes_count(instance, most_outcomes) > 0 &&
           planner->reaches(instance, search->request->options.k, &unreached);
}

/* Token counts are often near normal within a kind of period, which other sizes need not be. */
static bool anneal(Search *search, Error *error)
{
    const Instance *instance = search->instance;
    int64_t copies = reservation_total(race_leader(&search->race));
    bool suits_moments =
        search->request->serves && moments_are_possible(instance) &&
        (instance->split == SPLIT_EVEN || copies == instance->jobs.count) &&
        copies == (int64_t)instance->machines.count * instance_slots(instance, 0) &&
        instance->machines.count > 1;
    Moments moments = {.kurtosis = INFINITY};
    if (suits_moments && !moments_init(&moments, instance, &search->scratch, error))
        return false;
    return moments.kurtosis <= MOST_KURTOSIS ? anneal_on_moments(search, &moments, error)
                                             : anneal_on_samples(search, error);
}

/* A sample of traffic is not polished on, since that would learn its accidents. */
static bool improve(Search *search, Error *error)
{
    bool serves = search->request->serves;
    bool is_sample = serves && search->instance->scenario_count >= FEWEST_BLURRED;
    Random random = random_open(search->seed, STREAM_COPIES, 0, 4);
    return search->is_settled || search_is_over(search) ||
           ((serves || search->is_limited || start_from_rule(search, &random, error)) &&
            anneal(search, error) &&
            (is_sample || search_is_over(search) || polish(search, error)));
}

static bool begin(Search *search, double budget, Error *error)
{
    const Instance *instance = search->instance;
    double size = ((double)instance->jobs.count + instance->machines.count) / USUAL_SIZE;
    double least = search->request->serves ? SERVING_WORK : 1;
    search->work = budget * (USUAL_WORK * (size < 1 ? least * pow(size, SMALL_GROWTH)
                                                    : fmax(least, pow(size, LARGE_GROWTH))));
    int usual_width = (int)fmin(common_width(search) + 1, search->width);
    return race_open(&search->race, usual_width, RACE_SHARE * search->work, error);
}

const Method method_copies = {begin, construct, wants, search_enter_copy, improve};
