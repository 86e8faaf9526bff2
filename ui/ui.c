/* Wires the App, opens what was asked for, and runs the loop that joins it to the terminal. */
#include "ui/ui.h"

#include "archive/saving.h"
#include "archive/source.h"
#include "base/ascii.h"
#include "base/clock.h"
#include "base/text.h"
#include "session/edit.h"
#include "ui/actions.h"
#include "ui/screens/exercise/exercises.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/screens.h"
#include "ui/services/hand.h"
#include "ui/services/import_form.h"
#include "ui/services/plans.h"
#include "ui/services/requests.h"
#include "ui/services/resuming.h"
#include "ui/services/saves.h"
#include "ui/services/studies.h"
#include "ui/terminal/signals.h"
#include "ui/terminal/terminal.h"

/* News from other threads, and a paste, are drawn no more often than this; a key always is. */
#define FRAME_SECONDS (1.0 / 30)

const Wiring ui_wiring = {
    .screens =
        (const Screen *const[]){&instance_screen, &classes_screen, &plan_screen, &explore_screen,
                                &compare_screen, &sweep_screen, &sessions_screen, &learn_screen,
                                &bins_screen, &steps_screen, NULL},
    .opening = &explore_screen,
    .actions = global_actions,
    .services =
        (const Service *const[]){&plans_service, &studies_service, &saves_service, &tutor_service,
                                 &homework_service, &requests_service, &hand_service, NULL},
};

/* The terminal is not yet open, so a signal simply ends the program. */
static void announce_wait(const char *sentence)
{
    ascii_write_for_locale(stderr, sentence);
    fputs(" Ctrl-C cancels.\n", stderr);
}

static bool open_source(Source *source, const Launch *launch, Error *error)
{
    Task task = {.threads = launch->threads, .announce_wait = announce_wait};
    *source = (Source){0};
    if (launch->session && launch->instance)
        return FAIL_USAGE(error, "give either an instance or --session, not both");
    if (launch->session) {
        source->session = saving_load(launch->database, launch->session, &task, error);
        return source->session != NULL;
    }
    if (launch->instance && !source_open(source, launch->instance, &launch->import, &task, error))
        return false;
    Source usual = {0};
    if (!source->session && source_open(&usual, "coins", NULL, &task, error)) {
        source->session = usual.session;
        /* The first screen says what is usual, beside one day. */
        source->session->place.samples_seen = source->session->samples;
    }
    return source->session != NULL;
}

/* A saved session keeps its work, which undo makes current again. */
static bool apply_limits(const Source *source, const Launch *launch, Error *error)
{
    Session *session = source->session;
    if (!limit_options_given(&launch->limits))
        return true;
    if (source->history.text)
        return FAIL_USAGE(error, "limits on a history need its machines too: add --machines");
    const Instance *limited =
        limit_options_apply(&launch->limits, instance_retain(session->instance), NULL, error);
    bool ok = limited && edit_replace_instance(session, limited, NULL, error);
    instance_release(limited);
    return ok;
}

static void apply_flags(Session *session, const Launch *launch)
{
    if (launch->has_seed && launch->seed != session->seed) {
        session->seed = launch->seed;
        if (!session->place.what_if)
            session_set_sizes(session, NULL, false, NULL);
    }
    if (launch->k > 0) {
        session->k = launch->k;
        sides_settle(session);
        session->place.sides[session->place.focus].k = launch->k;
    }
}

static App *open_app(const Launch *launch, Error *error)
{
    Source source;
    App *app = NULL;
    if (open_source(&source, launch, error) && apply_limits(&source, launch, error)) {
        apply_flags(source.session, launch);
        app = app_new(&ui_wiring, source.session, launch->database, launch->threads, signals_wake,
                      error);
        source.session = NULL;
    }
    if (app && launch->homework)
        app_show(app, &learn_screen);
    if (app && ((launch->lesson && !tutor_begin(app, launch->lesson, error)) ||
                (launch->homework && !homework_begin(app, launch, error)))) {
        app_free(app);
        app = NULL;
    }
    if (app && source.history.text)
        import_form_open(app, &source, launch->instance, &launch->import);
    else if (app && *source.summary.text)
        app_say(app, "%s", source.summary.text);
    else if (app && !launch->instance && !launch->session && !launch->lesson && !launch->homework)
        resuming_greet(app);
    source_free(&source);
    return app;
}

static bool run_loop(App *app, Error *error)
{
    for (double drawn = 0; !app->quitting;) {
        if (!terminal_fit(&app->canvas, error))
            return false;
        double wait = app_update(app);
        if (app->quitting)
            break;
        double early = drawn + FRAME_SECONDS - clock_seconds();
        if (early > 0) {
            wait = wait < 0 || early < wait ? early : wait;
        } else {
            if (app->repaint)
                terminal_spoil();
            app->repaint = false;
            app_draw(app);
            terminal_show(&app->canvas);
            drawn = clock_seconds();
        }
        Input input = {0};
        TerminalEvent event = terminal_wait(requests_hold_keys(app) ? NULL : &input, wait);
        if (event == TERMINAL_ENDED)
            break;
        if (event == TERMINAL_INPUT) {
            app_input(app, &input);
            drawn = input_is_pasted(input.key) ? drawn : 0;
        }
    }
    return true;
}

static void rescue(void *app, Error *error)
{
    saves_rescue(app, error);
}

bool ui_run(const Launch *launch, Error *error)
{
    App *app = open_app(launch, error);
    if (!app)
        return false;
    bool ok = terminal_check(error) && terminal_open(error);
    if (ok) {
        app->canvas.ascii = launch->ascii || ascii_is_needed();
        signals_guard(rescue, app);
        ok = run_loop(app, error);
        ok = (app->quitting || saves_keep_all(app, error)) && ok;
        signals_dismiss_guard();
        workers_stop(&app->workers);
        terminal_close();
    }
    app_free(app);
    return ok;
}
