#include "ui/frame/opening.h"

#include <stdlib.h>
#include <string.h>

#include "archive/source.h"
#include "base/text.h"
#include "model/family.h"
#include "read/instance_file.h"
#include "ui/frame/form.h"
#include "ui/frame/saves.h"
#include "ui/screens/screens.h"

/* A new instance appears on the screen that asked for it, if that can show one. */
static bool take_session(App *app, Session *session, Error *error)
{
    const Screen *screen = app->screen;
    if (!*session->place.screen && screen != &sessions_screen && screen != &learn_screen)
        snprintf(session->place.screen, sizeof session->place.screen, "%s", screen->name);
    return app_replace_session(app, session, error);
}

bool opening_instance(App *app, const Instance *instance, const char *family, Error *error)
{
    Session *session = session_new(instance, family, error);
    return session && take_session(app, session, error);
}

typedef struct {
    Path path;
    Source source;
} Opening;

static bool run_opening(void *context, Work *work, Error *error)
{
    Opening *opening = context;
    return source_open(&opening->source, opening->path.text, NULL, &work->task, error);
}

static void finish_opening(void *owner, void *context, const Error *error)
{
    Opening *opening = context;
    Session *session = opening->source.session;
    Error failure;
    opening->source.session = NULL;
    if (error)
        app_fail(owner, error);
    else if (!session)
        import_form_open(owner, &opening->source.history, opening->path.text, NULL);
    else if (!take_session(owner, session, &failure))
        app_fail(owner, &failure);
}

static void release_opening(void *context)
{
    source_free(&((Opening *)context)->source);
    free(context);
}

bool opening_text(App *app, const char *text, Error *error)
{
    static const WorkKind kind = {.label = "Opening",
                                  .run = run_opening,
                                  .finish = finish_opening,
                                  .release = release_opening};
    if (strcmp(text, "-") == 0)
        return FAIL(error, "standard input can be opened only from the command line");
    Opening *opening = app_allocate(app, sizeof *opening);
    if (!opening)
        return FAIL_MEMORY(error);
    opening->path = path_typed(text);
    return workers_start(&app->workers, &kind, opening, error);
}

void opening_ask(App *app)
{
    picker_open(
        app, "Open",
        "An instance, a history of jobs, or a family such as firm or coins:m=64:", opening_text);
}

void opening_stored(App *app, const StoreEntry *entry)
{
    Error error;
    saves_settle(app);
    Session *session = saves_read(app->database, entry, &error);
    if (session && screen_find(session->place.screen) == &sessions_screen)
        session->place.screen[0] = '\0';
    if (!session || !app_replace_session(app, session, &error))
        app_fail(app, &error);
}

typedef struct {
    Form form;
    const Family *family;
} FamilyForm;

static bool submit_family(App *app, Form *form, Error *error)
{
    const Family *family = ((FamilyForm *)form)->family;
    FamilyChoice choice = {.family = family};
    if (!family_parse(&choice, family->name, error))
        return false;
    for (int i = 0; i < form->count; i++) {
        double value;
        if (*form_text(form, i) && !(form_number(form, i, &value, error) &&
                                     family_set(&choice, family->parameters[i].name, value, error)))
            return false;
    }
    const Instance *instance = family_build(&choice, error);
    bool ok = instance && opening_instance(app, instance, instance->name, error);
    instance_release(instance);
    return ok;
}

static void choose_family(App *app, int index)
{
    static const FormKind kind = {.size = sizeof(FamilyForm), .submit = submit_family};
    const Family *family = family_at(index);
    char title[256];
    Error error;
    if (!family->parameters[0].name) {
        const Instance *instance = family_open(family->name, &error);
        if (!instance || !opening_instance(app, instance, family->name, &error))
            app_fail(app, &error);
        instance_release(instance);
        return;
    }
    snprintf(title, sizeof title, "%s: %s", family->name, family->summary);
    FamilyForm *typed = form_open(app, &kind, title);
    for (const FamilyParameter *at = family->parameters; typed && at->name; at++) {
        typed->family = family;
        form_add(&typed->form, at->name, at->usual > 0 ? text_exact(at->usual).text : "",
                 at->meaning);
    }
}

void gallery_open(App *app)
{
    Menu *menu = menu_open(app, "Gallery", choose_family);
    for (int i = 0; family_at(i); i++)
        menu_add(menu, i, family_at(i)->name, "", family_at(i)->summary);
}
