/* A reservation under construction, kept to an instance's slots and `only`. Ask here whether a job
 * may take a machine. */
#ifndef SLBR_MODEL_FILLING_H
#define SLBR_MODEL_FILLING_H

#include "base/task.h"
#include "model/matching.h"
#include "model/reservation.h"

/* Whether a machine that holds so many reservations has a slot for one more. */
static inline bool machine_has_room(const Instance *instance, int machine, int held)
{
    return held < instance_slots(instance, machine);
}

/* For one edit of a finished reservation. Both count the machine's jobs, in O(jobs). The second is
 * for a job that lacks the machine, and fails with why it may not take it. */
bool reservation_has_room(const Reservation *reservation, const Instance *instance, int machine);
bool reservation_admits(const Reservation *reservation, const Instance *instance, int job,
                        int machine, Error *error);

typedef struct {
    const Instance *instance;
    Reservation *reservation;
    int *held;    /* by machine */
    int *skip;    /* by machine: all from there to below this one are full */
    int *tried;   /* by job: 0 at first, for a rule to keep its place in a list */
    bool skipped; /* `skip` is not all 0 */
    int64_t free_slots;
    Arena arena;
} Filling;

/* No machine holds anything yet. Free the arena even after a failure. */
bool filling_init(Filling *filling, const Instance *instance, Reservation *reservation,
                  Error *error);

static inline bool filling_has_room(const Filling *filling, int machine)
{
    return machine_has_room(filling->instance, machine, filling->held[machine]);
}

/* Whether the job may use the machine, lacks it, and would find a slot there. */
bool filling_admits(const Filling *filling, int job, int machine);

/* The first takes a machine that is admitted, and the second one that the job has. */
void filling_add(Filling *filling, int job, int machine);
void filling_remove(Filling *filling, int job, int machine);

/* The first machine that is admitted, from this place on round the ring of those that the job may
 * use; or UNMATCHED. */
int filling_next(Filling *filling, int job, int place);

typedef struct {
    int width;        /* the most machines for a job */
    const int *order; /* of the jobs' turns; NULL for that of their numbers */

    /* The job's next machine, which must be admitted; or UNMATCHED if it wants no other. */
    int (*choose)(void *context, Filling *filling, int job);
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
