/* The life of the interface: its start, each round of updating and drawing, each new session. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "session/sides.h"
#include "ui/app/app.h"
#include "ui/app/chrome.h"

#define PROGRESS_INTERVAL 0.1

static const Service *service_at(const App *app, int index)
{
    return app->wiring->services[index];
}

static void begin_session(App *app)
{
    app->used = false;
    const Screen *screen = screen_find(app, app->session->place.screen);
    sides_settle(app->session);
    app_show(app, screen ? screen : app->wiring->opening);
    for (int i = 0; service_at(app, i); i++)
        if (service_at(app, i)->begin)
            service_at(app, i)->begin(app);
}

App *app_new(const Wiring *wiring, Session *session, const char *database, int threads,
             void (*wake)(void), Error *error)
{
    App *app = NEW(App, 1, error);
    if (!app) {
        session_free(session);
        return NULL;
    }
    app->wiring = wiring;
    app->session = session;
    app->database = database;
    app->workers = (Workers){.owner = app, .threads = threads, .wake = wake};
    bool ok = true;
    for (int i = 0; ok && screen_at(app, i); i++) {
        app->states[i] = memory_array(screen_at(app, i)->state_size, 1, error);
        ok = app->states[i] != NULL;
    }
    for (int i = 0; ok && service_at(app, i); i++) {
        app->service_states[i] = memory_array(service_at(app, i)->state_size, 1, error);
        ok = app->service_states[i] != NULL;
    }
    if (!ok) {
        app_free(app);
        return NULL;
    }
    begin_session(app);
    return app;
}

static void reset_state(void *state, size_t size, void (*close)(void *state))
{
    if (close)
        close(state);
    memset(state, 0, size);
}

static void reset_screens(App *app, bool for_good)
{
    dialog_close_all(app);
    app_accompany(app, NULL, NULL);
    for (int i = 0; service_at(app, i) && app->service_states[i]; i++)
        if (for_good || !service_at(app, i)->lasting)
            reset_state(app->service_states[i], service_at(app, i)->state_size,
                        service_at(app, i)->close);
    for (int i = 0; screen_at(app, i) && app->states[i]; i++)
        reset_state(app->states[i], screen_at(app, i)->state_size, screen_at(app, i)->close);
}

void app_free(App *app)
{
    if (!app)
        return;
    workers_stop(&app->workers);
    reset_screens(app, true);
    dialog_sweep(app);
    for (int i = 0; i < SCREEN_LIMIT; i++)
        free(app->states[i]);
    for (int i = 0; i < APP_SERVICES; i++)
        free(app->service_states[i]);
    canvas_free(&app->canvas);
    session_free(app->session);
    free(app);
}

bool app_replace_session(App *app, Session *session, Error *error)
{
    for (int i = 0; service_at(app, i); i++) {
        if (service_at(app, i)->keep && !service_at(app, i)->keep(app, error)) {
            session_free(session);
            return FAIL_AT(error, "the work on screen cannot be kept");
        }
    }
    workers_abandon_all(&app->workers);
    reset_screens(app, false);
    session_free(app->session);
    app->session = session;
    begin_session(app);
    return true;
}

bool app_open_session(App *app, Session *session, Error *error)
{
    const Screen *screen = app->screen;
    if (!*session->place.screen && !screen->is_list)
        snprintf(session->place.screen, sizeof session->place.screen, "%s", screen->name);
    return app_replace_session(app, session, error);
}

bool app_open_instance(App *app, const Instance *instance, const char *family, Error *error)
{
    Session *session = session_new(instance, family, error);
    return session && app_open_session(app, session, error);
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
    for (int i = 0; service_at(app, i); i++)
        if (service_at(app, i)->update)
            service_at(app, i)->update(app);
    if (workers_oldest(&app->workers))
        app_wake_in(app, PROGRESS_INTERVAL);
    return app->alarm == 0 ? -1 : fmax(0, app->alarm - clock_seconds());
}

void app_draw(App *app)
{
    canvas_clear(&app->canvas);
    app->clickable_count = app->panels = 0;
    chrome_draw(app);
    /* The panel that filled the screen is gone. */
    if (app->filled_panel > app->panels) {
        app->filled_panel = 0;
        app_draw(app);
    }
}
