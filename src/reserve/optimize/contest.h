/* Chooses among reservations by their makespans under the real second stage, on validation
 * samples that the search never sees, or over every outcome where there are few. */
#ifndef SLBR_RESERVE_OPTIMIZE_CONTEST_H
#define SLBR_RESERVE_OPTIMIZE_CONTEST_H

#include "base/task.h"
#include "model/reservation.h"
#include "reserve/optimize/record.h"

typedef struct {
    Reservation reservation; /* freed once it is out of the running */
    double *makespans;       /* by sample; likewise */
    int samples;
    int64_t reserved;  /* machines, over all jobs */
    double unevenness; /* of the mean loads; NAN until a tie needs it */
} Entrant;

typedef struct {
    const Instance *instance;
    uint64_t seed;
    OptimizeRecord *record;
    Entrant entrants[OPTIMIZE_MOST_CANDIDATES]; /* as the record's candidates */

    int first_samples; /* that every entrant meets */
    int most_samples;
    double solves_left;
    bool is_short; /* of work: it has less than one solve for each entrant */

    int judge_count;
    struct Judge *judges; /* one a thread */
} Contest;

/* `work` is in about nanoseconds. Free the contest even after a failure. */
bool contest_init(Contest *contest, const Instance *instance, int width, uint64_t seed, double work,
                  int threads, OptimizeRecord *record, Error *error);
void contest_free(Contest *contest);

/* Takes the reservation over, even on failure. Adds it to the record with its cost on the first
 * samples, and updates the record's choice. */
bool contest_enter(Contest *contest, Reservation *reservation, const char *name,
                   CandidateOrigin origin, const Task *task, Error *error);

/* True while close rivals remain and there is work left to tell them apart. */
bool contest_is_open(const Contest *contest);

/* Gives the remaining entrants more samples, drops those that are clearly beaten, and updates
 * the record's choice. */
bool contest_continue(Contest *contest, const Task *task, Error *error);

/* The caller takes over the chosen reservation. */
Reservation contest_take_winner(Contest *contest);

#endif
