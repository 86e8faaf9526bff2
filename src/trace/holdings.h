/* A reservation seen from the machines: what each holds in its slots. A copy is one job's
 * reservation of one machine. */
#ifndef SLBR_TRACE_HOLDINGS_H
#define SLBR_TRACE_HOLDINGS_H

#include "model/reservation.h"

/* Zeroed, as it stays for a reservation of all machines, it lists nothing. */
typedef struct {
    int *first; /* machines + 1 places in `jobs` */
    int *jobs;  /* ascending within a machine */
    int most;   /* slots of any machine: its limit, or without one what it holds */
} Holdings;

/* O(copies + machines). */
bool holdings_list(Holdings *holdings, const Instance *instance, const Reservation *reservation,
                   Arena *arena, Error *error);

static inline int holdings_count(const Holdings *holdings, int machine)
{
    return holdings->first[machine + 1] - holdings->first[machine];
}

static inline const int *holdings_of(const Holdings *holdings, int machine)
{
    return holdings->jobs + holdings->first[machine];
}

/* A job takes a slot on a machine that it may use. */
typedef struct {
    int job;
    int machine;
    int displaced; /* the job that gives the slot up, or -1 */
} NewCopy;

/* A displaced job that has no other machine takes this one from the job, in exchange. -1 if it
 * needs none, or may use none. */
int copy_exchange(const Instance *instance, const Reservation *reservation, NewCopy copy);

/* `changed` becomes the reservation with that copy. O(copies). */
bool copy_make(Reservation *changed, const Instance *instance, const Reservation *reservation,
               NewCopy copy, Error *error);

#endif
