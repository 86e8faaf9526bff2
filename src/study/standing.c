#include "study/standing.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#include "assign/doubt.h"
#include "base/statistics.h"
#include "base/text.h"
#include "exact/adaptive.h"
#include "exact/reservations.h"
#include "exact/set_search.h"
#include "model/outcomes.h"
#include "reserve/bounds/bounds.h"

/* The chance that one estimate's bound fails. An end is the best of up to 20 of them. */
#define RISK ((1 - STANDING_CONFIDENCE) / 20)

/* What the exact solvers do in about a tenth of a second. */
#define QUICK_SECONDS 0.1
#define QUICK_ASSIGNMENTS 5e5
#define QUICK_RESERVATIONS 2e7
#define QUICK_SOLVES 1e5

Evidence evidence_open(const SampleSource *source, int samples, int k, Arena *arena)
{
    Evidence evidence = {source, samples, k,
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

static bool is_doubted(const Evidence *evidence, const Entry *entry, const double *makespans,
                       bool *doubted, Error *error)
{
    Doubt doubt = {""};
    Reservation all = reservation_all(entry->instance);
    Measured measured = {entry->contender.label, evidence->source, &all, makespans,
                         evidence->samples};
    if (entry->contender.kind != CONTENDER_OMNISCIENT)
        measured.reservation = entry->contender.policy ? NULL : &entry->plan->reservation;
    bool ok = doubt_check(&doubt, &measured, error);
    *doubted = *doubt.text;
    return ok;
}

bool evidence_add(Evidence *evidence, const Entry *entry, const double *makespans,
                  const double *bounds, Error *error)
{
    size_t bytes = evidence->samples * sizeof *makespans;
    double mean = estimate_mean(makespans, evidence->samples).mean;
    int width = width_of(evidence, entry);
    bool checked = false;
    bool doubted = false;
    if (entry->contender.kind == CONTENDER_OMNISCIENT)
        memcpy(evidence->omniscient_bounds, bounds, bytes);
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        Leader *leader = &evidence->leaders[kind];
        if (!bounds_optimum(evidence, entry, width, kind) ||
            (*leader->name && leader->mean <= mean))
            continue;
        if (!checked && !is_doubted(evidence, entry, makespans, &doubted, error))
            return false;
        checked = true;
        text_copy(leader->name, sizeof leader->name, entry->contender.label);
        leader->mean = mean;
        leader->doubted = doubted;
        memcpy(leader->makespans, makespans, bytes);
    }
    return true;
}

/* Stretches a 95% interval to RISK on each side. Samples that all agree may still have missed a
 * case that is -ln(RISK) in their number, so it allows at least that share either way. */
static Bounded stretch(Estimate estimate)
{
    if (estimate.count < 2)
        return (Bounded){estimate.mean, 0, INFINITY};
    double freedom = estimate.count - 1;
    double factor = gsl_cdf_tdist_Qinv(RISK, freedom) / gsl_cdf_tdist_Qinv(0.025, freedom);
    double least = -log(RISK) / estimate.count * estimate.mean;
    return (Bounded){estimate.mean,
                     fmax(0, estimate.mean - fmax(least, factor * (estimate.mean - estimate.low))),
                     estimate.mean + fmax(least, factor * (estimate.high - estimate.mean))};
}

static void take_samples(Standing *standing, const Evidence *evidence)
{
    Estimate floor = estimate_mean(evidence->omniscient_bounds, evidence->samples);
    bool fixed = !evidence->source->replay && instance_has_fixed_sizes(evidence->source->instance);
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        const Leader *leader = &evidence->leaders[kind];
        Optimum *optimum = &standing->optima[kind];
        Bounded reached = stretch(estimate_mean(leader->makespans, evidence->samples));
        optimum->kind = kind;
        optimum->cost = fixed ? (Bounded){leader->mean, floor.mean, leader->mean}
                              : (Bounded){leader->mean, stretch(floor).low, reached.high};
        text_copy(optimum->found_by, sizeof optimum->found_by, leader->name);
    }
}

static void raise_low(Optimum *optimum, double low)
{
    optimum->cost.low = fmax(optimum->cost.low, low);
}

static bool take_proofs(Optimum *optima, const Instance *instance, int k, double adaptive_bound,
                        Task *task, Error *error)
{
    double mean;
    double loads;
    double one;
    double reserved;
    if (!bound_by_mean_sizes(instance, &mean, task, error) ||
        !bound_by_independent_loads(instance, &loads, task, error) ||
        !bound_by_missing_speed(instance, 1, &one, error) ||
        !bound_by_missing_speed(instance, k, &reserved, error))
        return false;
    for (OptKind kind = 0; kind < OPT_KINDS; kind++)
        raise_low(&optima[kind], mean);
    raise_low(&optima[OPT_ADAPTIVE], adaptive_bound);
    raise_low(&optima[OPT_ONE], fmax(adaptive_bound, fmax(loads, one)));
    raise_low(&optima[OPT_RESERVED], reserved);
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

static void settle(Optimum *optimum, double cost)
{
    *optimum = (Optimum){optimum->kind, bounded_exactly(cost), FOUND_EXACTLY};
}

static bool take_exact(Optimum *optima, const Instance *instance, int k, Task *task, Error *error)
{
    Error unused;
    bool quick = are_reservations_quick(instance, k);
    if (quick ? adaptive_check(instance, &unused) : adaptive_takes_under(instance, QUICK_SECONDS)) {
        const Adaptive *best = adaptive_solve(instance, task, error);
        if (!best)
            return false;
        settle(&optima[OPT_ADAPTIVE], adaptive_optimum(best));
        adaptive_release(best);
    }
    if (!quick)
        return true;
    BestReservations best;
    if (!reservations_solve(&best, instance, k, METHOD_BEST, task, error))
        return false;
    int machines = instance->machines.count;
    settle(&optima[OPT_ONE], best.costs[0]);
    settle(&optima[OPT_RESERVED], best.costs[(k < machines ? k : machines) - 1]);
    settle(&optima[OPT_OMNISCIENT], best.omniscient);
    Optimum *adaptive = &optima[OPT_ADAPTIVE];
    adaptive->cost.high = fmin(adaptive->cost.high, best.costs[0]);
    if (adaptive->cost.found > adaptive->cost.high * (1 + GAP_ROUNDING))
        text_copy(adaptive->found_by, sizeof adaptive->found_by, "exact:k=1");
    return true;
}

/* Noise can put a mean beyond a bound that is proved. If its whole interval is, the samples have
 * missed what matters, and bound nothing. */
static void reconcile(Bounded *bounded)
{
    bool refuted = bounded->high < bounded->low * (1 - GAP_ROUNDING);
    bounded->high = refuted ? INFINITY : fmax(bounded->high, bounded->low);
    bounded->found = fmin(fmax(bounded->found, bounded->low), bounded->high);
}

static bool is_exact(const Optimum *optimum)
{
    return strcmp(optimum->found_by, FOUND_EXACTLY) == 0;
}

/* On the same samples a ratio to the omniscient bound varies far less than either mean. */
static double most_over_omniscient(const Standing *standing, const Evidence *evidence, OptKind kind)
{
    Estimate ratio = estimate_ratio(evidence->leaders[kind].makespans, evidence->omniscient_bounds,
                                    evidence->samples);
    return isfinite(standing->optima[kind].cost.high) && isfinite(ratio.high)
               ? fmax(1, stretch(ratio).high)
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

/* A side whose samples are in doubt cannot win. */
static void allow_for_doubt(Standing *standing, const Evidence *evidence)
{
    Bounded *contest = &standing->gaps.reserved_over_adaptive;
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        if (!evidence->leaders[kind].doubted || is_exact(&standing->optima[kind]))
            continue;
        standing->basis = BASIS_DOUBTED_SAMPLES;
        contest->high = kind == OPT_RESERVED ? fmax(contest->high, 1) : contest->high;
        contest->low = kind == OPT_ADAPTIVE ? fmin(contest->low, 1) : contest->low;
    }
}

static void find_gaps(Standing *standing, const Evidence *evidence)
{
    const Optimum *optima = standing->optima;
    Gaps *gaps = &standing->gaps;
    int enough = omniscient_width(evidence->source);
    *gaps = gaps_between(evidence->k, optima[OPT_ONE].cost, optima[OPT_RESERVED].cost,
                         optima[OPT_OMNISCIENT].cost, optima[OPT_ADAPTIVE].cost);
    gaps->k_lifted = instance_lifts_k(evidence->source->instance, evidence->k);
    gaps->beyond_opt_m = enough == NO_WIDTH;
    if (gaps->beyond_opt_m)
        standing->optima[OPT_OMNISCIENT].kind = OPT_BEYOND_M;
    if (evidence->k >= enough)
        gaps->price = bounded_exactly(1);
    if (enough == 1) {
        gaps->adaptivity = gaps->reserved_over_adaptive = bounded_exactly(1);
    } else if (!is_exact(&optima[OPT_RESERVED]) ||
               instance_is_divisible(evidence->source->instance)) {
        standing->basis = BASIS_SAMPLES;
        narrow_by_pairs(standing, evidence);
        allow_for_doubt(standing, evidence);
    }
    reconcile(&gaps->price);
    reconcile(&gaps->adaptivity);
    reconcile(&gaps->reserved_over_adaptive);
}

bool standing_find(Standing *standing, const Evidence *evidence, double adaptive_bound, Task *task,
                   Error *error)
{
    const Instance *instance = evidence->source->instance;
    Standing found = {0};
    Optimum *optima = found.optima;
    take_samples(&found, evidence);
    int width = (int)fmin(evidence->k,
                          instance_has_limits(instance) ? set_search_widest(instance) : INT_MAX);
    if (!evidence->source->replay &&
        !(take_proofs(optima, instance, width, adaptive_bound, task, error) &&
          take_exact(optima, instance, evidence->k, task, error)))
        return false;
    raise_low(&optima[OPT_ONE], optima[OPT_ADAPTIVE].cost.low);
    if (width == 1)
        raise_low(&optima[OPT_RESERVED], optima[OPT_ONE].cost.low);
    for (OptKind kind = 0; kind < OPT_KINDS; kind++)
        reconcile(&optima[kind].cost);
    find_gaps(&found, evidence);
    *standing = found;
    return true;
}
