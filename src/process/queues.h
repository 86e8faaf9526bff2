/* Servers that each work through a queue in order of arrival. Jobs arrive as a Poisson stream, at
 * the rate that keeps the servers busy for the share `load` of the time.
 *
 * Every rule sees the same arrivals and service times. Memory follows the jobs that are present,
 * and an event costs O(log of those) beside the rule's choice. */
#ifndef SLBR_PROCESS_QUEUES_H
#define SLBR_PROCESS_QUEUES_H

#include "base/order.h"
#include "process/chooser.h"
#include "process/setup.h"

typedef struct {
    BinChoice choice;
    double time_in_system; /* known at once, since no later job goes first */
    int64_t found;         /* jobs that were present, at all servers */
} Arrival;

typedef struct {
    int servers;
    double *lengths; /* the job in service included */
    int64_t present;
    double now;
    double next_arrival;
    double refreshed; /* when the rule last saw the true lengths, if they can be stale */
    Law service;
    Chooser chooser;

    /* The rest is private. */
    double spacing; /* the mean time between arrivals */
    double stale;
    uint64_t run;
    Random random;
    double *free_at;
    Keyed *departures; /* a heap of times and servers */
    size_t capacity;
    Arena arena;
} Queues;

/* Empty, for a setup that passed its check. Close them in any case. */
bool queues_open(Queues *queues, const Setup *setup, int rule, uint64_t run, Error *error);
void queues_close(Queues *queues);

/* Takes the setup's load, staleness and rule from now on, and keeps the jobs. */
bool queues_change(Queues *queues, const Setup *setup, int rule, Error *error);

/* Moves on to a time that is not after the next arrival, and lets jobs leave. */
void queues_pass(Queues *queues, double time);

/* Moves on to the next arrival, and places it. */
bool queues_arrive(Queues *queues, Arrival *arrival, Error *error);

#endif
