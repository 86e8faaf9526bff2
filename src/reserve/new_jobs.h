/* Machines for the jobs that no planner has seen.
 *
 * Such a job draws its machines in proportion to their speed, from a stream that its name alone
 * decides. So nothing about the other new jobs can matter, and it keeps them from day to day. */
#ifndef SLBR_RESERVE_NEW_JOBS_H
#define SLBR_RESERVE_NEW_JOBS_H

#include "model/reservation.h"

enum {
    NEW_JOB = -1,
};

/* A reservation for all of the instance's jobs. `origins` holds each job's number in `planned`, or
 * NEW_JOB; a new job gets as many machines as the widest planned one, if slots are free. Free it
 * even after a failure. O(reserved machines log machines). */
bool new_jobs_reserve(Reservation *reservation, const Instance *instance,
                      const Reservation *planned, const int *origins, Error *error);

/* The same in place, where the new jobs are the instance's last. */
bool new_jobs_append(Reservation *reservation, const Instance *instance, Error *error);

#endif
