/* A contender's exact costs, where an instance has so few outcomes that it can run on them all. */
#ifndef SLBR_STUDY_EXPECTATION_H
#define SLBR_STUDY_EXPECTATION_H

#include "base/statistics.h"
#include "study/runner.h"

/* Each is an estimate of one sample, so without an interval; or of none, if it is not known. */
typedef struct {
    Estimate makespan;
    Estimate lower_bound; /* 0 for a policy */
} Expectation;

/* Unknown also where the sizes are fixed, or the contender draws a reservation or a tie. */
bool entry_expectation(const Entry *entry, Expectation *expectation, Task *task, Error *error);

#endif
