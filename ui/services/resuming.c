#include "ui/services/resuming.h"

#include <string.h>

#include "ui/services/requests.h"
#include "ui/services/saves.h"

static const StoreEntry *find_last(const App *app, const Request *request)
{
    const StoreListing *listings[] = {&request->unsaved, &request->named};
    const SaveMarks *own = &app->session->marks;
    const StoreEntry *last = NULL;
    for (int kind = 0; kind < COUNT_OF(listings); kind++) {
        for (int i = 0; i < listings[kind]->count; i++) {
            const StoreEntry *entry = &listings[kind]->entries[i];
            if (entry->stamp != own->stamp && entry->stamp != own->recovery_stamp &&
                (!last || entry->saved_at > last->saved_at))
                last = entry;
        }
    }
    return last;
}

static void finish_greeting(App *app, Request *request, const Error *error)
{
    const StoreEntry *last = error ? NULL : find_last(app, request);
    if (last && app->inputs == request->inputs)
        app_say(app, "%s shows the next day. L starts the first lesson. R resumes %s\"%.40s\".",
                spell_keys(app, "→").text, last->recovery ? "unsaved work on " : "",
                *last->name ? last->name : last->instance);
}

void resuming_greet(App *app)
{
    static const RequestKind kind = {.run = request_list, .finish = finish_greeting};
    app_say(app, "%s shows the next day. New here? L starts the first lesson.",
            spell_keys(app, "→").text);
    requests_send(app, &kind, (Subject){0});
}

static void finish_opening(App *app, Request *request, const Error *error)
{
    Session *session = request->loaded;
    Error failure;
    request->loaded = NULL;
    if (error) {
        app_fail(app, error);
        return;
    }
    /* It was left from the list, and so has no better place. */
    if (app->screen->is_list && strcmp(session->place.screen, app->screen->name) == 0)
        session->place.screen[0] = '\0';
    if (!app_replace_session(app, session, &failure))
        app_fail(app, &failure);
}

void resuming_open(App *app, const StoreEntry *entry)
{
    static const RequestKind kind = {
        .run = request_load, .finish = finish_opening, .holds_keys = true};
    /* What is on screen is newer than its own autosave. */
    if (entry->stamp == app->session->marks.recovery_stamp)
        app_show(app, app->wiring->opening);
    else
        requests_send(app, &kind, (Subject){.entry = entry});
}

static void finish_search(App *app, Request *request, const Error *error)
{
    const StoreEntry *last = error ? NULL : find_last(app, request);
    if (saves_take_back(app))
        return;
    if (last)
        resuming_open(app, last);
    else
        app_fail(app, error ? error : &(Error){ERROR_FAILED, "there is no earlier session"});
}

void resuming_last(App *app)
{
    static const RequestKind kind = {
        .run = request_list, .finish = finish_search, .holds_keys = true};
    if (!saves_take_back(app))
        requests_send(app, &kind, (Subject){0});
}
