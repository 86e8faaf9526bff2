#include "reserve/search/copies/batches.h"

#include <math.h>

#include "model/outcomes.h"
#include "model/scenarios.h"

enum {
    FEWEST_PERIODS = 32, /* scenarios that are taken for a sample of a history */
    MOST_NEIGHBOURS = 32,
    IMAGINED_EVERY = 4,
};

static const double MOST_DISTANCE_WORK = 1e8;
static const double PERIOD_WORTH = 2; /* in jobs */

/* Imagined periods. Rises are logarithms. */
static const double IMAGINED_WEIGHT = 0.1;
static const double PULL = 0.5;
static const double MAGNIFIED = 0.9;
static const double OWN_RISE = 0.35;
static const double MOST_RISE = 2;

/* Smaller sizes count as 0, which keeps denormal numbers out of the arithmetic. */
static const double NEGLIGIBLE = 1e-12;

static const double *period_at(const Batches *batches, int period)
{
    return batches->periods + (size_t)period * batches->instance->jobs.count;
}

void periods_choose(const Instance *instance, int count, int *chosen)
{
    int64_t scenarios = instance->scenario_count;
    Random random = random_open(0, STREAM_COPIES, 0, 0);
    for (int period = 0; period < count; period++) {
        int64_t first = period * scenarios / count;
        int64_t end = (period + 1) * scenarios / count;
        chosen[period] = (int)(first + random_below(&random, end - first));
    }
}

double periods_distance(const double *a, const double *b, int count)
{
    double sum = 0;
    for (int i = 0; i < count; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sum;
}

static void find_neighbours(Batches *batches, int period)
{
    int count = batches->neighbour_count;
    int *nearest = batches->neighbours + (size_t)period * count;
    double distances[MOST_NEIGHBOURS];
    int found = 0;
    for (int other = 0; other < batches->period_count; other++) {
        double apart = periods_distance(period_at(batches, period), period_at(batches, other),
                                        batches->instance->jobs.count);
        int place = found;
        while (place > 0 && distances[place - 1] > apart)
            place--;
        if (other == period || place >= count)
            continue;
        found += found < count;
        for (int later = found - 1; later > place; later--) {
            distances[later] = distances[later - 1];
            nearest[later] = nearest[later - 1];
        }
        distances[place] = apart;
        nearest[place] = other;
    }
}

static const double *neighbour_of(const Batches *batches, int period, uint32_t bits)
{
    int count = batches->neighbour_count;
    return period_at(batches,
                     batches->neighbours[(size_t)period * count + ((uint64_t)bits * count >> 32)]);
}

/* 1 over the usual difference between like periods, in the units of imagine_period(). */
static double find_unlikeness(const Batches *batches)
{
    const Instance *instance = batches->instance;
    double usual = instance->total_mean / instance->jobs.count;
    double squares = 0;
    for (int period = 0; period < batches->period_count; period++) {
        const double *own = period_at(batches, period);
        const double *near = neighbour_of(batches, period, UINT32_MAX / 2);
        for (int job = 0; job < instance->jobs.count; job++)
            squares += (own[job] - near[job]) * (own[job] - near[job]) /
                       (instance_law(instance, job)->mean / usual + 0.1);
    }
    return squares > 0 ? sqrt((double)batches->period_count * instance->jobs.count / squares) : 0;
}

bool batches_init(Batches *batches, Search *search, int most_batches, Error *error)
{
    const Instance *instance = search->instance;
    const Task *task = search->task;
    int jobs = instance->jobs.count;
    int periods = instance->scenario_count;
    *batches = (Batches){.instance = instance, .task = task, .most_batches = most_batches};
    if (periods >= (search->request->serves ? FEWEST_BLURRED : FEWEST_PERIODS)) {
        batches->hedges = search->request->serves;
        batches->period_count =
            (int)fmin(periods, fmax(FEWEST_BLURRED, sqrt(MOST_DISTANCE_WORK / jobs)));
        batches->neighbour_count = (int)fmin(sqrt(batches->period_count), MOST_NEIGHBOURS);
    }
    Arena *arena = &search->scratch;
    batches->sample = sample_in(arena, instance);
    batches->sizes = lanes_new(arena, (size_t)most_batches * jobs);
    batches->weights = lanes_new(arena, most_batches);
    batches->row = ARENA_NEW(arena, double, jobs);
    batches->lane_weights = ARENA_NEW(arena, double, most_batches *BATCH);
    batches->neighbours = ARENA_NEW(arena, int, batches->period_count * batches->neighbour_count);
    batches->periods = ARENA_NEW(arena, double, (size_t)batches->period_count *jobs);
    int *chosen = ARENA_NEW(arena, int, batches->period_count);
    if (!arena_ok(arena, error))
        return false;
    periods_choose(instance, batches->period_count, chosen);
    for (int period = 0; period < batches->period_count; period++)
        scenario_sizes(instance, chosen[period], batches->periods + (size_t)period * jobs);
    for (int period = 0; period < batches->period_count && !task_cancelled(task); period++)
        find_neighbours(batches, period);
    batches->unlikeness = find_unlikeness(batches);
    return true;
}

/* The weights add up to 1, and so do their squares, which keeps the means and the covariances.
 * The fewer the periods for each job, the less those are worth, and the more jobs stray. */
static void blur_period(Batches *batches, int period, Random *random)
{
    int jobs = batches->instance->jobs.count;
    const double *own = period_at(batches, period);
    const double *one = neighbour_of(batches, period, (uint32_t)random_bits(random));
    const double *other = neighbour_of(batches, period, (uint32_t)random_bits(random));
    double strays = 0x1p32 * jobs / (jobs + PERIOD_WORTH * batches->period_count);
    for (int job = 0; job < jobs; job++) {
        uint64_t bits = random_bits(random);
        double mixed = (2 * own[job] + 2 * one[job] - other[job]) / 3;
        batches->row[job] = (double)(bits >> 32) < strays
                                ? neighbour_of(batches, period, (uint32_t)bits)[job]
                                : (mixed > 0 ? mixed : 0);
    }
}

/* Jobs that rise together from one period to a like one tend to rise together in a new kind of
 * period. So this magnifies such a difference, in units of a count's noise, around means that
 * are pulled toward their average. */
static void imagine_period(Batches *batches, Random *random)
{
    const Instance *instance = batches->instance;
    int period = (int)random_below(random, batches->period_count);
    const double *own = period_at(batches, period);
    const double *near = neighbour_of(batches, period, (uint32_t)random_bits(random));
    double usual = instance->total_mean / instance->jobs.count;
    double total = 0;
    for (int job = 0; job < instance->jobs.count; job++) {
        double mean = instance_law(instance, job)->mean / usual;
        double rise = MAGNIFIED * batches->unlikeness * (own[job] - near[job]) / sqrt(mean + 0.1) +
                      OWN_RISE * (2 * random_unit(random) - 1);
        total += batches->row[job] =
            (PULL + (1 - PULL) * mean) * exp(fmax(-MOST_RISE, fmin(rise, MOST_RISE)));
    }
    for (int job = 0; job < instance->jobs.count; job++)
        batches->row[job] *= instance->total_mean / total;
}

static void put_row(Batches *batches, int index, double probability)
{
    int jobs = batches->instance->jobs.count;
    double total = 0;
    for (int job = 0; job < jobs; job++)
        total += batches->row[job];
    Lanes *sizes = batches->sizes + (size_t)(index / BATCH) * jobs;
    for (int job = 0; job < jobs; job++)
        sizes[job][index % BATCH] =
            batches->row[job] > NEGLIGIBLE * total ? (float)(batches->row[job] / total) : 0;
    batches->lane_weights[index] = probability * total;
}

/* Each returns the weight of the row that it makes. */
static double make_blurred(Batches *batches, int index, Random *random)
{
    if (batches->hedges && index % IMAGINED_EVERY == 0) {
        imagine_period(batches, random);
        return IMAGINED_WEIGHT;
    }
    batches->next_period = (batches->next_period + 1) % batches->period_count;
    blur_period(batches, batches->next_period, random);
    return 1;
}

static double make_exact(Batches *batches, int index, const SampleSource *source, int round)
{
    int outcomes = batches->outcome_count;
    double weight = !outcomes || index < outcomes;
    if (outcomes)
        weight *= outcomes_get(batches->instance, index % outcomes, &batches->sample);
    else
        sample_draw(&batches->sample, source, round * batches->most_batches * BATCH + index);
    sample_to_sizes(&batches->sample, batches->row, batches->instance->jobs.count);
    return weight;
}

void batches_draw(Batches *batches, int count, uint64_t seed, int round)
{
    bool exact = batches->period_count == 0;
    int outcomes = exact ? outcomes_count(batches->instance, batches->most_batches * BATCH) : 0;
    batches->outcome_count = outcomes;
    batches->count = outcomes ? (outcomes + BATCH - 1) / BATCH : count;
    int samples = batches->count * BATCH;
    SampleSource source = {batches->instance, seed, STREAM_TRAINING, false};
    Random random = random_open(seed, STREAM_COPIES, round, 1);
    double total = 0;
    for (int index = 0; index < samples && !task_cancelled(batches->task); index++) {
        put_row(batches, index,
                exact ? make_exact(batches, index, &source, round)
                      : make_blurred(batches, index, &random));
        total += batches->lane_weights[index];
    }
    for (int index = 0; index < samples; index++) {
        double weight = total > 0 ? batches->lane_weights[index] / total : 0;
        batches->weights[index / BATCH][index % BATCH] = weight > NEGLIGIBLE ? (float)weight : 0;
    }
}
