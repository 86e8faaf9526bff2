#include "ui/desks/saves.h"

#include <stdlib.h>
#include <string.h>

#include "archive/saving.h"
#include "base/clock.h"
#include "base/memory.h"
#include "ui/dialogs/prompt.h"

#define AUTOSAVE_DELAY 10.0

typedef struct {
    double due;        /* on clock_seconds(), or 0 */
    int64_t failed_at; /* the session's count of changes then */
} Autosave;

static Autosave *autosave_of(const App *app)
{
    return app_desk(app, &saves_desk);
}

typedef struct {
    const char *database;
    Session *snapshot;
    char *name; /* NULL for an autosave */
} Save;

static bool run_save(void *context, Work *work, Error *error)
{
    (void)work;
    Save *save = context;
    return save->name ? saving_save(save->database, save->snapshot, save->name, NULL, error)
                      : saving_autosave(save->database, save->snapshot, NULL, error);
}

static void finish_save(void *owner, void *context, const Error *error)
{
    App *app = owner;
    Save *save = context;
    if (error) {
        Error advice;
        error_set(&advice, ERROR_FAILED, "%s: %s. Your work is still here: E exports it to a file.",
                  save->name ? "not saved" : "autosave failed", error->message);
        app_fail(app, &advice);
        /* Try again after the next change, not for ever. */
        autosave_of(app)->failed_at = app->session->changes;
        return;
    }
    saving_adopt(app->session, save->snapshot);
    app->catalog_changed = true;
    if (save->name && strcmp(save->name, app->session->name) != 0)
        app_say(app, "Saved as \"%s\", because \"%s\" holds other work, which was kept.",
                app->session->name, save->name);
    else if (save->name)
        app_say(app, "Saved as \"%s\".", save->name);
}

static void release_save(void *context)
{
    Save *save = context;
    session_free(save->snapshot);
    free(save->name);
    free(save);
}

/* A transaction cannot be stopped halfway, so it has no label. */
static const WorkKind save_work = {.run = run_save, .finish = finish_save, .release = release_save};

void saves_settle(App *app)
{
    workers_await(&app->workers, &save_work);
}

static bool start_save(App *app, const char *name, Error *error)
{
    saves_settle(app);
    Save *save = NEW(Save, 1, error);
    if (!save)
        return false;
    *save = (Save){app->database, session_snapshot(app->session, error),
                   name ? memory_string(name, error) : NULL};
    if (save->snapshot && (save->name || !name))
        return workers_start(&app->workers, &save_work, save, error);
    release_save(save);
    return false;
}

static bool save_under(App *app, const char *name, Error *error)
{
    if (!name[strspn(name, " ")])
        return FAIL(error, "Type a name for the session.");
    app_say(app, "Saving…");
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
    saves_settle(app);
    if (!*app->session->name)
        saves_save_as(app);
    else if (!save_under(app, app->session->name, &error))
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

static void autosave(App *app)
{
    if (!app->used || !saving_autosave_is_due(app->session) || app_is_running(app, &save_work) ||
        autosave_of(app)->failed_at == app->session->changes) {
        autosave_of(app)->due = 0;
        return;
    }
    double now = clock_seconds();
    Error error;
    if (autosave_of(app)->due == 0)
        autosave_of(app)->due = now + AUTOSAVE_DELAY;
    if (now < autosave_of(app)->due)
        app_wake_in(app, autosave_of(app)->due - now);
    else if (!start_save(app, NULL, &error))
        app_fail(app, &error);
}

bool saves_keep_unsaved(App *app, Error *error)
{
    saves_settle(app);
    return !app->used || saving_autosave(app->database, app->session, NULL, error);
}

static void begin(App *app)
{
    autosave_of(app)->failed_at = -1;
}

const Desk saves_desk = {sizeof(Autosave), begin, autosave, saves_keep_unsaved, NULL};

static void quit_anyway(App *app)
{
    app->used = false;
    app->quitting = true;
}

void saves_quit(App *app)
{
    Error error;
    if (saves_keep_unsaved(app, &error)) {
        app->quitting = true;
        return;
    }
    app_fail(app, &error);
    confirm_open(app,
                 "Your unsaved work cannot be kept. Quit and lose it? To keep it, cancel and press "
                 "E, which exports it to a file.",
                 "quit", quit_anyway);
}

/* The newest of the named and the unsaved sessions, other than the one on screen. */
static const StoreEntry *find_last(const App *app, StoreListing listings[2], Error *error)
{
    const SaveMarks *own = &app->session->marks;
    const StoreEntry *last = NULL;
    if (!saving_list_recoveries(app->database, &listings[0], NULL, error) ||
        !saving_list(app->database, &listings[1], NULL, error))
        return NULL;
    for (int kind = 0; kind < 2; kind++) {
        for (int i = 0; i < listings[kind].count; i++) {
            const StoreEntry *entry = &listings[kind].entries[i];
            if (entry->stamp != own->stamp && entry->stamp != own->recovery_stamp &&
                (!last || entry->saved_at > last->saved_at))
                last = entry;
        }
    }
    if (!last)
        FAIL(error, "there is no earlier session");
    return last;
}

bool saves_describe_last(const App *app, char *text, size_t room)
{
    StoreListing listings[2] = {{0}};
    Error error;
    const StoreEntry *last = find_last(app, listings, &error);
    if (last)
        snprintf(text, room, "%s\"%.40s\"", last->recovery ? "unsaved work on " : "",
                 *last->name ? last->name : last->instance);
    store_listing_free(&listings[0]);
    store_listing_free(&listings[1]);
    return last != NULL;
}

Session *saves_read(const char *database, const StoreEntry *entry, Error *error)
{
    return entry->recovery ? saving_recover(database, entry->stamp, NULL, error)
                           : saving_load(database, entry->name, NULL, error);
}

void saves_open(App *app, const StoreEntry *entry)
{
    Error error;
    saves_settle(app);
    Session *session = saves_read(app->database, entry, &error);
    if (session && strcmp(session->place.screen, app->screen->name) == 0)
        session->place.screen[0] = '\0';
    if (!session || !app_replace_session(app, session, &error))
        app_fail(app, &error);
}

void saves_resume(App *app)
{
    StoreListing listings[2] = {{0}};
    Error error;
    saves_settle(app);
    const StoreEntry *last = find_last(app, listings, &error);
    Session *session = last ? saves_read(app->database, last, &error) : NULL;
    if (!session || !app_replace_session(app, session, &error))
        app_fail(app, &error);
    store_listing_free(&listings[0]);
    store_listing_free(&listings[1]);
}
