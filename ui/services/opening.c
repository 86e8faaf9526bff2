#include "ui/services/opening.h"

#include <stdlib.h>
#include <string.h>

#include "archive/source.h"
#include "read/instance_file.h"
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
