#include "study/standing.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "base/statistics.h"
#include "base/text.h"
#include "exact/adaptive.h"
#include "exact/reservations.h"
#include "exact/set_search.h"
#include "model/outcomes.h"
#include "reserve/bounds/supermartingale.h"

/* The chance that one estimate's bound fails. An end is the best of up to 20 of them. */
#define RISK ((1 - STANDING_CONFIDENCE) / 20)

/* What the exact solvers do in about a tenth of a second. */
#define QUICK_SECONDS 0.1
#define QUICK_ASSIGNMENTS 5e5
#define QUICK_RESERVATIONS 2e7
#define QUICK_SOLVES 1e5
#define PATIENT_SOLVES 5e5 /* before pruning */

Evidence evidence_open(const SampleSource *source, int samples, int k, const Task *task,
                       Arena *arena)
{
    Evidence evidence = {source, samples, k, task,
                         .omniscient_bounds = ARENA_NEW(arena, double, samples)};
    for (int kind = 0; kind < OPT_KINDS; kind++)
        evidence.leaders[kind].makespans = ARENA_NEW(arena, double, samples);
    return evidence;
}

/* Of an assignment that no reservation need allow. */
#define NO_WIDTH INT_MAX

/* The machines a job with which the omniscient assignment can be made. */
static int omniscient_width(const SampleSource *source)
{
    const Instance *instance = source->instance;
    Reservation all = reservation_all(instance);
    int allowed = reservation_widest(&all);
    if (set_search_is_sparing(instance))
        return NO_WIDTH;
    if (source->replay || instance_is_divisible(instance))
        return allowed;
    if (instance_has_fixed_sizes(instance))
        return 1;
    return (int)fmin(allowed, instance->jobs.count);
}

static int width_of(const Evidence *evidence, const Entry *entry)
{
    const Plan *plan = entry->plan;
    int enough = omniscient_width(evidence->source);
    if (entry->contender.kind == CONTENDER_OMNISCIENT)
        return enough;
    if (!plan || !contender_is_reserved(&entry->contender) || plan->reservation.unreserved)
        return set_search_is_sparing(entry->instance) ? NO_WIDTH : entry->instance->machines.count;
    if (entry->redraw && plan->planner && planner_is_random(plan->planner))
        return planner_width(plan->planner, entry->instance, plan->options.k);
    return reservation_widest(&plan->reservation);
}

/* A plan with one machine a job is also a policy: one that never looks. */
static bool bounds_optimum(const Evidence *evidence, const Entry *entry, int width, OptKind kind)
{
    switch (kind) {
    case OPT_ONE:
        return width <= 1;
    case OPT_RESERVED:
        return width <= evidence->k;
    case OPT_ADAPTIVE:
        return width <= 1 || contender_is_adaptive(&entry->contender);
    default:
        return true;
    }
}

Measured evidence_measured(const Evidence *evidence, const Entry *entry, const Reservation *all,
                           const double *makespans)
{
    Measured measured = {entry->contender.label, evidence->source,           all, makespans,
                         evidence->samples,      evidence->omniscient_bounds};
    if (entry->contender.kind != CONTENDER_OMNISCIENT)
        measured.reservation = entry->contender.policy ? NULL : &entry->plan->reservation;
    return measured;
}

/* The chance of a case that so many samples all miss, with the chance RISK. */
static double missed_share(int samples)
{
    return -log(RISK) / samples;
}

static bool is_capped(const Leader *leader)
{
    return *leader->name && isfinite(leader->capped.beyond);
}

static bool lead(Leader *leader, const Evidence *evidence, const Entry *entry,
                 const double *makespans, Error *error)
{
    Sentence doubt = {""};
    Reservation all = reservation_all(entry->instance);
    Measured measured = evidence_measured(evidence, entry, &all, makespans);
    if (!doubt_check(&doubt, &measured, error) ||
        !doubt_missed_cost(&measured, missed_share(evidence->samples), &leader->missed, error))
        return false;
    text_copy(leader->name, sizeof leader->name, entry->contender.label);
    leader->mean = estimate_mean(makespans, evidence->samples).mean;
    leader->capped.beyond = INFINITY;
    /* A reservation that is drawn anew may leave a job any machine. */
    if (entry->redraw && entry->contender.kind != CONTENDER_OMNISCIENT)
        measured.reservation = NULL;
    if (*doubt.text && !doubt_cap(&leader->capped, &measured, missed_share(evidence->samples),
                                  evidence->task, error))
        return false;
    leader->doubted = *doubt.text && !is_capped(leader);
    return true;
}

bool evidence_add(Evidence *evidence, const Entry *entry, const double *makespans,
                  const double *bounds, Error *error)
{
    size_t bytes = evidence->samples * sizeof *makespans;
    double mean = estimate_mean(makespans, evidence->samples).mean;
    int width = width_of(evidence, entry);
    Leader best = {.name = ""};
    if (entry->contender.kind == CONTENDER_OMNISCIENT)
        memcpy(evidence->omniscient_bounds, bounds, bytes);
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        Leader *leader = &evidence->leaders[kind];
        if (!bounds_optimum(evidence, entry, width, kind) ||
            (*leader->name && leader->mean <= mean))
            continue;
        if (!*best.name && !lead(&best, evidence, entry, makespans, error))
            return false;
        best.makespans = leader->makespans;
        *leader = best;
        memcpy(leader->makespans, makespans, bytes);
    }
    return true;
}

/* Stretches a 95% interval to RISK on each side. Samples that all agree may still have missed a
 * rare case, so it allows at least that case's share either way, and what it may add. */
static Bounded stretch(Estimate estimate, double missed)
{
    if (estimate.count < 2)
        return (Bounded){estimate.mean, 0, INFINITY};
    double freedom = estimate.count - 1;
    double factor = gsl_cdf_tdist_Qinv(RISK, freedom) / gsl_cdf_tdist_Qinv(0.025, freedom);
    double least = missed_share(estimate.count) * estimate.mean;
    double down = fmax(least, factor * (estimate.mean - estimate.low));
    double up = fmax(fmax(least, missed), factor * (estimate.high - estimate.mean));
    return (Bounded){estimate.mean, fmax(0, estimate.mean - down), estimate.mean + up};
}

static bool is_fixed(const Evidence *evidence)
{
    return !evidence->source->replay && instance_has_fixed_sizes(evidence->source->instance);
}

static void take_leaders(Standing *standing, const Evidence *evidence)
{
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        const Leader *leader = &evidence->leaders[kind];
        Optimum *optimum = &standing->optima[kind];
        Bounded reached = stretch(estimate_mean(leader->makespans, evidence->samples), 0);
        if (is_capped(leader))
            reached.high =
                fmax(reached.high, stretch(leader->capped.below, 0).high + leader->capped.beyond);
        optimum->kind = kind;
        optimum->cost =
            (Bounded){leader->mean, 0, is_fixed(evidence) ? leader->mean : reached.high};
        text_copy(optimum->found_by, sizeof optimum->found_by, leader->name);
    }
}

static void raise_low(Optimum *optimum, LowerBound low)
{
    if (low.value > optimum->cost.low)
        text_copy(optimum->low_by, sizeof optimum->low_by, low.name);
    optimum->cost.low = fmax(optimum->cost.low, low.value);
}

static LowerBound low_of(const Optimum *optimum)
{
    return (LowerBound){optimum->cost.low, optimum->low_by};
}

/* The rows on OPT_AD are in `adaptive` already. */
static bool take_proofs(Optimum *optima, const Instance *instance, int k, LowerBound adaptive,
                        Task *task, Error *error)
{
    LowerBound own[OPT_KINDS] = {[OPT_ONE] = adaptive, [OPT_ADAPTIVE] = adaptive};
    for (OptKind kind = 0; kind < OPT_KINDS; kind++)
        if (kind != OPT_ADAPTIVE && !bounds_raise(&own[kind], kind, instance, k, task, error))
            return false;
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        raise_low(&optima[kind], own[OPT_OMNISCIENT]);
        raise_low(&optima[kind], own[kind]);
    }
    return true;
}

static bool are_reservations_quick(const Instance *instance, int k)
{
    Error unused;
    double machines = instance->machines.count;
    double jobs = instance->jobs.count;
    if (!reservations_check(instance, EXACT_MACHINES, &unused))
        return false;
    double outcomes = outcomes_count(instance, (int)QUICK_ASSIGNMENTS);
    if (!instance_is_plain(instance)) {
        Kinds kinds;
        kinds_find_reserving(&kinds, instance);
        double costings = 0;
        for (int width = 1; width <= k && width <= set_search_widest(instance); width++)
            costings += outcomes * set_search_size(instance, &kinds, width);
        return outcomes > 0 && (instance_is_divisible(instance)
                                    ? costings <= QUICK_SOLVES
                                    : outcomes * pow(machines, jobs) <= QUICK_ASSIGNMENTS &&
                                          costings <= QUICK_RESERVATIONS);
    }
    double sets = 1;
    for (int width = 1; 2 * width <= machines && width < jobs; width++)
        sets *= (machines - width + 1) / width;
    return outcomes > 0 && outcomes * pow(machines, jobs) <= QUICK_ASSIGNMENTS &&
           outcomes * pow(sets, jobs) <= QUICK_RESERVATIONS;
}

/* Like jobs make counting far quicker than their number suggests. */
static bool are_reservations_countable(const Instance *instance, int k)
{
    Error unused;
    if (instance_is_correlated(instance) || !reservations_check(instance, k, &unused))
        return false;
    Kinds kinds;
    kinds_find_reserving(&kinds, instance);
    double solves = 0;
    for (int width = 1; width <= k && set_search_is_needed(instance, width); width++)
        solves += set_search_size(instance, &kinds, width) *
                  set_search_ways(instance, &kinds, width, 1, 0);
    return solves <= PATIENT_SOLVES;
}

static void settle(Optimum *optimum, double cost)
{
    *optimum = (Optimum){optimum->kind, bounded_exactly(cost), FOUND_EXACTLY, FOUND_EXACTLY};
}

static bool take_reservations(Optimum *optima, const Instance *instance, int k,
                              ReservationMethod method, Task *task, Error *error)
{
    BestReservations best;
    if (!reservations_solve(&best, instance, k, method, task, error))
        return false;
    int machines = instance->machines.count;
    settle(&optima[OPT_ONE], best.costs[0]);
    settle(&optima[OPT_RESERVED], best.costs[(k < machines ? k : machines) - 1]);
    settle(&optima[OPT_OMNISCIENT], best.omniscient);
    Optimum *adaptive = &optima[OPT_ADAPTIVE];
    adaptive->cost.high = fmin(adaptive->cost.high, best.costs[0]);
    if (adaptive->cost.found > best.costs[0] * (1 + GAP_ROUNDING)) {
        adaptive->cost.found = best.costs[0];
        text_copy(adaptive->found_by, sizeof adaptive->found_by, "exact:k=1");
    }
    return true;
}

static bool take_exact(Optimum *optima, const Instance *instance, int k, Task *task, Error *error)
{
    Error unused;
    bool quick = are_reservations_quick(instance, k);
    double coins = optimum_of_coins(instance);
    if (!isnan(coins) && !quick) {
        settle(&optima[OPT_ADAPTIVE], coins);
        settle(&optima[OPT_OMNISCIENT], coins);
        return true;
    }
    if (quick ? adaptive_check(instance, &unused) : adaptive_takes_under(instance, QUICK_SECONDS)) {
        const Adaptive *best = adaptive_solve(instance, task, error);
        if (!best)
            return false;
        settle(&optima[OPT_ADAPTIVE], adaptive_optimum(best));
        adaptive_release(best);
    }
    return !quick || take_reservations(optima, instance, k, METHOD_BEST, task, error);
}

/* If a whole interval lies below a bound, its samples have missed what matters, and bound nothing.
 * False then. */
static bool reconcile(Bounded *bounded)
{
    bool refuted = bounded->high < bounded->low * (1 - GAP_ROUNDING);
    bounded->high = refuted ? INFINITY : fmax(bounded->high, bounded->low);
    return !refuted;
}

static void reconcile_gap(Bounded *gap)
{
    reconcile(gap);
    gap->found = fmin(fmax(gap->found, gap->low), gap->high);
}

static bool is_exact(const Optimum *optimum)
{
    return strcmp(optimum->found_by, FOUND_EXACTLY) == 0;
}

/* The omniscient makespan bounds every optimum from below. An exact value overrules the samples':
 * false if one contradicts them. */
static bool take_omniscient(Optimum *optima, const Evidence *evidence)
{
    Estimate sampled = estimate_mean(evidence->omniscient_bounds, evidence->samples);
    double low = is_exact(&optima[OPT_OMNISCIENT]) ? optima[OPT_OMNISCIENT].cost.low
                 : is_fixed(evidence)              ? sampled.mean
                                                   : stretch(sampled, 0).low;
    const Optimum *adaptive = &optima[OPT_ADAPTIVE];
    if (is_exact(adaptive) && low > adaptive->cost.high * (1 + GAP_ROUNDING))
        return false;
    for (OptKind kind = 0; kind < OPT_KINDS; kind++)
        if (!is_exact(&optima[kind]))
            raise_low(&optima[kind], (LowerBound){low, OMNISCIENT});
    return true;
}

/* On the same samples a ratio to the omniscient bound varies far less than either mean. */
static double most_over_omniscient(const Standing *standing, const Evidence *evidence, OptKind kind)
{
    const Leader *leader = &evidence->leaders[kind];
    const Optimum *optima = standing->optima;
    if (is_exact(&optima[kind]) && is_exact(&optima[OPT_OMNISCIENT]))
        return optima[kind].cost.high / optima[OPT_OMNISCIENT].cost.low; /* fmin() skips 0 / 0 */
    Estimate ratio =
        estimate_ratio(leader->makespans, evidence->omniscient_bounds, evidence->samples);
    double unit = estimate_mean(evidence->omniscient_bounds, evidence->samples).mean;
    return isfinite(optima[kind].cost.high) && isfinite(ratio.high) && !is_capped(leader)
               ? fmax(1, stretch(ratio, leader->missed / unit).high)
               : INFINITY;
}

static void narrow_by_pairs(Standing *standing, const Evidence *evidence)
{
    Gaps *gaps = &standing->gaps;
    Bounded *contest = &gaps->reserved_over_adaptive;
    gaps->price.high =
        fmin(gaps->price.high, most_over_omniscient(standing, evidence, OPT_RESERVED));
    gaps->adaptivity.high =
        fmin(gaps->adaptivity.high, most_over_omniscient(standing, evidence, OPT_ONE));
    contest->high = fmin(contest->high, fmin(gaps->price.high, gaps->adaptivity.high));
    contest->low = fmax(contest->low, 1 / most_over_omniscient(standing, evidence, OPT_ADAPTIVE));
}

/* A side whose samples are in doubt cannot win. All are, once a proof has refuted any. */
static void allow_for_doubt(Standing *standing, const Evidence *evidence, bool refuted)
{
    Bounded *contest = &standing->gaps.reserved_over_adaptive;
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        if (!(refuted || evidence->leaders[kind].doubted) || is_exact(&standing->optima[kind]))
            continue;
        standing->basis = BASIS_DOUBTED_SAMPLES;
        contest->high = kind == OPT_RESERVED ? fmax(contest->high, 1) : contest->high;
        contest->low = kind == OPT_ADAPTIVE ? fmin(contest->low, 1) : contest->low;
    }
}

static void find_gaps(Standing *standing, const Evidence *evidence, bool refuted)
{
    const Optimum *optima = standing->optima;
    Gaps *gaps = &standing->gaps;
    int enough = omniscient_width(evidence->source);
    /* Beside unlucky samples an exact cost is no lead: on those, no policy beats omniscience. */
    Bounded adaptive = optima[OPT_ADAPTIVE].cost;
    adaptive.found = fmax(adaptive.found, optima[OPT_OMNISCIENT].cost.found);
    *gaps = gaps_between(evidence->k, optima[OPT_ONE].cost, optima[OPT_RESERVED].cost,
                         optima[OPT_OMNISCIENT].cost, adaptive);
    gaps->k_lifted = instance_lifts_k(evidence->source->instance, evidence->k);
    gaps->beyond_opt_m = enough == NO_WIDTH;
    if (gaps->beyond_opt_m)
        standing->optima[OPT_OMNISCIENT].kind = OPT_BEYOND_M;
    if (evidence->k >= enough)
        gaps->price = bounded_exactly(1);
    if (enough == 1) {
        gaps->adaptivity = gaps->reserved_over_adaptive = bounded_exactly(1);
    } else if (!is_exact(&optima[OPT_RESERVED]) || !is_exact(&optima[OPT_ADAPTIVE])) {
        standing->basis = BASIS_SAMPLES;
        narrow_by_pairs(standing, evidence);
        allow_for_doubt(standing, evidence, refuted);
    }
    reconcile_gap(&gaps->price);
    reconcile_gap(&gaps->adaptivity);
    reconcile_gap(&gaps->reserved_over_adaptive);
}

/* Four digits are more than a picture shows. */
static double rounded(double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.3e", value);
    return strtod(text, NULL);
}

/* This sorts the leader's makespans, so it comes last. */
static void take_quantiles(double *quantiles, const Leader *leader, int samples)
{
    sort_ascending(leader->makespans, samples);
    for (int i = 0; i < QUANTILES && *leader->name; i++)
        quantiles[i] = rounded(leader->makespans[(int)((i + 0.5) / QUANTILES * samples)]);
}

static bool take_ceiling(Standing *standing, const Instance *instance, LowerBound *bound,
                         const Task *task, Error *error)
{
    Ceiling ceiling;
    if (!ceiling_find(&ceiling, instance, bound->value, task, error))
        return false;
    lower_bound_raise(bound, (LowerBound){ceiling.mean, SUPERMARTINGALE});
    for (int i = 0; i < QUANTILES && ceiling.mean > 0; i++)
        standing->quantiles[CURVE_ANY_POLICY][i] =
            rounded(ceiling_time(&ceiling, (i + 0.5) / QUANTILES) * (1 - 5e-4));
    return true;
}

bool standing_find(Standing *standing, const Evidence *evidence, LowerBound *adaptive_bound,
                   Task *task, Error *error)
{
    const Instance *instance = evidence->source->instance;
    Standing found = {0};
    Optimum *optima = found.optima;
    take_leaders(&found, evidence);
    int width = (int)fmin(evidence->k,
                          instance_has_limits(instance) ? set_search_widest(instance) : INT_MAX);
    if (!evidence->source->replay &&
        !(take_ceiling(&found, instance, adaptive_bound, task, error) &&
          take_proofs(optima, instance, width, *adaptive_bound, task, error) &&
          take_exact(optima, instance, evidence->k, task, error)))
        return false;
    bool refuted = !take_omniscient(optima, evidence);
    /* Refuted samples decide nothing, so an exact answer is worth a longer wait. */
    if (refuted && are_reservations_countable(instance, evidence->k) &&
        !take_reservations(optima, instance, evidence->k, METHOD_COUNTING, task, error))
        return false;
    raise_low(&optima[OPT_ONE], low_of(&optima[OPT_ADAPTIVE]));
    if (width == 1)
        raise_low(&optima[OPT_RESERVED], low_of(&optima[OPT_ONE]));
    for (OptKind kind = 0; kind < OPT_KINDS; kind++)
        refuted |= !reconcile(&optima[kind].cost);
    find_gaps(&found, evidence, refuted);
    take_quantiles(found.quantiles[CURVE_RESERVED], &evidence->leaders[OPT_RESERVED],
                   evidence->samples);
    take_quantiles(found.quantiles[CURVE_ADAPTIVE], &evidence->leaders[OPT_ADAPTIVE],
                   evidence->samples);
    *standing = found;
    return true;
}

Bounded standing_range(const Standing *standing, OptKind kind)
{
    const Optimum *optima = standing->optima;
    Bounded range = optima[kind].cost;
    range.high = fmin(range.high, optima[OPT_ONE].cost.high);
    if (kind == OPT_OMNISCIENT)
        range.high =
            fmin(range.high, fmin(optima[OPT_RESERVED].cost.high, optima[OPT_ADAPTIVE].cost.high));
    if (kind == OPT_ONE)
        range.low = fmax(range.low, optima[OPT_RESERVED].cost.low);
    range.high = fmax(range.high, range.low);
    return range;
}
