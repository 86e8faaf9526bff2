/* Simulated annealing of a reservation: how many copies each job has, and where they are.
 * It runs in stages, each colder than the last and with fresh samples. */
#ifndef SLBR_RESERVE_COPIES_ANNEAL_H
#define SLBR_RESERVE_COPIES_ANNEAL_H

#include "base/task.h"
#include "model/reservation.h"
#include "reserve/copies/batches.h"
#include "reserve/optimize/record.h"

enum {
    ANNEAL_STAGES = 24,
};

typedef struct {
    Batches *batches;
    Reservation *reservation; /* changed in place */
    OptimizeRecord *record;   /* counts the moves, and keeps the first that lower the cost */
    SplitRule split;          /* that it is scored under */
    int width;
    bool drops; /* it may empty a slot */
    uint64_t seed;
    int run;     /* runs with one seed differ by this */
    double work; /* for all stages, in about nanoseconds */
    double heat; /* set by the first stage */
} Annealing;

/* How many batches a run with this much work should have room for; 0 if that is too little. */
int anneal_batches(const Instance *instance, double work);

/* Call it for each stage in turn, from 0. */
bool anneal_stage(Annealing *annealing, int stage, const Task *task, Error *error);

#endif
