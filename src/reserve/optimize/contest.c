#include "reserve/optimize/contest.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "assign/even.h"
#include "assign/solver.h"
#include "base/memory.h"
#include "model/outcomes.h"

enum {
    USUAL_ENTRANTS = 12,
    FEWEST_SAMPLES = 4,
    STEADY_SAMPLES = 2, /* are enough where work is short and the makespan hardly varies */
    FEW_SAMPLES = 100,
    FEWEST_KEPT = 3,
    MOST_KEPT_SLOTS = 1 << 24,
    MOST_FIRST_SAMPLES = 256,
    MOST_SAMPLES = 32768,
    MOST_JUDGE_SLOTS = 1 << 22, /* over all threads */
};

/* The share of the solves that go to the entrants' first samples. */
static const double FIRST_SHARE = 0.4;

/* An entrant is beaten when it is behind by this many half-widths of the paired interval. */
static const double CLEARLY = 1.5;
static const double NOISE = 0.5;

/* Makespans this close hardly vary. */
static const double STEADY = 0.005;

/* Costs this close are a tie. */
static const double TIE = 1e-9;

/* About the nanoseconds that the second stage takes for a job's slot or for a machine. */
static const double SOLVE_WORK = 100;

typedef struct Judge {
    Solver *solver;
    Sample sample;
} Judge;

typedef struct {
    Contest *contest;
    Entrant *entrant;
    const Task *task;
} Heat;

static double solve_work(const Instance *instance, int width)
{
    double entries = 0;
    for (int i = 0; i < instance->block_count; i++)
        entries += instance->blocks[i].count * instance->blocks[i].law.positive;
    return SOLVE_WORK * (entries * width + instance->machines.count) / (width == 1 ? 4 : 1) +
           instance->block_count;
}

bool contest_init(Contest *contest, const Instance *instance, int width, uint64_t seed, double work,
                  int threads, OptimizeRecord *record, Error *error)
{
    double solves = work / solve_work(instance, width);
    double each = fmin(solves / USUAL_ENTRANTS, MOST_SAMPLES);
    int outcomes = outcomes_count(instance, (int)fmax(each, FEWEST_SAMPLES));
    int first = (int)fmin(fmax(FIRST_SHARE * each, FEWEST_SAMPLES), MOST_FIRST_SAMPLES);
    *contest = (Contest){
        .instance = instance,
        .seed = seed,
        .record = record,
        .first_samples = outcomes ? outcomes : first,
        .most_samples = outcomes ? outcomes : (int)fmax(first, fmin(solves / 2, MOST_SAMPLES)),
        .solves_left = solves,
        .is_short = !outcomes && solves < USUAL_ENTRANTS,
    };
    record->chosen = -1;
    record->enumerated = outcomes > 0;
    record->final_samples = contest->first_samples;

    double slots = (double)instance->jobs.count * width + instance->machines.count;
    int judges = (int)fmin(threads, fmax(1, MOST_JUDGE_SLOTS / slots));
    contest->judges = NEW(Judge, judges, error);
    if (!contest->judges)
        return false;
    while (contest->judge_count < judges) {
        Judge *judge = &contest->judges[contest->judge_count++];
        judge->solver = solver_new(instance, error);
        if (!judge->solver || !sample_init(&judge->sample, instance->jobs.count, error))
            return false;
    }
    return true;
}

static void drop(Entrant *entrant)
{
    reservation_free(&entrant->reservation);
    free(entrant->makespans);
    *entrant = (Entrant){0};
}

void contest_free(Contest *contest)
{
    for (int i = 0; i < OPTIMIZE_MOST_CANDIDATES; i++)
        drop(&contest->entrants[i]);
    for (int i = 0; i < contest->judge_count; i++) {
        solver_free(contest->judges[i].solver);
        sample_free(&contest->judges[i].sample);
    }
    free(contest->judges);
}

/* An outcome's makespan is weighted, so that the plain mean is the expectation. */
static bool judge_sample(void *context, int worker, int step, Error *error)
{
    const Heat *heat = context;
    const Contest *contest = heat->contest;
    Judge *judge = &contest->judges[worker];
    int index = heat->entrant->samples + step;
    double weight = 1;
    if (contest->record->enumerated) {
        weight = outcomes_get(contest->instance, index, &judge->sample) * contest->first_samples;
    } else {
        SampleSource source = {contest->instance, contest->seed, STREAM_VALIDATION, false};
        sample_draw(&judge->sample, &source, index);
    }
    double makespan = 0;
    if (!solver_makespan(judge->solver, &heat->entrant->reservation, &judge->sample, heat->task,
                         &makespan, error))
        return false;
    heat->entrant->makespans[index] = weight * makespan;
    return true;
}

static bool run_up_to(Contest *contest, Entrant *entrant, int samples, const Task *task,
                      Error *error)
{
    Task judging = {.threads = contest->judge_count, .parent = task};
    int count = samples - entrant->samples;
    if (!task_for_each(&judging, count, judge_sample, &(Heat){contest, entrant, task}, error))
        return false;
    contest->solves_left -= count;
    entrant->samples = samples;
    return true;
}

/* Where work is short, the first entrant shows whether makespans are steady. If so, one sample is
 * enough to show that a later one is far behind. */
static bool run_first_samples(Contest *contest, Entrant *entrant, const Task *task, Error *error)
{
    OptimizeRecord *record = contest->record;
    const double *makespans = entrant->makespans;
    if (contest->is_short && record->candidate_count == 0) {
        if (!run_up_to(contest, entrant, STEADY_SAMPLES, task, error))
            return false;
        if (fabs(makespans[0] - makespans[1]) < STEADY * makespans[0])
            record->final_samples = contest->first_samples = STEADY_SAMPLES;
    } else if (contest->is_short && contest->first_samples == STEADY_SAMPLES) {
        if (!run_up_to(contest, entrant, 1, task, error))
            return false;
        const double *best = contest->entrants[record->chosen].makespans;
        if (makespans[0] > (1 + STEADY) * fmax(best[0], best[1]))
            return true;
    }
    return run_up_to(contest, entrant, contest->first_samples, task, error);
}

/* The speed-weighted squares of the loads, once the jobs are spread by their mean sizes. */
static bool weigh(Entrant *entrant, const Instance *instance, Error *error)
{
    const Reservation *reservation = &entrant->reservation;
    if (!isnan(entrant->unevenness))
        return true;
    int *machines = even_complete(instance, reservation, &(Sample){0}, NULL, error);
    double *work = machines ? NEW(double, instance->machines.count, error) : NULL;
    if (!work) {
        free(machines);
        return false;
    }
    for (int job = 0; job < reservation->job_count; job++)
        work[machines[job]] += instance_law(instance, job)->mean;
    entrant->unevenness = 0;
    for (int machine = 0; machine < instance->machines.count; machine++)
        entrant->unevenness += work[machine] * work[machine] / instance->speeds[machine];
    free(work);
    free(machines);
    return true;
}

/* Where one long job decides the makespan, most reservations tie. The one that leaves more choice
 * wins, then the one with the more even loads, then the later one. */
static bool break_tie(Contest *contest, int challenger, Error *error)
{
    Entrant *later = &contest->entrants[challenger];
    Entrant *earlier = &contest->entrants[contest->record->chosen];
    bool wins = later->reserved > earlier->reserved;
    if (later->reserved == earlier->reserved) {
        if (!weigh(later, contest->instance, error) || !weigh(earlier, contest->instance, error))
            return false;
        wins = later->unevenness <= earlier->unevenness * (1 + TIE);
    }
    if (wins)
        contest->record->chosen = challenger;
    return true;
}

static bool choose(Contest *contest, Error *error)
{
    OptimizeRecord *record = contest->record;
    int samples = record->final_samples;
    double least = INFINITY;
    for (int i = 0; i < record->candidate_count; i++) {
        if (!contest->entrants[i].makespans)
            continue;
        double cost = estimate_mean(contest->entrants[i].makespans, samples).mean;
        if (cost * (1 + TIE) < least || isinf(least))
            record->chosen = i;
        else if (cost <= least * (1 + TIE) && !break_tie(contest, i, error))
            return false;
        least = fmin(least, cost);
    }
    const double *best = contest->entrants[record->chosen].makespans;
    for (int i = 0; i < record->candidate_count; i++) {
        if (i == record->chosen || !contest->entrants[i].makespans)
            continue;
        Estimate gap = estimate_difference(contest->entrants[i].makespans, best, samples);
        if (record->enumerated || gap.mean > CLEARLY * (gap.high - gap.mean))
            drop(&contest->entrants[i]);
    }
    return true;
}

static int running(const Contest *contest)
{
    int count = 0;
    for (int i = 0; i < contest->record->candidate_count; i++)
        count += contest->entrants[i].makespans != NULL;
    return count;
}

/* Few samples tell few entrants apart, just where each takes much memory. */
static void make_room(Contest *contest)
{
    const OptimizeRecord *record = contest->record;
    const Reservation *chosen = &contest->entrants[record->chosen].reservation;
    int worst = -1;
    double highest = -1;
    if (running(contest) <= fmax(FEWEST_KEPT, MOST_KEPT_SLOTS / (2.0 * chosen->job_count +
                                                                 chosen->first[chosen->job_count])))
        return;
    for (int i = 0; i < record->candidate_count; i++) {
        if (contest->entrants[i].makespans && i != record->chosen &&
            record->candidates[i].cost.mean > highest) {
            highest = record->candidates[i].cost.mean;
            worst = i;
        }
    }
    if (worst >= 0)
        drop(&contest->entrants[worst]);
}

bool contest_enter(Contest *contest, Reservation *reservation, const char *name,
                   CandidateOrigin origin, const Task *task, Error *error)
{
    OptimizeRecord *record = contest->record;
    if (record->candidate_count == OPTIMIZE_MOST_CANDIDATES) {
        reservation_free(reservation);
        return FAIL(error, "optimize has more than %d candidates", OPTIMIZE_MOST_CANDIDATES);
    }
    Entrant *entrant = &contest->entrants[record->candidate_count];
    *entrant = (Entrant){
        .reservation = *reservation, .reserved = reservation_total(reservation), .unevenness = NAN};
    *reservation = (Reservation){0};
    entrant->makespans = NEW(double, contest->most_samples, error);
    if (!entrant->makespans || !run_first_samples(contest, entrant, task, error))
        return false;

    OptimizeCandidate *candidate = &record->candidates[record->candidate_count++];
    *candidate = (OptimizeCandidate){.origin = origin, .work = record->work};
    snprintf(candidate->name, sizeof candidate->name, "%s", name);
    candidate->cost = estimate_mean(entrant->makespans, entrant->samples);
    if (record->enumerated)
        candidate->cost.low = candidate->cost.high = candidate->cost.mean;
    if (entrant->samples < contest->first_samples)
        drop(entrant);
    if (!choose(contest, error))
        return false;
    make_room(contest);
    return true;
}

static int next_samples(const Contest *contest)
{
    int samples = contest->record->final_samples;
    double more = fmin(samples, contest->solves_left / running(contest));
    return (int)fmin(samples + more, contest->most_samples);
}

bool contest_is_open(const Contest *contest)
{
    return running(contest) > 1 && next_samples(contest) > contest->record->final_samples;
}

bool contest_continue(Contest *contest, const Task *task, Error *error)
{
    int samples = next_samples(contest);
    for (int i = 0; i < contest->record->candidate_count; i++) {
        Entrant *entrant = &contest->entrants[i];
        if (entrant->makespans && !run_up_to(contest, entrant, samples, task, error))
            return false;
    }
    contest->record->final_samples = samples;
    return choose(contest, error);
}

/* A lead within the noise is no reason to leave a planner whose worth is known. */
static void prefer_planners(Contest *contest)
{
    OptimizeRecord *record = contest->record;
    const double *best = contest->entrants[record->chosen].makespans;
    double least = INFINITY;
    if (record->candidates[record->chosen].origin == CANDIDATE_PLANNER)
        return;
    for (int i = 0; i < record->candidate_count; i++) {
        if (!contest->entrants[i].makespans || record->candidates[i].origin != CANDIDATE_PLANNER)
            continue;
        Estimate gap =
            estimate_difference(contest->entrants[i].makespans, best, record->final_samples);
        if (gap.mean < least && gap.mean < NOISE * (gap.high - gap.mean)) {
            least = gap.mean;
            record->chosen = i;
        }
    }
}

Reservation contest_take_winner(Contest *contest)
{
    int samples = contest->record->final_samples;
    if (samples < FEW_SAMPLES && samples != STEADY_SAMPLES)
        prefer_planners(contest);
    Entrant *winner = &contest->entrants[contest->record->chosen];
    Reservation reservation = winner->reservation;
    winner->reservation = (Reservation){0};
    return reservation;
}
