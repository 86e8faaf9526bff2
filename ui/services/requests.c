#include "ui/services/requests.h"

#include <stdlib.h>
#include <time.h>

#include "archive/saving.h"
#include "base/clock.h"
#include "base/memory.h"

#define LOOK_INTERVAL 0.1 /* a wait wakes nobody when it begins */
#define HOLD_SECONDS 1.0
#define DRAIN_PATIENCE 2.0

typedef struct {
    Request *first; /* the one that runs */
} Queue;

static const WorkKind request_work;

static Queue *queue_of(const App *app)
{
    return app_service(app, &requests_service);
}

static void free_requests(Request *request)
{
    for (Request *next; request; request = next) {
        next = request->next;
        session_free(request->snapshot);
        session_free(request->loaded);
        store_listing_free(&request->unsaved);
        store_listing_free(&request->named);
        free(request->name);
        free(request->text);
        free(request);
    }
}

static bool copy_subject(Request *request, Subject subject, Error *error)
{
    request->name = memory_string(subject.entry ? subject.entry->name : "", error);
    request->text = memory_string(subject.text ? subject.text : "", error);
    request->snapshot = subject.session ? session_snapshot(subject.session, error) : NULL;
    if (subject.entry)
        request->entry = (StoreEntry){.name = request->name,
                                      .stamp = subject.entry->stamp,
                                      .recovery = subject.entry->recovery};
    return request->name && request->text && (request->snapshot || !subject.session);
}

bool requests_add(App *app, const RequestKind *kind, Subject subject, Error *error)
{
    Request *request = NEW(Request, 1, error);
    if (!request)
        return false;
    *request = (Request){
        .kind = kind, .database = app->database, .inputs = app->inputs, .made = clock_seconds()};
    if (!copy_subject(request, subject, error)) {
        free_requests(request);
        return false;
    }
    Request **link = &queue_of(app)->first;
    while (*link)
        link = &(*link)->next;
    *link = request;
    return true;
}

void requests_send(App *app, const RequestKind *kind, Subject subject)
{
    Error error;
    if (!requests_add(app, kind, subject, &error))
        app_fail(app, &error);
}

bool requests_include(const App *app, const RequestKind *kind)
{
    const Request *request = queue_of(app)->first;
    while (request && (request->kind != kind || request->dropped))
        request = request->next;
    return request != NULL;
}

void requests_drop_reads(App *app)
{
    Work *work = workers_find(&app->workers, &request_work);
    app->catalog_changed = true;
    for (Request *request = queue_of(app)->first; request; request = request->next) {
        request->dropped = !request->snapshot;
        if (request->dropped && work && work->context == request)
            task_cancel(&work->task);
    }
}

static bool is_waiting(const App *app)
{
    const Work *work = workers_find(&app->workers, &request_work);
    return work && work->task.waiting;
}

bool requests_hold_keys(const App *app)
{
    double since = clock_seconds() - (is_waiting(app) ? LOOK_INTERVAL : HOLD_SECONDS);
    for (const Request *request = queue_of(app)->first; request; request = request->next)
        if (request->kind->holds_keys && !request->dropped && request->made > since)
            return true;
    return false;
}

/* Later requests took their snapshots before this one had changed the database. */
static void pass_on_marks(App *app, const Session *snapshot)
{
    saving_adopt(app->session, snapshot);
    for (Request *later = queue_of(app)->first; later; later = later->next)
        if (later->snapshot)
            saving_adopt(later->snapshot, snapshot);
    app->catalog_changed = true;
}

static void end_first(App *app, const Error *error)
{
    Request *request = queue_of(app)->first;
    queue_of(app)->first = request->next;
    request->next = NULL;
    if (!error && request->snapshot)
        pass_on_marks(app, request->snapshot);
    if (!request->dropped)
        request->kind->finish(app, request, error);
    free_requests(request);
}

static bool run_first(void *context, Work *work, Error *error)
{
    Request *request = context;
    return request->kind->run(request, &work->task, error);
}

static void finish_first(void *owner, void *context, const Error *error)
{
    const Request *request = context;
    int count = 1;
    if (error && error->kind == ERROR_CANCELLED && !request->dropped)
        while ((request = request->next))
            count++;
    while (count-- > 0)
        end_first(owner, error);
}

static void leave_to_queue(void *context)
{
    (void)context;
}

static const WorkKind request_work = {
    .run = run_first, .finish = finish_first, .release = leave_to_queue, .lasting = true};

static void start_next(App *app)
{
    for (Request *first; (first = queue_of(app)->first) && !app_is_running(app, &request_work);) {
        Error error;
        if (first->dropped || !first->kind->run)
            end_first(app, NULL);
        else if (!workers_start(&app->workers, &request_work, first, &error))
            end_first(app, &error);
    }
    if (queue_of(app)->first)
        app_wake_in(app, LOOK_INTERVAL);
}

void requests_drain(App *app)
{
    double deadline = clock_seconds() + DRAIN_PATIENCE;
    workers_abandon_all(&app->workers);
    requests_drop_reads(app);
    for (start_next(app); queue_of(app)->first; start_next(app)) {
        if (is_waiting(app) && clock_seconds() > deadline)
            task_cancel(&workers_find(&app->workers, &request_work)->task);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        workers_collect(&app->workers);
    }
}

static void close_queue(void *state)
{
    free_requests(((Queue *)state)->first);
}

const Service requests_service = {
    .state_size = sizeof(Queue), .update = start_next, .close = close_queue, .lasting = true};

bool request_list(Request *request, Task *task, Error *error)
{
    return saving_list_recoveries(request->database, &request->unsaved, task, error) &&
           saving_list(request->database, &request->named, task, error);
}

bool request_load(Request *request, Task *task, Error *error)
{
    const StoreEntry *entry = &request->entry;
    request->loaded = entry->recovery ? saving_recover(request->database, entry->stamp, task, error)
                                      : saving_load(request->database, entry->name, task, error);
    return request->loaded != NULL;
}
