/* Balls thrown into bins under one rule. Only the loads are kept. */
#ifndef SLBR_PROCESS_THROW_H
#define SLBR_PROCESS_THROW_H

#include "process/chooser.h"
#include "process/setup.h"

typedef struct {
    int bins;
    double *loads;
    int64_t thrown;
    double total; /* of the weights */
    double max_load;
    double worst_gap; /* at the end of any whole batch */
    Chooser chooser;

    /* The rest is private. */
    int64_t batch;
    int64_t left_in_batch;
    bool weighted;
    Law law;
    Random weights;
    Arena arena;
} Throw;

/* For a setup that passed its check. Close it in any case. */
bool throw_open(Throw *throwing, const Setup *setup, int rule, uint64_t run, Error *error);
void throw_close(Throw *throwing);

/* The two give the same loads, however they are mixed. `choice` may be NULL. */
void throw_one(Throw *throwing, BinChoice *choice);
void throw_many(Throw *throwing, int64_t count);

/* How far the fullest bin is above the mean. */
double throw_gap(const Throw *throwing);

#endif
