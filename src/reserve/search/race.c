#include "reserve/search/race.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "assign/even.h"
#include "base/memory.h"
#include "model/outcomes.h"

enum {
    USUAL_CANDIDATES = 12,
    FEWEST_SAMPLES = 4,
    STEADY_SAMPLES = 2, /* are enough where work is short and the makespan hardly varies */
    FEW_SAMPLES = 100,
    FEWEST_KEPT = 3,
    MOST_KEPT_SLOTS = 1 << 24,
    MOST_FIRST_SAMPLES = 256,
    MOST_SAMPLES = 32768,
    MOST_EVALUATOR_SLOTS = 1 << 22, /* over all threads */
};

/* The share of the solves that go to the candidates' first samples. */
static const double FIRST_SHARE = 0.4;

/* An candidate is beaten when it is behind by this many half-widths of the paired interval. */
static const double CLEARLY = 1.5;
static const double NOISE = 0.5;

/* Makespans this close hardly vary. */
static const double STEADY = 0.005;

/* Costs this close are a tie. */
static const double TIE = 1e-9;

/* About the nanoseconds that the second stage takes for a job's slot or for a machine. */
static const double SOLVE_WORK = 100;

typedef struct {
    Race *race;
    Candidate *candidate;
} Evaluation;

static double solve_work(const Instance *instance, int width)
{
    double entries = 0;
    for (int i = 0; i < instance->block_count; i++)
        entries += instance->blocks[i].count * instance->blocks[i].law.positive;
    return SOLVE_WORK * (entries * width + instance->machines.count) / (width == 1 ? 4 : 1) +
           instance->block_count;
}

bool race_open(Race *race, int width, double work, Error *error)
{
    const Instance *instance = race->instance;
    double solves = work / solve_work(instance, width);
    double each = fmin(solves / USUAL_CANDIDATES, MOST_SAMPLES);
    int outcomes = outcomes_count(instance, (int)fmax(each, FEWEST_SAMPLES));
    int first = (int)fmin(fmax(FIRST_SHARE * each, FEWEST_SAMPLES), MOST_FIRST_SAMPLES);
    race->record->final_samples = race->first_samples = outcomes ? outcomes : first;
    race->record->enumerated = outcomes > 0;
    race->most_samples = outcomes ? outcomes : (int)fmax(first, fmin(solves / 2, MOST_SAMPLES));
    race->solves_left = solves;
    race->is_short = !outcomes && solves < USUAL_CANDIDATES;

    double slots = (double)instance->jobs.count * width + instance->machines.count;
    int evaluators = (int)fmin(task_threads(race->task), fmax(1, MOST_EVALUATOR_SLOTS / slots));
    race->evaluators = NEW(Evaluator, evaluators, error);
    if (!race->evaluators)
        return false;
    while (race->evaluator_count < evaluators) {
        Evaluator *evaluator = &race->evaluators[race->evaluator_count++];
        evaluator->solver = solver_new(instance, error);
        if (!evaluator->solver || !sample_init(&evaluator->sample, instance->jobs.count, error))
            return false;
    }
    return true;
}

static void drop(Candidate *candidate)
{
    reservation_free(&candidate->reservation);
    free(candidate->makespans);
    *candidate = (Candidate){0};
}

void race_free(Race *race)
{
    for (int i = 0; i < OPTIMIZE_MOST_CANDIDATES; i++)
        drop(&race->candidates[i]);
    for (int i = 0; i < race->evaluator_count; i++) {
        solver_free(race->evaluators[i].solver);
        sample_free(&race->evaluators[i].sample);
    }
    free(race->evaluators);
}

/* An outcome's makespan is weighted, so that the plain mean is the expectation. */
static bool evaluate_sample(void *context, int worker, int step, Error *error)
{
    const Race *race = ((const Evaluation *)context)->race;
    Candidate *candidate = ((const Evaluation *)context)->candidate;
    Evaluator *evaluator = &race->evaluators[worker];
    int index = candidate->samples + step;
    if (index >= race->first_samples && optimize_is_stopped(&race->options->watch))
        return true;
    double weight = 1;
    if (race->record->enumerated) {
        weight = outcomes_get(race->instance, index, &evaluator->sample) * race->first_samples;
    } else {
        SampleSource source = {race->instance, race->options->seed, STREAM_VALIDATION, false};
        sample_draw(&evaluator->sample, &source, index);
    }
    double makespan = 0;
    bool ok = solver_makespan(evaluator->solver, &candidate->reservation, &evaluator->sample,
                              race->task, &makespan, error);
    candidate->makespans[index] = weight * makespan;
    return ok;
}

static bool run_up_to(Race *race, Candidate *candidate, int samples, Error *error)
{
    Task evaluating = {.threads = race->evaluator_count, .parent = race->task};
    int count = samples - candidate->samples;
    if (!task_for_each(&evaluating, count, evaluate_sample, &(Evaluation){race, candidate}, error))
        return false;
    race->solves_left -= count;
    candidate->samples = samples;
    return true;
}

/* Where work is short, the first candidate shows whether makespans are steady. If so, one sample is
 * enough to show that a later one is far behind. */
static bool run_first_samples(Race *race, Candidate *candidate, Error *error)
{
    OptimizeRecord *record = race->record;
    const double *makespans = candidate->makespans;
    if (race->is_short && record->candidate_count == 0) {
        if (!run_up_to(race, candidate, STEADY_SAMPLES, error))
            return false;
        if (fabs(makespans[0] - makespans[1]) < STEADY * makespans[0])
            record->final_samples = race->first_samples = STEADY_SAMPLES;
    } else if (race->is_short && race->first_samples == STEADY_SAMPLES) {
        if (!run_up_to(race, candidate, 1, error))
            return false;
        const double *best = race->candidates[record->chosen].makespans;
        if (makespans[0] > (1 + STEADY) * fmax(best[0], best[1]))
            return true;
    }
    return run_up_to(race, candidate, race->first_samples, error);
}

/* The speed-weighted squares of the loads, once the jobs are spread by their mean sizes. */
static bool weigh(Candidate *candidate, const Instance *instance, Error *error)
{
    const Reservation *reservation = &candidate->reservation;
    if (!isnan(candidate->unevenness))
        return true;
    int *machines = even_complete(instance, reservation, &(Sample){0}, NULL, error);
    double *work = machines ? NEW(double, instance->machines.count, error) : NULL;
    if (!work) {
        free(machines);
        return false;
    }
    for (int job = 0; job < reservation->job_count; job++)
        work[machines[job]] +=
            instance_work(instance, job, machines[job], instance_law(instance, job)->mean);
    candidate->unevenness = 0;
    for (int machine = 0; machine < instance->machines.count; machine++)
        candidate->unevenness += work[machine] * work[machine] / instance->speeds[machine];
    free(work);
    free(machines);
    return true;
}

/* Where one long job decides the makespan, most reservations tie. The one that leaves more choice
 * wins, then the one with the more even loads, then the later one. */
static bool break_tie(Race *race, int challenger, Error *error)
{
    Candidate *later = &race->candidates[challenger];
    Candidate *earlier = &race->candidates[race->record->chosen];
    bool wins = later->reserved > earlier->reserved;
    if (later->reserved == earlier->reserved) {
        if (!weigh(later, race->instance, error) || !weigh(earlier, race->instance, error))
            return false;
        wins = later->unevenness <= earlier->unevenness * (1 + TIE);
    }
    if (wins)
        race->record->chosen = challenger;
    return true;
}

static bool may_drop(const Race *race, int index)
{
    return race->candidates[index].makespans && index != race->record->chosen &&
           (index > 0 || !race->has_incumbent);
}

static bool choose(Race *race, Error *error)
{
    OptimizeRecord *record = race->record;
    int samples = record->final_samples;
    double least = INFINITY;
    for (int i = 0; i < record->candidate_count; i++) {
        if (!race->candidates[i].makespans)
            continue;
        double cost = estimate_mean(race->candidates[i].makespans, samples).mean;
        if (cost * (1 + TIE) < least || isinf(least))
            record->chosen = i;
        else if (cost <= least * (1 + TIE) && !break_tie(race, i, error))
            return false;
        least = fmin(least, cost);
    }
    const double *best = race->candidates[record->chosen].makespans;
    for (int i = 0; i < record->candidate_count; i++) {
        if (!may_drop(race, i))
            continue;
        Estimate gap = estimate_difference(race->candidates[i].makespans, best, samples);
        if (record->enumerated || gap.mean > CLEARLY * (gap.high - gap.mean))
            drop(&race->candidates[i]);
    }
    return true;
}

static int running(const Race *race)
{
    int count = 0;
    for (int i = 0; i < race->record->candidate_count; i++)
        count += race->candidates[i].makespans != NULL;
    return count;
}

/* Few samples tell few candidates apart, just where each takes much memory. */
static void make_room(Race *race)
{
    const OptimizeRecord *record = race->record;
    const Reservation *chosen = race_leader(race);
    int worst = -1;
    double highest = -1;
    if (running(race) <= fmax(FEWEST_KEPT, MOST_KEPT_SLOTS / (2.0 * chosen->job_count +
                                                              chosen->first[chosen->job_count])))
        return;
    for (int i = 0; i < record->candidate_count; i++) {
        if (may_drop(race, i) && record->candidates[i].cost.mean > highest) {
            highest = record->candidates[i].cost.mean;
            worst = i;
        }
    }
    if (worst >= 0)
        drop(&race->candidates[worst]);
}

bool race_enter(Race *race, Reservation *reservation, const char *name, CandidateOrigin origin,
                Error *error)
{
    OptimizeRecord *record = race->record;
    if (record->candidate_count == OPTIMIZE_MOST_CANDIDATES) {
        reservation_free(reservation);
        return FAIL(error, "optimize has more than %d candidates", OPTIMIZE_MOST_CANDIDATES);
    }
    Candidate *candidate = &race->candidates[record->candidate_count];
    *candidate = (Candidate){
        .reservation = *reservation, .reserved = reservation_total(reservation), .unevenness = NAN};
    *reservation = (Reservation){0};
    candidate->makespans = NEW(double, race->most_samples, error);
    if (!candidate->makespans || !run_first_samples(race, candidate, error))
        return false;

    OptimizeCandidate *listed = &record->candidates[record->candidate_count++];
    *listed = (OptimizeCandidate){.origin = origin, .work = record->work};
    snprintf(listed->name, sizeof listed->name, "%s", name);
    listed->cost = estimate_mean(candidate->makespans, candidate->samples);
    if (record->enumerated)
        listed->cost.low = listed->cost.high = listed->cost.mean;
    if (candidate->samples < race->first_samples)
        drop(candidate);
    if (!choose(race, error))
        return false;
    make_room(race);
    return true;
}

static int next_samples(const Race *race)
{
    int samples = race->record->final_samples;
    double more = fmin(samples, race->solves_left / running(race));
    return (int)fmin(samples + more, race->most_samples);
}

bool race_is_open(const Race *race)
{
    return running(race) > 1 && next_samples(race) > race->record->final_samples;
}

bool race_continue(Race *race, Error *error)
{
    int samples = next_samples(race);
    for (int i = 0; i < race->record->candidate_count; i++) {
        Candidate *candidate = &race->candidates[i];
        if (candidate->makespans && !run_up_to(race, candidate, samples, error))
            return false;
    }
    if (optimize_is_stopped(&race->options->watch))
        return true;
    race->record->final_samples = samples;
    return choose(race, error);
}

/* A lead within the noise is no reason to leave a planner whose worth is known. */
static void prefer_planners(Race *race)
{
    OptimizeRecord *record = race->record;
    const double *best = race->candidates[record->chosen].makespans;
    double least = INFINITY;
    if (record->candidates[record->chosen].origin == CANDIDATE_PLANNER)
        return;
    for (int i = 0; i < record->candidate_count; i++) {
        if (!race->candidates[i].makespans || record->candidates[i].origin != CANDIDATE_PLANNER)
            continue;
        Estimate gap =
            estimate_difference(race->candidates[i].makespans, best, record->final_samples);
        if (gap.mean < least && gap.mean < NOISE * (gap.high - gap.mean)) {
            least = gap.mean;
            record->chosen = i;
        }
    }
}

Reservation race_take_winner(Race *race)
{
    int samples = race->record->final_samples;
    if (samples < FEW_SAMPLES && samples != STEADY_SAMPLES)
        prefer_planners(race);
    const double *best = race->candidates[race->record->chosen].makespans;
    if (race->has_incumbent && estimate_mean(race->candidates->makespans, samples).mean <=
                                   estimate_mean(best, samples).mean * (1 + TIE))
        race->record->chosen = 0;
    Reservation reservation = *race_leader(race);
    *race_leader(race) = (Reservation){0};
    return reservation;
}
