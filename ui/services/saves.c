#include "ui/services/saves.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "archive/saving.h"
#include "base/clock.h"
#include "base/memory.h"
#include "ui/dialogs/prompt.h"
#include "ui/services/requests.h"

#define AUTOSAVE_DELAY 10.0

typedef struct {
    double due;        /* on clock_seconds(), or 0 */
    int64_t failed_at; /* the session's count of changes then */
    Error refusal;     /* of the last work that could not be kept */
    Session **stranded;
    int stranded_count;
    size_t stranded_capacity;
} Saves;

static Saves *saves_of(const App *app)
{
    return app_service(app, &saves_service);
}

static bool is_on_screen(const App *app, const Request *request)
{
    return request->snapshot->identity == app->session->identity;
}

static void report_failure(App *app, const Request *request, const char *what, const Error *error)
{
    Error advice;
    bool here = is_on_screen(app, request);
    error_set(&advice, ERROR_FAILED, "%s: %s.%s", what, error->message,
              here ? " Your work is still here: E exports it to a file." : "");
    app_fail(app, &advice);
    /* Try again after the next change, not for ever. */
    if (here)
        saves_of(app)->failed_at = app->session->changes;
}

/* Without a text it takes the session's name, which an earlier request may have changed. */
static bool run_save(Request *request, Task *task, Error *error)
{
    if (!*request->text) {
        free(request->text);
        request->text = memory_string(request->snapshot->name, error);
    }
    return request->text &&
           saving_save(request->database, request->snapshot, request->text, task, error);
}

static void finish_save(App *app, Request *request, const Error *error)
{
    if (error)
        report_failure(app, request, "not saved", error);
    else if (strcmp(request->text, request->snapshot->name) != 0)
        app_say(app, "Saved as \"%s\", because \"%s\" holds other work, which was kept.",
                request->snapshot->name, request->text);
    else
        app_say(app, "Saved as \"%s\".", request->text);
}

static bool start_save(App *app, const char *name, Error *error)
{
    static const RequestKind kind = {.run = run_save, .finish = finish_save};
    app_say(app, "Saving…");
    return requests_add(app, &kind, (Subject){.text = name, .session = app->session}, error);
}

static bool save_under(App *app, const char *name, Error *error)
{
    if (!name[strspn(name, " ")])
        return FAIL(error, "Type a name for the session.");
    return start_save(app, name, error);
}

void saves_save_as(App *app)
{
    const Session *session = app->session;
    prompt_open(app, "Save the session",
                "Its name, for the Sessions screen and \"slbr --session\":",
                *session->name ? session->name : session->instance->name, save_under);
}

void saves_save(App *app)
{
    Error error;
    if (!*app->session->name)
        saves_save_as(app);
    else if (!start_save(app, NULL, &error))
        app_fail(app, &error);
}

static bool write_session(App *app, FILE *stream, Error *error)
{
    return saving_write(app->session, stream, error);
}

void saves_export(App *app)
{
    export_open(app, "Export the session", "session.slbr.json", write_session);
}

static bool run_autosave(Request *request, Task *task, Error *error)
{
    return saving_autosave(request->database, request->snapshot, task, error);
}

static void finish_autosave(App *app, Request *request, const Error *error)
{
    if (error && is_on_screen(app, request))
        report_failure(app, request, "autosave failed", error);
}

static void autosave(App *app)
{
    static const RequestKind kind = {.run = run_autosave, .finish = finish_autosave};
    Saves *saves = saves_of(app);
    if (!app->used || !saving_autosave_is_due(app->session) || requests_include(app, &kind) ||
        saves->failed_at == app->session->changes) {
        saves->due = 0;
        return;
    }
    double now = clock_seconds();
    if (saves->due == 0)
        saves->due = now + AUTOSAVE_DELAY;
    if (now < saves->due)
        app_wake_in(app, saves->due - now);
    else
        requests_send(app, &kind, (Subject){.session = app->session});
}

static void strand(App *app, Request *request, const Error *cause)
{
    Saves *saves = saves_of(app);
    Error error;
    if (GROW(saves->stranded, saves->stranded_capacity, saves->stranded_count + 1, &error)) {
        error_set(&error, ERROR_FAILED,
                  "the unsaved work on \"%.40s\" is not stored: %s. R brings it back.",
                  request->snapshot->instance->name, cause->message);
        saves->stranded[saves->stranded_count++] = request->snapshot;
        request->snapshot = NULL;
    }
    app_fail(app, &error);
}

static void finish_keep(App *app, Request *request, const Error *error)
{
    bool here = is_on_screen(app, request);
    if (!error || (!here && !session_holds_work(request->snapshot)))
        return;
    saves_of(app)->refusal = *error;
    if (!here)
        strand(app, request, error);
}

static const RequestKind keep_request = {.run = run_autosave, .finish = finish_keep};

/* Recovered work is kept again even if untouched: keeping the session before may have taken its
 * place. */
static bool is_worth_keeping(const App *app)
{
    return app->used || app->session->marks.recovery_stamp;
}

static bool keep(App *app, Error *error)
{
    requests_drop_reads(app);
    return !is_worth_keeping(app) ||
           requests_add(app, &keep_request, (Subject){.session = app->session}, error);
}

static bool keep_with_stranded(App *app, Error *error)
{
    Saves *saves = saves_of(app);
    saves->refusal.kind = ERROR_NONE;
    while (saves->stranded_count > 0) {
        Session *last = saves->stranded[saves->stranded_count - 1];
        if (!requests_add(app, &keep_request, (Subject){.session = last}, error))
            return false;
        session_free(last);
        saves->stranded_count--;
    }
    return keep(app, error);
}

bool saves_take_back(App *app)
{
    Saves *saves = saves_of(app);
    if (saves->stranded_count == 0)
        return false;
    Error error;
    Session *last = saves->stranded[saves->stranded_count - 1];
    Session *copy = session_snapshot(last, &error);
    if (!copy || !app_replace_session(app, copy, &error)) {
        app_fail(app, &error);
        return true;
    }
    app->used = true;
    session_free(last);
    saves->stranded_count--;
    return true;
}

static void quit_anyway(App *app)
{
    app->quitting = true;
}

static void ask_to_lose(App *app, const Error *cause)
{
    char question[256];
    Error failure;
    error_set(&failure, ERROR_FAILED, "%s", cause->message);
    app_fail(app, &failure);
    snprintf(question, sizeof question,
             "Your unsaved work cannot be kept. Quit and lose it? To keep it, cancel and press "
             "%sE, which exports it to a file.",
             saves_of(app)->stranded_count ? "R, which brings it back, and " : "");
    confirm_open(app, question, "quit", quit_anyway);
}

static void finish_quit(App *app, Request *request, const Error *error)
{
    if (saves_of(app)->refusal.kind != ERROR_NONE)
        error = &saves_of(app)->refusal;
    if (error)
        ask_to_lose(app, error);
    else if (app->inputs != request->inputs)
        saves_quit(app); /* the keys that came during the wait may have made more to keep */
    else
        app->quitting = true;
}

void saves_quit(App *app)
{
    static const RequestKind kind = {.finish = finish_quit, .holds_keys = true};
    Error error;
    if (!requests_include(app, &kind) &&
        !(keep_with_stranded(app, &error) && requests_add(app, &kind, (Subject){0}, &error)))
        ask_to_lose(app, &error);
}

/* The files after the first are numbered. */
static bool write_rescue(const Session *session, int number, Path *path)
{
    const char *folders[] = {".", getenv("HOME"), "/tmp"};
    char suffix[16] = "";
    if (number > 1)
        snprintf(suffix, sizeof suffix, "-%d", number);
    for (int i = 0; i < COUNT_OF(folders); i++) {
        Error ignored;
        snprintf(path->text, sizeof path->text, "%s/slbr-unsaved-%d%s.json",
                 folders[i] ? folders[i] : ".", (int)getpid(), suffix);
        if (saving_export(session, path->text, &ignored))
            return true;
    }
    return false;
}

/* Always false: it adds where the work is to the error. */
static bool keep_in_files(const App *app, Error *error)
{
    const Saves *saves = saves_of(app);
    Path path;
    int count = 0;
    bool ok = !is_worth_keeping(app) || write_rescue(app->session, ++count, &path);
    for (int i = 0; i < saves->stranded_count; i++)
        ok = write_rescue(saves->stranded[i], ++count, &path) && ok;
    if (!ok || count == 0)
        return FAIL_AT(error, "your unsaved work could not be kept");
    return FAIL_AT(error, "your work is in %.300s%s, since it could not be saved", path.text,
                   count > 1 ? " and the files numbered before it" : "");
}

bool saves_keep_all(App *app, Error *error)
{
    Saves *saves = saves_of(app);
    bool asked = keep_with_stranded(app, error);
    requests_drain(app);
    if (asked && saves->refusal.kind == ERROR_NONE)
        return true;
    if (asked)
        error_set(error, ERROR_FAILED, "%s", saves->refusal.message);
    return keep_in_files(app, error);
}

void saves_rescue(App *app, Error *error)
{
    Task impatient = {.cancelled = true}; /* waits for no lock */
    Error failure;
    bool kept = saves_of(app)->stranded_count == 0 &&
                (!is_worth_keeping(app) ||
                 saving_autosave(app->database, app->session, &impatient, &failure));
    FAIL(error, "the interface was stopped while it was busy%s",
         kept ? "; any unsaved work is kept, and R resumes it" : "");
    if (!kept)
        keep_in_files(app, error);
}

static void begin(App *app)
{
    saves_of(app)->due = 0;
    saves_of(app)->failed_at = -1;
}

static void close_saves(void *state)
{
    Saves *saves = state;
    for (int i = 0; i < saves->stranded_count; i++)
        session_free(saves->stranded[i]);
    free(saves->stranded);
}

const Service saves_service = {.state_size = sizeof(Saves),
                               .begin = begin,
                               .update = autosave,
                               .keep = keep,
                               .close = close_saves,
                               .lasting = true};
