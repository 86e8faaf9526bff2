#include "study/appraisal.h"

#include <math.h>

#include "reserve/paper/threshold_rule.h"

bool appraise(Appraisal *appraisal, const SampleSource *source, int samples,
              const Reservation *reservation, Task *task, Error *error)
{
    const Instance *instance = source->instance;
    Smoothing smoothing = {0};
    *appraisal = (Appraisal){0};
    if (!cost_estimate(instance, reservation, &appraisal->estimate, task, error))
        return false;
    if (reservation->unreserved || samples == 0 || isnan(appraisal->estimate.threshold))
        return true;
    ThresholdRule rule = {instance, &smoothing, reservation, appraisal->estimate.threshold, true};
    bool ok =
        smoothing_make(&smoothing, instance, error) &&
        threshold_rule_evaluate(&rule, source, samples, &appraisal->by_thresholds, task, error);
    smoothing_free(&smoothing);
    return ok;
}
