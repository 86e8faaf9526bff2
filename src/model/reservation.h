/* For each job, the machines that it may be assigned to. */
#ifndef SLBR_MODEL_RESERVATION_H
#define SLBR_MODEL_RESERVATION_H

#include "model/restriction.h"

/* Each job has its own room in `machines`, so that it can be set again in place. */
typedef struct {
    int job_count;
    int machine_count;
    bool unreserved; /* from reservation_all(): it takes no slots, and cannot be changed */
    bool all;        /* every job may use every machine; the arrays are then NULL */
    bool mostly_all; /* unreserved, with a few restricted jobs; the others share one place */
    int *first;      /* job_count + 1 places in `machines` */
    int *counts;     /* by job */
    int *machines;   /* ascending and distinct within a job */
} Reservation;

/* Every machine that `only` allows: what the omniscient makespan may use. It is `all` unless the
 * instance has `only`, and then borrows the instance's lists. */
Reservation reservation_all(const Instance *instance);

/* The same, kept in the arena; NULL if that fails. */
const Reservation *reservation_all_in(Arena *arena, const Instance *instance);

/* Room for `width` machines a job, or for widths[job]. No job has a machine yet. */
bool reservation_init(Reservation *reservation, const Instance *instance, int width, Error *error);
bool reservation_init_widths(Reservation *reservation, const Instance *instance, const int *widths,
                             Error *error);

bool reservation_copy(Reservation *copy, const Reservation *reservation, Error *error);
void reservation_free(Reservation *reservation);

/* A repeat changes nothing. A new machine needs room. O(machines of the job). */
void reservation_add(Reservation *reservation, int job, int machine);

static inline void reservation_clear(Reservation *reservation, int job)
{
    reservation->counts[job] = 0;
}

/* The job's counts[job] machines. Not for `all`. */
static inline const int *reservation_of(const Reservation *reservation, int job)
{
    return reservation->machines + reservation->first[job];
}

/* Whether the job may use every machine, and is to be handled without going through them all. */
static inline bool reservation_is_open(const Reservation *reservation, int job)
{
    return reservation->all ||
           (reservation->mostly_all && reservation->counts[job] == reservation->machine_count);
}

bool reservation_allows(const Reservation *reservation, int job, int machine);

/* The most machines that any job has. O(jobs). */
int reservation_widest(const Reservation *reservation);

/* The machines reserved, over all jobs. O(jobs). */
int64_t reservation_total(const Reservation *reservation);

/* How many jobs have reserved the machine. O(jobs). */
int reservation_held_on(const Reservation *reservation, int machine);

/* Counts each machine's reservations into held[machine]. Not for `all`. */
void reservation_count_held(const Reservation *reservation, int *held);

/* Fails, naming the job or the machine, unless it is for this many jobs and machines, leaves no job
 * out, and keeps to `only` and the slots. */
bool reservation_check(const Reservation *reservation, const Instance *instance, Error *error);

#endif
