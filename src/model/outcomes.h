/* Every outcome of an instance that has few: its scenarios, or all combinations of finite laws. */
#ifndef SLBR_MODEL_OUTCOMES_H
#define SLBR_MODEL_OUTCOMES_H

#include "model/sample.h"

/* How many there are, or 0 if that is more than `most`. O(blocks). */
int outcomes_count(const Instance *instance, int most);

/* Fills in outcome `index` and returns its probability. O(jobs). */
double outcomes_get(const Instance *instance, int index, Sample *sample);

#endif
