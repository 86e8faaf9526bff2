#include "assign/doubt.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"

/* What the samples are expected to meet this many times, one run in twenty misses. */
#define MISSED_SIGHTINGS 3.0

/* A bias of this share of its half-width leaves a 95% interval right nine times in ten. */
#define HARMLESS_BIAS (1.0 / 3)

/* An interval that rests on four rare samples or fewer is too short on their side. */
#define FEW_CARRIERS 4.5

enum {
    FEW_SAMPLES = 30,
    BISECTIONS = 30,
};

/* Like jobs, and the speed at which a large one of them runs. */
typedef struct {
    const Law *law;
    int first;
    int count;
    double speed;
} Risk;

/* Of the sizes whose time lies more than some distance from the job's mean time. */
typedef struct {
    double chance;
    double excess; /* the expected time beyond that distance */
} Outliers;

static Outliers outliers_of(const Risk *risk, double distance)
{
    const Law *law = risk->law;
    double high = nextafter(law->mean + distance * risk->speed, INFINITY);
    double low = law->mean - distance * risk->speed;
    double above = law_survival(law, high);
    double below = low > 0 ? 1 - law_survival(law, low) : 0;
    double excess = law_tail(law, high) - high * above;
    if (below > 0)
        excess += low * below - (law->mean - law_tail(law, low));
    return (Outliers){risk->count * (above + below), risk->count * excess / risk->speed};
}

static double sightings(const Risk *risks, int count, double distance, int samples)
{
    double chance = 0;
    for (int i = 0; i < count; i++)
        chance += outliers_of(&risks[i], distance).chance;
    return chance * samples;
}

/* What the outliers that the samples may all have missed add to the mean. Many jobs' rare sizes are
 * common together, so one distance serves them all. *worst is the risk that adds most. */
static double missed_cost(const Risk *risks, int count, int samples, int *worst)
{
    double variance = 0;
    for (int i = 0; i < count; i++)
        variance += risks[i].count * risks[i].law->variance / risks[i].speed / risks[i].speed;
    double near = 0;
    double far = sqrt(variance * samples / MISSED_SIGHTINGS); /* by Chebyshev's inequality */
    for (int step = 0; step < BISECTIONS; step++) {
        double middle = (near + far) / 2;
        if (sightings(risks, count, middle, samples) > MISSED_SIGHTINGS)
            near = middle;
        else
            far = middle;
    }
    double total = 0;
    double most = 0;
    for (int i = 0; i < count; i++) {
        double excess = outliers_of(&risks[i], far).excess;
        total += excess;
        *worst = excess > most ? i : *worst;
        most = fmax(most, excess);
    }
    return total;
}

/* The speed at which a large job runs that has these machines to itself. */
static double speed_on(const Instance *instance, const int *machines, int count)
{
    double fastest = 0;
    double slowest = INFINITY;
    double total = 0;
    for (int i = 0; i < count; i++) {
        fastest = fmax(fastest, instance->speeds[machines[i]]);
        slowest = fmin(slowest, instance->speeds[machines[i]]);
        total += instance->speeds[machines[i]];
    }
    if (instance->split == SPLIT_EVEN)
        return count * slowest;
    return instance_is_divisible(instance) ? total : fastest;
}

static double speed_anywhere(const Instance *instance)
{
    return instance_is_divisible(instance) ? instance->total_speed : instance->fastest;
}

static double block_speed(const Measured *measured, const JobBlock *block)
{
    const Instance *instance = measured->source->instance;
    const Reservation *reservation = measured->reservation;
    if (!reservation || reservation->all)
        return reservation ? speed_anywhere(instance) : instance->slowest;
    double slowest = INFINITY;
    for (int job = block->first; job < block->first + block->count; job++)
        slowest = fmin(slowest, speed_on(instance, reservation_of(reservation, job),
                                         reservation->counts[job]));
    return slowest;
}

static bool check_jobs(Doubt *doubt, const Measured *measured, double harmless, Error *error)
{
    const Instance *instance = measured->source->instance;
    Risk *risks = NEW(Risk, instance->block_count, error);
    if (!risks)
        return false;
    for (int i = 0; i < instance->block_count; i++) {
        const JobBlock *block = &instance->blocks[i];
        risks[i] = (Risk){&block->law, block->first, block->count, block_speed(measured, block)};
    }
    int worst = 0;
    if (missed_cost(risks, instance->block_count, measured->samples, &worst) > harmless)
        snprintf(doubt->text, sizeof doubt->text,
                 "%.100s has a rare size that %s samples barely meet, so the intervals may be too "
                 "narrow.",
                 roster_name(&instance->jobs, risks[worst].first).text,
                 text_count(measured->samples).text);
    free(risks);
    return true;
}

/* Correlated jobs are rare together. A scenario counts as its simplest bound on the makespan. */
static bool check_scenarios(Doubt *doubt, const Measured *measured, double harmless, Error *error)
{
    const Instance *instance = measured->source->instance;
    Arena arena = {0};
    double *bounds = ARENA_NEW(&arena, double, instance->scenario_count);
    const double *size = instance->scenarios;
    for (int i = 0; bounds && i < instance->scenario_count; i++) {
        double total = 0;
        for (int job = 0; job < instance->jobs.count; job++, size++) {
            total += *size;
            bounds[i] =
                fmax(bounds[i], fmax(*size / instance->fastest, total / instance->total_speed));
        }
    }
    Law law;
    int worst = 0;
    bool ok = arena_ok(&arena, error) &&
              law_from_values(&law, bounds, instance->scenario_count, 1, &arena, error);
    if (ok && missed_cost(&(Risk){&law, 0, 1, 1}, 1, measured->samples, &worst) > harmless)
        snprintf(
            doubt->text, sizeof doubt->text,
            "There are rare scenarios that %s samples barely meet, so the intervals may be too "
            "narrow.",
            text_count(measured->samples).text);
    arena_free(&arena);
    return ok;
}

static bool check_laws(Doubt *doubt, const Measured *measured, Estimate makespan, Error *error)
{
    const Instance *instance = measured->source->instance;
    double harmless = HARMLESS_BIAS * (makespan.high - makespan.mean) + 1e-9 * makespan.mean;
    for (int i = 0; i < instance->block_count; i++) {
        if (!isfinite(instance->blocks[i].law.variance)) {
            snprintf(
                doubt->text, sizeof doubt->text,
                "The size of %.100s has infinite variance, so the intervals may be too narrow.",
                roster_name(&instance->jobs, instance->blocks[i].first).text);
            return true;
        }
    }
    return (instance_is_correlated(instance) ? check_scenarios : check_jobs)(doubt, measured,
                                                                             harmless, error);
}

static void check_spread(Doubt *doubt, const Measured *measured, Estimate makespan)
{
    const char *noun = measured->source->replay ? "period" : "sample";
    double skew = skew_of_mean(measured->makespans, measured->samples);
    if (estimate_is_constant(makespan) && !instance_has_fixed_sizes(measured->source->instance))
        snprintf(doubt->text, sizeof doubt->text,
                 "Every %s gave %s the same makespan, so its interval allows for no rarer case.",
                 noun, measured->name);
    else if (skew * skew * FEW_CARRIERS > 1)
        snprintf(doubt->text, sizeof doubt->text,
                 "A few rare %ss carry the spread of %s, so its interval may be too narrow.", noun,
                 measured->name);
}

bool doubt_check(Doubt *doubt, const Measured *measured, Error *error)
{
    bool replay = measured->source->replay;
    if (*doubt->text)
        return true;
    if (measured->samples < 2) {
        snprintf(doubt->text, sizeof doubt->text,
                 "One %s gives no interval, and says little of the next.",
                 replay ? "replayed period" : "sample");
        return true;
    }
    if (measured->samples < FEW_SAMPLES) {
        snprintf(doubt->text, sizeof doubt->text,
                 "With fewer than %d %s, the intervals are only a rough guide.", FEW_SAMPLES,
                 replay ? "replayed periods" : "samples");
        return true;
    }
    Estimate makespan = estimate_mean(measured->makespans, measured->samples);
    if (!replay && !check_laws(doubt, measured, makespan, error))
        return false;
    if (!*doubt->text)
        check_spread(doubt, measured, makespan);
    return true;
}
