/* Reservations that keep to an instance's slots and `only`, whatever a planner would like. */
#ifndef SLBR_RESERVE_FIT_H
#define SLBR_RESERVE_FIT_H

#include "assign/soonest.h"
#include "base/task.h"
#include "model/matching.h"
#include "model/reservation.h"

typedef struct {
    const Instance *instance;
    Reservation *reservation;
    int *held;  /* by machine */
    int *skip;  /* by machine: all from there to below this one are full */
    int *tried; /* by job: 0 at first, for a rule to keep its place in a list */
    int64_t free_slots;
    Arena arena;
} Filling;

/* No machine holds anything yet. Free the arena even after a failure. */
bool filling_init(Filling *filling, const Instance *instance, Reservation *reservation,
                  Error *error);

/* Whether the job may use the machine, lacks it, and would find a slot there. */
bool filling_admits(const Filling *filling, int job, int machine);

/* The first machine that is admitted, from this place on round the ring of those that the job may
 * use; or UNMATCHED. */
int filling_next(const Filling *filling, int job, int place);

/* Of the machines that the job may use and whose load is finite, the one that would finish it
 * soonest; or UNMATCHED. Only a restricted job's machines are gone through. */
int soonest_allowed(const Soonest *soonest, int job, double size);

/* A place in the list, as likely as what it adds to the running total. O(log count). */
int draw_by_weight(const double *cumulative, int count, Random *random);

typedef struct {
    int width;        /* the most machines for a job */
    const int *order; /* of the jobs' turns; NULL for that of their numbers */

    /* The job's next machine, which must be admitted; or UNMATCHED if it wants no other. */
    int (*choose)(void *context, const Filling *filling, int job);
    void *context;
} FillRule;

/* The jobs take one machine each in turn, round after round, so that none has a second before all
 * have a first. A job that got no first is given one, and others move if they must. */
bool reservation_fill(Reservation *reservation, const Instance *instance, const FillRule *rule,
                      const Task *task, Error *error);

/* Replaces a reservation by as much of it as fits, with at most k machines a job. */
bool reservation_fit(Reservation *reservation, const Instance *instance, int k, const Task *task,
                     Error *error);

#endif
