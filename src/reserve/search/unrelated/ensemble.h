/* The stand-in for the second stage on unrelated machines: a reservation, with an assignment for
 * each of many samples. A sample costs the 8-norm of its loads. After a change, only the jobs that
 * share a machine with it move, so a try does not grow with the instance. */
#ifndef SLBR_RESERVE_SEARCH_UNRELATED_ENSEMBLE_H
#define SLBR_RESERVE_SEARCH_UNRELATED_ENSEMBLE_H

#include "base/vector.h"
#include "model/reservation.h"
#include "model/sample.h"

enum {
    VACANT = -1,
};

/* A job gives up one machine for another. Either may be VACANT. */
typedef struct {
    int job;
    int from;
    int to;
} CopyEdit;

/* One of a job's `width` places. Those on a machine form a list. */
typedef struct {
    int machine;
    int next;
    float pace;  /* the job's time here, over that on its fastest machine */
    float level; /* the pace to the power -1/7: the best split makes loads proportional to it */
} CopyPlace;

typedef struct {
    const Instance *instance;
    int width;
    int vectors; /* of samples */
    CopyPlace *places;
    int *counts; /* by job */
    int *first;  /* by machine: a place, or VACANT */
    int *held;   /* by machine */
    double cost; /* the mean over the samples */
    double work; /* spent so far, in about nanoseconds */

    Vector *rows;      /* the machines' loads, the places' times, and the jobs' sizes, by sample */
    Vector *units;     /* of each sample's times, which keep their powers within a float */
    Vector *powers[2]; /* each sample's sum of the loads' eighth powers: now, and in the try */

    /* What the try in hand has changed. */
    double tried_cost;
    int edited[2]; /* places */
    int saved_count;
    int *saved_rows;
    Vector *saved;
    bool *is_saved; /* by row */
    int *movers;
    Sample sample;
} Ensemble;

/* Check the arena afterwards. */
void ensemble_init(Ensemble *ensemble, const Instance *instance, int width, int samples,
                   Arena *arena);

/* The first takes the reservation, and must be followed by a draw. */
void ensemble_set(Ensemble *ensemble, const Reservation *reservation);
void ensemble_get(const Ensemble *ensemble, Reservation *reservation);

/* Takes the source's samples from `first` on, and assigns them. */
void ensemble_draw(Ensemble *ensemble, const SampleSource *source, int first);

/* Returns the cost after one or two edits, which must then be kept or undone. */
double ensemble_try(Ensemble *ensemble, const CopyEdit *edits, int count);
void ensemble_keep(Ensemble *ensemble);
void ensemble_undo(Ensemble *ensemble, const CopyEdit *edits, int count);

/* The job's place on the machine, or VACANT. */
int ensemble_place_of(const Ensemble *ensemble, int job, int machine);

#endif
