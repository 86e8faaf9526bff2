/* One slot for each job, on a machine that it may use. */
#ifndef SLBR_MODEL_MATCHING_H
#define SLBR_MODEL_MATCHING_H

#include "model/instance.h"

enum {
    UNMATCHED = -1,
};

/* Gives a machine to each job that is UNMATCHED, and moves others along augmenting paths where it
 * must. What is given must keep to the limits. If there is no way, the message names jobs that need
 * more slots than their machines have (Hall's condition). One search of the allowed pairs a job, at
 * worst. */
bool matching_complete(const Instance *instance, int *machine_of, Error *error);

#endif
