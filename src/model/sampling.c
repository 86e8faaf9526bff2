#include "model/sampling.h"

#include <stdlib.h>

#include "base/memory.h"

enum {
    CACHE_LINE = 64, /* lies between what two threads write */
};

typedef struct {
    Sample sample;
    void *state;
    char apart[CACHE_LINE];
} Workspace;

typedef struct {
    const SampleSource *source;
    int first;
    SampleVisitor visitor;
    Workspace *workspaces;
} Sampling;

static bool visit_one(void *context, int worker, int step, Error *error)
{
    const Sampling *sampling = context;
    const SampleVisitor *visitor = &sampling->visitor;
    Workspace *own = &sampling->workspaces[worker];
    if (!own->state) {
        own->state = memory_array(1, visitor->state_size + CACHE_LINE, error);
        if (!own->state ||
            !sample_init(&own->sample, sampling->source->instance->jobs.count, error))
            return false;
    }
    sample_draw(&own->sample, sampling->source, sampling->first + step);
    return visitor->visit(visitor->context, own->state, &own->sample, step, error);
}

bool samples_visit(const SampleSource *source, int first, int count, SampleVisitor visitor,
                   Task *task, Error *error)
{
    int threads = task_threads(task);
    Workspace *workspaces = NEW(Workspace, threads, error);
    bool ok = workspaces && task_for_each(task, count, visit_one,
                                          &(Sampling){source, first, visitor, workspaces}, error);
    for (int i = 0; workspaces && i < threads; i++) {
        if (workspaces[i].state)
            visitor.release(workspaces[i].state);
        free(workspaces[i].state);
        sample_free(&workspaces[i].sample);
    }
    free(workspaces);
    return ok;
}
