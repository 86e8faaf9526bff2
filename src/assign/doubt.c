#include "assign/doubt.h"

#include <math.h>

#include "base/arena.h"
#include "base/text.h"
#include "model/scenarios.h"
#include "model/speeds.h"

/* What the samples are expected to meet this many times, one run in twenty misses. */
#define MISSED_SIGHTINGS 3.0

/* A bias of this share of its half-width leaves a 95% interval right nine times in ten. */
#define HARMLESS_BIAS (1.0 / 3)

/* An interval that rests on four rare samples or fewer is too short on their side. */
#define FEW_CARRIERS 4.5

/* The mean number of sizes in a sample that may pass a cap. */
#define MOST_CAPPED 0.25
#define CAP_RATIO 1.25

enum {
    CAPS_TRIED = 80,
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

typedef struct {
    Risk *items;
    int count;
} Risks;

/* The cases that lie farthest from the mean. */
typedef struct {
    double distance;
    double excess; /* what they add to the mean beyond that distance */
    int worst;     /* the first job of the risk that adds most */
} Tail;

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

static double chance_beyond(Risks risks, double distance)
{
    double chance = 0;
    for (int i = 0; i < risks.count; i++)
        chance += outliers_of(&risks.items[i], distance).chance;
    return chance;
}

/* The tail that has this chance, or less if it would begin nearer than `least`. Many jobs' rare
 * sizes are common together, so one distance serves them all. */
static Tail tail_of(Risks risks, double chance, double least)
{
    double variance = 0;
    for (const Risk *risk = risks.items; risk < risks.items + risks.count; risk++)
        variance += risk->count * risk->law->variance / risk->speed / risk->speed;
    double near = least;
    Tail tail = {fmax(least, sqrt(variance / chance)), 0, 0}; /* by Chebyshev's inequality */
    for (int step = 0; step < BISECTIONS; step++) {
        double middle = (near + tail.distance) / 2;
        if (chance_beyond(risks, middle) > chance)
            near = middle;
        else
            tail.distance = middle;
    }
    double most = 0;
    for (const Risk *risk = risks.items; risk < risks.items + risks.count; risk++) {
        double excess = outliers_of(risk, tail.distance).excess;
        tail.excess += excess;
        tail.worst = excess > most ? risk->first : tail.worst;
        most = fmax(most, excess);
    }
    return tail;
}

/* The speed at which a large job runs that has these machines to itself. */
static double speed_on(const Instance *instance, int job, const int *machines, int count)
{
    double fastest = 0;
    double slowest = INFINITY;
    double total = 0;
    for (int i = 0; i < count; i++) {
        double speed = instance_speed(instance, job, machines[i]);
        fastest = fmax(fastest, speed);
        slowest = fmin(slowest, speed);
        total += speed;
    }
    if (instance->split == SPLIT_EVEN)
        return count * slowest;
    return instance_is_divisible(instance) ? total : fastest;
}

static double speed_anywhere(const Instance *instance, int job)
{
    SpeedRow speeds = instance_speed_row(instance, job);
    return instance_is_divisible(instance) ? speeds.total : speeds.fastest;
}

/* Like jobs on their slowest reserved machines, and the others as if all on the next slowest. */
static void add_reserved_block(Risks *risks, const Measured *measured, Risk like)
{
    const Instance *instance = measured->source->instance;
    const Reservation *reservation = measured->reservation;
    Risk slowest = {like.law, like.first, 0, INFINITY};
    Risk others = slowest;
    for (int job = like.first; job < like.first + like.count; job++) {
        double speed = reservation_is_open(reservation, job)
                           ? speed_anywhere(instance, job)
                           : speed_on(instance, job, reservation_of(reservation, job),
                                      reservation->counts[job]);
        if (speed < slowest.speed) {
            others = slowest;
            slowest = (Risk){like.law, job, 0, speed};
        } else if (speed > slowest.speed && speed < others.speed) {
            others = (Risk){like.law, job, 0, speed};
        }
        slowest.count += speed == slowest.speed;
    }
    others.count = like.count - slowest.count;
    risks->items[risks->count++] = slowest;
    if (others.count > 0)
        risks->items[risks->count++] = others;
}

/* A block's jobs are alike; but on unrelated machines only a group's are. */
static Risk like_jobs(const Instance *instance, int index)
{
    const Group *group = &instance->jobs.groups[instance->unrelated ? index : 0];
    const JobBlock *block = &instance->blocks[instance->unrelated ? 0 : index];
    return instance->unrelated
               ? (Risk){instance_law(instance, group->first), group->first, group->count, 0}
               : (Risk){&block->law, block->first, block->count, 0};
}

static bool list_jobs(Risks *risks, const Measured *measured, Arena *arena, Error *error)
{
    const Instance *instance = measured->source->instance;
    const Reservation *reservation = measured->reservation;
    int count = instance->unrelated ? instance->jobs.group_count : instance->block_count;
    *risks = (Risks){ARENA_NEW(arena, Risk, 2 * (size_t)count), 0};
    for (int i = 0; risks->items && i < count; i++) {
        Risk like = like_jobs(instance, i);
        like.speed = reservation ? speed_anywhere(instance, like.first)
                                 : instance_speed_row(instance, like.first).slowest;
        if (reservation && !reservation->all)
            add_reserved_block(risks, measured, like);
        else
            risks->items[risks->count++] = like;
    }
    return arena_ok(arena, error);
}

/* Correlated jobs are rare together. A scenario counts as its simplest bound on the makespan. */
static bool list_scenarios(Risks *risks, const Instance *instance, Arena *arena, Error *error)
{
    double *bounds = ARENA_NEW(arena, double, instance->scenario_count);
    Law *law = ARENA_NEW(arena, Law, 1);
    *risks = (Risks){ARENA_NEW(arena, Risk, 1), 1};
    if (!arena_ok(arena, error))
        return false;
    for (int i = 0; i < instance->scenario_count; i++) {
        double total = 0;
        Sample sample = scenario_sample(instance, i);
        for (int entry = 0; entry < sample.count; entry++) {
            SpeedRow speeds = instance_speed_row(instance, sample.jobs[entry]);
            total += sample.sizes[entry] * (instance->total_speed / speeds.total);
            bounds[i] = fmax(bounds[i], fmax(sample.sizes[entry] / speeds.fastest,
                                             total / instance->total_speed));
        }
    }
    *risks->items = (Risk){law, 0, 1, 1};
    return law_from_values(law, bounds, instance->scenario_count, 0, arena, error);
}

static bool list_risks(Risks *risks, const Measured *measured, Arena *arena, Error *error)
{
    const Instance *instance = measured->source->instance;
    return instance_is_correlated(instance) ? list_scenarios(risks, instance, arena, error)
                                            : list_jobs(risks, measured, arena, error);
}

/* The first job that has one, or -1. */
static int job_with_infinite_variance(const Instance *instance)
{
    for (int i = 0; i < instance->block_count; i++)
        if (!isfinite(instance->blocks[i].law.variance))
            return instance->blocks[i].first;
    return -1;
}

/* The job whose rare sizes, if all were missed, would bias an estimate in units of time; or -1. */
static int biasing_job(Risks risks, Estimate estimate, double least, double makespan)
{
    Tail tail = tail_of(risks, MISSED_SIGHTINGS / estimate.count, least);
    return tail.excess > HARMLESS_BIAS * (estimate.high - estimate.mean) + 1e-9 * makespan
               ? tail.worst
               : -1;
}

/* The same for the ratio to the omniscient makespan, whose interval is far narrower. It feels only
 * the time that a job loses by its reservation, and only a large loss. This changes the risks. */
static int ratio_biasing_job(Risks risks, const Measured *measured, double makespan)
{
    Risks losses = {risks.items, 0};
    for (int i = 0; i < risks.count; i++) {
        Risk loss = risks.items[i];
        double anywhere = speed_anywhere(measured->source->instance, loss.first);
        if (loss.speed >= anywhere)
            continue;
        loss.speed *= anywhere / (anywhere - loss.speed);
        losses.items[losses.count++] = loss;
    }
    Estimate ratio = estimate_ratio(measured->makespans, measured->omniscient, measured->samples);
    double unit = estimate_mean(measured->omniscient, measured->samples).mean;
    Estimate time = {ratio.mean * unit, ratio.low * unit, ratio.high * unit, ratio.count};
    return biasing_job(losses, time, makespan, makespan);
}

static bool check_rare_sizes(Sentence *doubt, const Measured *measured, Estimate makespan,
                             Error *error)
{
    const Instance *instance = measured->source->instance;
    bool correlated = instance_is_correlated(instance);
    Arena arena = {0};
    Risks risks;
    bool ok = list_risks(&risks, measured, &arena, error);
    int job = ok ? biasing_job(risks, makespan, 0, makespan.mean) : -1;
    if (ok && job < 0 && !correlated && measured->reservation && measured->omniscient)
        job = ratio_biasing_job(risks, measured, makespan.mean);
    arena_free(&arena);
    if (job >= 0)
        snprintf(doubt->text, sizeof doubt->text,
                 "%.100s %s that %s samples barely meet, so the intervals may be too narrow.",
                 correlated ? "There" : roster_name(&instance->jobs, job).text,
                 correlated ? "are rare scenarios" : "has a rare size",
                 text_count(measured->samples).text);
    return ok;
}

static bool check_laws(Sentence *doubt, const Measured *measured, Estimate makespan, Error *error)
{
    const Instance *instance = measured->source->instance;
    int job = job_with_infinite_variance(instance);
    if (job < 0)
        return check_rare_sizes(doubt, measured, makespan, error);
    snprintf(doubt->text, sizeof doubt->text,
             "The size of %.100s has infinite variance, so the intervals may be too narrow.",
             roster_name(&instance->jobs, job).text);
    return true;
}

static void check_spread(Sentence *doubt, const Measured *measured, Estimate makespan)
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

bool doubt_check(Sentence *doubt, const Measured *measured, Error *error)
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

bool doubt_missed_cost(const Measured *measured, double chance, double *cost, Error *error)
{
    *cost = 0;
    if (measured->source->replay || job_with_infinite_variance(measured->source->instance) >= 0)
        return true;
    double longest = 0;
    for (int i = 0; i < measured->samples; i++)
        longest = fmax(longest, measured->makespans[i]);
    Arena arena = {0};
    Risks risks;
    bool ok = list_risks(&risks, measured, &arena, error);
    /* A policy does not put a job where its mean time would pass every makespan that was seen. */
    for (int i = 0; ok && !measured->reservation && longest > 0 && i < risks.count; i++)
        risks.items[i].speed = fmax(risks.items[i].speed, risks.items[i].law->mean / longest);
    if (ok) {
        Tail tail = tail_of(risks, chance, 0);
        *cost = chance * tail.distance + tail.excess;
    }
    arena_free(&arena);
    return ok;
}

/* What the sizes past the cap add to the mean at most, and the cases below it that may be missed.
 */
static double cost_of_cap(Risks risks, double cap, double chance)
{
    double cost = 0;
    double past = 0;
    double longest = 0;
    for (const Risk *risk = risks.items; risk < risks.items + risks.count; risk++) {
        cost += risk->count * law_tail(risk->law, cap) / risk->speed;
        past += risk->count * law_survival(risk->law, cap);
        longest = fmax(longest, fmin(cap, risk->law->highest) / risk->speed);
    }
    return past < MOST_CAPPED ? cost + chance * longest : INFINITY;
}

static double choose_cap(Risks risks, double chance, double *cost)
{
    double largest_mean = 0;
    double chosen = INFINITY;
    for (int i = 0; i < risks.count; i++)
        largest_mean = fmax(largest_mean, risks.items[i].law->mean);
    *cost = INFINITY;
    for (int step = 1; step <= CAPS_TRIED; step++) {
        double cap = largest_mean * pow(CAP_RATIO, step);
        double own = cost_of_cap(risks, cap, chance);
        chosen = own < *cost ? cap : chosen;
        *cost = fmin(*cost, own);
    }
    return chosen;
}

bool doubt_cap(Capped *capped, const Measured *measured, double chance, const Task *task,
               Error *error)
{
    const Instance *instance = measured->source->instance;
    *capped = (Capped){.beyond = INFINITY};
    if (measured->source->replay || instance_is_correlated(instance))
        return true;
    Arena arena = {0};
    Risks risks;
    Sample sample = {0};
    Tally tally = {0};
    double cost = INFINITY;
    bool ok = list_jobs(&risks, measured, &arena, error) &&
              sample_init(&sample, instance->jobs.count, error);
    double cap = ok ? choose_cap(risks, chance, &cost) : 0;
    for (int index = 0; ok && index < measured->samples; index++) {
        int below = 0;
        sample_draw(&sample, measured->source, index);
        while (below < sample.count && sample.sizes[below] < cap)
            below++;
        if (below == sample.count)
            tally_add(&tally, measured->makespans[index]);
        ok = task_continue(task, error);
    }
    if (ok && tally.count >= FEW_SAMPLES)
        *capped = (Capped){tally_estimate(&tally), cost};
    sample_free(&sample);
    arena_free(&arena);
    return ok;
}
