/* Which jobs and which machines of a small instance can change places, so that a search can count
 * them instead of listing them. */
#ifndef SLBR_EXACT_KINDS_H
#define SLBR_EXACT_KINDS_H

#include "model/restriction.h"

enum {
    EXACT_MACHINES = 16,
    EXACT_JOBS = 64,
};

/* Jobs with one law, the same speeds and one set of machines, among the same allowed ones. With
 * scenarios, no two jobs are of a kind. */
typedef struct {
    const Law *law;
    int set; /* bit i stands for machine i */
    int count;
    int first; /* its lowest job */
} JobKind;

typedef struct {
    int count;
    JobKind of[EXACT_JOBS];
    int kind_of[EXACT_JOBS]; /* by job */

    /* By machine: the one before it with its speeds that is in the same sets, or -1. */
    int like[EXACT_MACHINES];
} Kinds;

/* Fails, saying why, unless the instance fits the limits above and its laws are finite. */
bool kinds_check(const Instance *instance, Error *error);

/* The machines that `only` leaves a job. */
int allowed_set(const Instance *instance, int job);

/* `sets` has one for each job, or is NULL for the allowed ones. */
void kinds_find(Kinds *kinds, const Instance *instance, const int *sets);

/* Before anything is reserved, when like machines must also have the same slots. */
void kinds_find_reserving(Kinds *kinds, const Instance *instance);

/* Writes how many machines each class of like ones has, and returns the number of classes. */
int kinds_machine_classes(const Kinds *kinds, int machines, int *counts);

/* The ways to choose `count` of `choices` things, with repeats and in no order. */
double multisets(double choices, int count);

#endif
