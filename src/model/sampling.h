/* Goes through a source's samples on a task's threads. */
#ifndef SLBR_MODEL_SAMPLING_H
#define SLBR_MODEL_SAMPLING_H

#include "base/task.h"
#include "model/sample.h"

/* Each thread has a `state` of its own, which is zeroed at first. `release` frees what it holds. */
typedef struct {
    void *context;
    size_t state_size;
    bool (*visit)(void *context, void *state, const Sample *sample, int step, Error *error);
    void (*release)(void *state);
} SampleVisitor;

/* Visits sample `first + step` for each step below `count`, as task_for_each() does. */
bool samples_visit(const SampleSource *source, int first, int count, SampleVisitor visitor,
                   Task *task, Error *error);

#endif
