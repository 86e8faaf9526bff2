/* When the interval of a mean makespan cannot be trusted. */
#ifndef SLBR_ASSIGN_DOUBT_H
#define SLBR_ASSIGN_DOUBT_H

#include "model/reservation.h"
#include "model/sample.h"

typedef struct {
    char text[320]; /* a sentence; "" if there is no doubt */
} Doubt;

/* The makespans of one way to assign. */
typedef struct {
    const char *name;
    const SampleSource *source;
    const Reservation *reservation; /* NULL if a job is placed before its size is known */
    const double *makespans;
    int samples;
} Measured;

/* Sets the doubt unless it has a text already. Student's interval needs the spread to come from
 * many samples. So there must be enough, the laws must hide nothing that they may have missed, and
 * no few of them may carry it. O(samples + blocks + reserved machines + scenarios x jobs). */
bool doubt_check(Doubt *doubt, const Measured *measured, Error *error);

#endif
