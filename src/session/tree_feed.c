#include "session/tree_feed.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
    TreeFeed *feed;
    const Instance *instance;
    Decisions decisions;
} Request;

static bool run(void *context, Work *work, Error *error)
{
    Request *request = context;
    const Adaptive *adaptive = adaptive_solve(request->instance, &work->task, error);
    bool ok = adaptive &&
              decisions_make(&request->decisions, adaptive, NULL, DECISIONS_USUAL_PATHS, error);
    adaptive_release(adaptive);
    return ok;
}

static void finish(void *owner, void *context, const Error *error)
{
    (void)owner;
    Request *request = context;
    TreeFeed *feed = request->feed;
    feed->ready = !error;
    feed->stopped = error != NULL;
    if (error) {
        feed->error = *error;
        return;
    }
    feed->decisions = request->decisions;
    request->decisions = (Decisions){0};
}

static void release(void *context)
{
    Request *request = context;
    decisions_free(&request->decisions);
    instance_release(request->instance);
    free(request);
}

static const WorkKind solving = {
    .label = "Finding the best policy", .run = run, .finish = finish, .release = release};

void tree_feed_update(TreeFeed *feed, Workers *workers, const Instance *instance)
{
    uint64_t fingerprint = instance ? instance->fingerprint : 0;
    if (fingerprint == feed->fingerprint)
        return;
    workers_abandon(workers, &solving);
    decisions_free(&feed->decisions);
    *feed = (TreeFeed){.fingerprint = fingerprint};
    if (!instance)
        return;
    Request *request = NEW(Request, 1, &feed->error);
    if (request)
        *request = (Request){.feed = feed, .instance = instance_retain(instance)};
    feed->stopped = !request || !workers_start(workers, &solving, request, &feed->error);
}
