#include "ui/services/opening.h"

#include <stdlib.h>
#include <string.h>

#include "archive/source.h"
#include "base/overwrite.h"
#include "read/instance_file.h"
#include "read/reservation_file.h"
#include "session/sides.h"
#include "ui/dialogs/picker.h"
#include "ui/services/import_form.h"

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
        import_form_open(owner, &opening->source, opening->path.text, NULL);
    else if (!app_open_session(owner, session, &failure))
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
    picker_open_with_folders(
        app, "Open",
        "An instance, a history of jobs, or a family such as firm or coins:m=64:", opening_text);
}

typedef struct {
    Path path;
    int side;
    const Instance *instance;
    const Plan *plan;
} PlanOpening;

static bool run_plan_opening(void *context, Work *work, Error *error)
{
    PlanOpening *opening = context;
    TextFile file = {0};
    Reservation reservation = {0};
    if (overwrite_forbid_input(opening->path.text, error) &&
        text_file_read(&file, opening->path.text, &work->task, error) &&
        reservation_from_text(&reservation, &file, opening->instance, error))
        opening->plan = plan_from_reservation(opening->instance, &reservation, error);
    else
        reservation_free(&reservation);
    text_file_free(&file);
    return opening->plan || FAIL_AT(error, "%.300s", opening->path.text);
}

static void finish_plan_opening(void *owner, void *context, const Error *error)
{
    App *app = owner;
    Session *session = app->session;
    const PlanOpening *opening = context;
    ShortText name = own_name_of_file(opening->path.text);
    PlanKey key = plan_key(name.text, 0, 0, 0);
    bool replaces = session_plan(session, key) != NULL;
    Error failure = {ERROR_FAILED, "the instance changed while the reservation was read"};
    if (error || !session_is_current(session, opening->instance) ||
        !session_keep_plan(session, key, opening->plan, opening->instance, &failure)) {
        app_fail(app, error ? error : &failure);
        return;
    }
    int k = session->place.sides[opening->side].k;
    int width = reservation_widest(&opening->plan->reservation);
    side_choose(session, opening->side, name.text, k);
    session->edits++;
    app_say(app, "Kept as %s%s. No job has more than %s%s.", name.text,
            replaces ? ", in place of the old one" : "", text_counted(width, "machine").text,
            width > k ? ", but that passes k" : "");
}

static void release_plan_opening(void *context)
{
    PlanOpening *opening = context;
    plan_release(opening->plan);
    instance_release(opening->instance);
    free(opening);
}

static bool open_plan(App *app, const char *text, Error *error)
{
    static const WorkKind kind = {.label = "Opening",
                                  .run = run_plan_opening,
                                  .finish = finish_plan_opening,
                                  .release = release_plan_opening};
    if (strcmp(text, "-") == 0)
        return FAIL(error, "standard input can be opened only from the command line");
    PlanOpening *opening = app_allocate(app, sizeof *opening);
    if (!opening)
        return FAIL_MEMORY(error);
    *opening = (PlanOpening){path_typed(text), app->session->place.focus,
                             instance_retain(app->session->instance), NULL};
    return workers_start(&app->workers, &kind, opening, error);
}

void opening_ask_reservation(App *app, int side)
{
    app->session->place.focus = side;
    picker_open(app, "Open a reservation",
                "The JSON or CSV of slbr plan, or a list of machines for each job:", open_plan);
}
