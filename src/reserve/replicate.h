/* The usual rule for copies, which sees only the means (DeepSeek's EPLB).
 *
 * Each job gets one copy. While slots remain, the job with the largest mean per copy gets one
 * more. Then the copies go, by falling mean, each to the machine that would finish it soonest,
 * among those that have a free slot, that the job may use and that do not hold it yet. */
#ifndef SLBR_RESERVE_REPLICATE_H
#define SLBR_RESERVE_REPLICATE_H

#include "base/task.h"
#include "model/reservation.h"

/* At most `width` copies a job. Unless `random` is NULL it disturbs the loads, so that jobs do not
 * all pair the same machines. Free the reservation even after a failure. O(copies log copies). */
bool replicate_jobs(Reservation *reservation, const Instance *instance, int width, Random *random,
                    const Task *task, Error *error);

/* Gives out the slots that a reservation within the limits leaves free, by the same rule. */
bool replicate_more(Reservation *reservation, const Instance *instance, int width, const Task *task,
                    Error *error);

#endif
