/* Racing (Maron and Moore, 1993): chooses among reservations by their makespans under the real
 * second stage, on validation samples that the search never sees, or over every outcome where there
 * are few. */
#ifndef SLBR_RESERVE_SEARCH_RACE_H
#define SLBR_RESERVE_SEARCH_RACE_H

#include "assign/solver.h"
#include "reserve/planner.h"

typedef struct {
    Reservation reservation; /* freed once it is out of the running */
    double *makespans;       /* by sample; likewise */
    int samples;
    int64_t reserved;  /* machines, over all jobs */
    double unevenness; /* of the mean loads; NAN until a tie needs it */
} Candidate;

/* One thread's. */
typedef struct {
    Solver *solver;
    Sample sample;
} Evaluator;

/* The caller sets the first five. */
typedef struct {
    const Instance *instance;
    const PlanOptions *options;
    const Task *task;
    OptimizeRecord *record;
    bool has_incumbent; /* the first candidate meets every sample, and wins unless it is beaten */
    Candidate candidates[OPTIMIZE_MOST_CANDIDATES]; /* as the record's */

    int first_samples; /* that every candidate meets */
    int most_samples;
    double solves_left;
    bool is_short; /* of work: it has less than one solve for each candidate */
    int evaluator_count;
    Evaluator *evaluators;
} Race;

/* `work` is in about nanoseconds. Free the race even after a failure. */
bool race_open(Race *race, int width, double work, Error *error);
void race_free(Race *race);

/* Takes the reservation over, even on failure. Adds it to the record with its cost on the first
 * samples, and updates the record's choice. */
bool race_enter(Race *race, Reservation *reservation, const char *name, CandidateOrigin origin,
                Error *error);

/* True while close rivals remain and there is work left to tell them apart. */
bool race_is_open(const Race *race);

/* Gives the remaining candidates more samples, drops those that are clearly beaten, and updates
 * the record's choice. Asked to stop, it leaves the choice as it was. */
bool race_continue(Race *race, Error *error);

static inline Reservation *race_leader(Race *race)
{
    return &race->candidates[race->record->chosen].reservation;
}

/* The caller takes over the chosen reservation. */
Reservation race_take_winner(Race *race);

#endif
