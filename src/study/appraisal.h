/* What the paper's own tools say of a reservation, to set beside its sampled cost. */
#ifndef SLBR_STUDY_APPRAISAL_H
#define SLBR_STUDY_APPRAISAL_H

#include "base/statistics.h"
#include "model/sample.h"
#include "reserve/paper/cost_estimate.h"

typedef struct {
    CostEstimate estimate; /* without sampling */

    /* The makespan of assigning by size thresholds; of no samples for `all` or divisible jobs. */
    Estimate by_thresholds;
} Appraisal;

bool appraise(Appraisal *appraisal, const SampleSource *source, int samples,
              const Reservation *reservation, Task *task, Error *error);

#endif
