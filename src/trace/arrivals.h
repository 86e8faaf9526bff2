/* The jobs of a sample placed one by one, so that the second stage can be watched.
 *
 * A job takes the machine on which it ends soonest. Where that would raise the makespan, a chain
 * of earlier jobs shifts to make room, each to another of its machines: an augmenting path, found
 * breadth first. With equal sizes and speeds every prefix is then placed optimally. Otherwise this
 * is a heuristic, which the solver's answer may beat. */
#ifndef SLBR_TRACE_ARRIVALS_H
#define SLBR_TRACE_ARRIVALS_H

#include "assign/solver.h"

enum {
    CHAIN_MOVES = 64,
};

typedef struct {
    int entry;
    int from; /* -1 for the job that arrives */
    int to;
} Move;

/* The far end comes first, so each move fills the room that the one before has made. */
typedef struct {
    int count;
    Move moves[CHAIN_MOVES];
} Chain;

typedef struct {
    const Instance *instance;
    const Reservation *reservation; /* not `all` */
    const Sample *sample;
    const int *order; /* of the entries */
    int count;        /* that have arrived */
} Arrivals;

/* Fills `count` pieces, each machine's from the bottom up, and the chain of the last arrival.
 * O(count), times a bounded search for each chain. */
bool arrivals_place(const Arrivals *arrivals, Piece *pieces, Chain *last, const Task *task,
                    Error *error);

#endif
