#include "ui/app/app.h"

#include <stdarg.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/memory.h"

void *app_state(const App *app, const Screen *screen)
{
    return app->states[screen_index(app, screen)];
}

void *app_service(const App *app, const Service *service)
{
    int index = 0;
    while (app->wiring->services[index] != service)
        index++;
    return app->service_states[index];
}

void app_show(App *app, const Screen *screen)
{
    Place *place = &app->session->place;
    if (app->screen && app->screen != screen && app->screen->leave)
        app->screen->leave(app);
    app->screen = screen;
    app->filled_panel = 0;
    app->catalog_changed = true;
    app->clickable_count = 0;
    /* Looking around is saved with the rest, but is no reason to call the session unsaved. */
    snprintf(place->screen, sizeof place->screen, "%s", screen->name);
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

bool app_panel(App *app, Rect room, Rect *box)
{
    if (++app->panels == app->filled_panel)
        *box = room;
    return !app->filled_panel || app->panels == app->filled_panel;
}

void app_fill_next_panel(App *app)
{
    if (app->panels < 2 && !app->filled_panel)
        app_say(app, "There is only one panel here, and it fills the screen.");
    else
        app->filled_panel = (app->filled_panel + 1) % (app->panels + 1);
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
