#include "ui/frame/app.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "ui/frame/chrome.h"
#include "ui/frame/saves.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/screens.h"

#define PROGRESS_INTERVAL 0.1

static void begin_session(App *app)
{
    app->used = false;
    app->autosave_failed_at = -1;
    const Screen *screen = screen_find(app->session->place.screen);
    sides_settle(app->session);
    app_show(app, screen ? screen : &explore_screen);
    tutor_resume(app);
}

App *app_new(Session *session, const char *database, int threads, void (*wake)(void), Error *error)
{
    App *app = NEW(App, 1, error);
    if (!app) {
        session_free(session);
        return NULL;
    }
    app->session = session;
    app->database = database;
    app->workers = (Workers){.owner = app, .threads = threads, .wake = wake};
    for (int i = 0; screen_at(i); i++) {
        app->states[i] = memory_array(screen_at(i)->state_size, 1, error);
        if (!app->states[i]) {
            app_free(app);
            return NULL;
        }
    }
    begin_session(app);
    return app;
}

static void reset_screens(App *app)
{
    dialog_close_all(app);
    app_accompany(app, NULL, NULL);
    studies_clear(app);
    app->plans = (PlanDesk){0};
    for (int i = 0; screen_at(i) && app->states[i]; i++) {
        if (screen_at(i)->close)
            screen_at(i)->close(app->states[i]);
        memset(app->states[i], 0, screen_at(i)->state_size);
    }
}

void app_free(App *app)
{
    if (!app)
        return;
    workers_stop(&app->workers);
    reset_screens(app);
    dialog_sweep(app);
    for (int i = 0; i < SCREEN_LIMIT; i++)
        free(app->states[i]);
    canvas_free(&app->canvas);
    session_free(app->session);
    free(app);
}

void *app_state(const App *app, const Screen *screen)
{
    return app->states[screen_index(screen)];
}

void app_show(App *app, const Screen *screen)
{
    Place *place = &app->session->place;
    app->screen = screen;
    app->catalog_changed = true;
    app->clickable_count = 0;
    /* Looking around is saved with the rest, but is no reason to call the session unsaved. */
    snprintf(place->screen, sizeof place->screen, "%s", screen->name);
}

bool app_replace_session(App *app, Session *session, Error *error)
{
    if (!saves_keep_unsaved(app, error)) {
        session_free(session);
        return FAIL_AT(error, "the work on screen cannot be kept");
    }
    workers_abandon_all(&app->workers);
    reset_screens(app);
    session_free(app->session);
    app->session = session;
    begin_session(app);
    return true;
}

void app_accompany(App *app, const Companion *companion, void *state)
{
    if (app->companion)
        app->companion->close(app->companion_state);
    app->companion = companion;
    app->companion_state = state;
}

void *app_allocate(App *app, size_t size)
{
    Error error;
    void *memory = memory_array(1, size, &error);
    if (!memory)
        app_fail(app, &error);
    return memory;
}

bool app_start(App *app, const WorkKind *kind, void *context)
{
    Error error;
    if (workers_start(&app->workers, kind, context, &error))
        return true;
    app_fail(app, &error);
    return false;
}

void app_wake_in(App *app, double seconds)
{
    double time = clock_seconds() + seconds;
    if (app->alarm == 0 || time < app->alarm)
        app->alarm = time;
}

double app_update(App *app)
{
    app->alarm = 0;
    workers_collect(&app->workers);
    dialog_sweep(app);
    sides_settle(app->session);
    if (app->companion)
        app->companion->update(app);
    if (app->screen->update)
        app->screen->update(app);
    saves_update(app);
    if (workers_oldest(&app->workers))
        app_wake_in(app, PROGRESS_INTERVAL);
    return app->alarm == 0 ? -1 : fmax(0, app->alarm - clock_seconds());
}

void app_draw(App *app)
{
    canvas_clear(&app->canvas);
    app->clickable_count = 0;
    chrome_draw(app);
}

void app_say(App *app, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(app->notice, sizeof app->notice, format, arguments);
    va_end(arguments);
    app->notice_style = INK_ACCENT;
}

void app_fail(App *app, const Error *error)
{
    if (error->kind == ERROR_CANCELLED) {
        app_say(app, "Cancelled.");
        return;
    }
    app_say(app, "Error: %s", error->message);
    app->notice_style = INK_BAD | STYLE_BOLD;
}

Path path_typed(const char *text)
{
    const char *home = getenv("HOME");
    bool from_home = home && text[0] == '~' && (text[1] == '/' || !text[1]);
    Path path;
    snprintf(path.text, sizeof path.text, "%s%s", from_home ? home : "", text + from_home);
    return path;
}
