#include "ui/actions.h"

#include "session/sides.h"
#include "ui/app/app.h"
#include "ui/dialogs/help.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/learn/tutor.h"
#include "ui/screens/search.h"
#include "ui/services/gallery.h"
#include "ui/services/hunting.h"
#include "ui/services/opening.h"
#include "ui/services/plans.h"
#include "ui/services/resuming.h"
#include "ui/services/saves.h"

static void next_screen(App *app)
{
    const Screen *next = screen_tab_at(app, screen_tab_index(app) + 1);
    app_show(app, next ? next : screen_at(app, 0));
}

static void previous_screen(App *app)
{
    int index = screen_tab_index(app) - 1;
    if (index < 0)
        while (screen_tab_at(app, index + 1))
            index++;
    app_show(app, screen_at(app, index));
}

static void set_seed(App *app, int64_t seed)
{
    Session *session = app->session;
    session->seed = (uint64_t)seed;
    if (!session->place.what_if)
        session_set_sizes(session, NULL, false, NULL);
    session_touch(session);
}

static void ask_seed(App *app)
{
    prompt_number(app, "Seed", "The seed fixes every sample and every random reservation.",
                  (int64_t)(app->session->seed & INT64_MAX), 0, INT64_MAX, set_seed);
}

static void set_k(App *app, int64_t k)
{
    sides_set_k(app->session, (int)k);
}

static void ask_k(App *app)
{
    const Session *session = app->session;
    char lifting[64] = "";
    char question[192];
    if (session->instance->all_have_slots)
        snprintf(lifting, sizeof lifting, " At %d, only the slots limit its copies.",
                 int_min(session->instance->machines.count, LIMIT_K));
    snprintf(question, sizeof question,
             "How many machines may each job reserve, on side %c and in Compare?%s",
             'A' + session->place.focus, lifting);
    prompt_number(app, "k", question, session->k, 1, LIMIT_K, set_k);
}

static void set_samples(App *app, int64_t samples)
{
    app->session->samples = (int)samples;
    session_touch(app->session);
}

static void ask_samples(App *app)
{
    prompt_number(app, "Samples", "Four times the samples halve the interval of an estimate.",
                  app->session->samples, 2, LIMIT_SAMPLES, set_samples);
}

static bool is_filled(const App *app)
{
    return app->filled_panel > 0;
}

static void show_all_panels(App *app)
{
    app->filled_panel = 0;
}

static void repaint(App *app)
{
    app->repaint = true;
}

const Action global_actions[] = {
    {"save", {'s'}, "save", "save the session", saves_save, NULL},
    {"open", {'o'}, "open", "open a file or a built-in family", opening_ask, NULL},
    {"quit", {'q'}, "quit", "quit; unsaved work is kept for the next start", saves_quit, NULL},
    {"palette", {':'}, "actions", "find any action by name", palette_open, NULL},
    {"help", {'?', INPUT_F1}, NULL, "list the keys, and explain the words", help_open, NULL},
    {"glossary", {0}, NULL, "explain the words", help_explain, NULL},
    {"fill", {'F'}, NULL, "let each panel in turn fill the screen", app_fill_next_panel, NULL},
    {"unfill", {INPUT_ESCAPE}, NULL, "show all the panels again", show_all_panels, is_filled},
    {"find", {'/'}, NULL, "find a job or a machine by name", search_ask, NULL},
    {"gallery", {'G'}, NULL, "open a built-in family from the gallery", gallery_open, NULL},
    {"hunt", {0}, NULL, "hunt for a small instance with a large gap", hunting_ask, NULL},
    {"first-lesson", {'L'}, NULL, "start the first lesson", tutor_begin_first, NULL},
    {"next-screen", {INPUT_TAB}, NULL, "go to the next screen", next_screen, NULL},
    {"previous-screen", {INPUT_BACK_TAB}, NULL, "go to the screen before", previous_screen, NULL},
    {"set-k", {'K'}, NULL, "set k, the machines that a job may reserve", ask_k, NULL},
    {"set-seed", {'#'}, NULL, "set the random seed", ask_seed, NULL},
    {"set-samples", {'N'}, NULL, "set the number of samples in an estimate", ask_samples, NULL},
    {"set-redraw",
     {'D'},
     NULL,
     "draw random reservations anew for each sample, or stop",
     plans_toggle_redraw,
     NULL},
    {"save-as", {'S'}, NULL, "save the session under another name", saves_save_as, NULL},
    {"export-session", {'E'}, NULL, "export the whole session to a file", saves_export, NULL},
    {"resume", {'R'}, NULL, "resume the last session, saved or not", resuming_last, NULL},
    {"repaint", {INPUT_CONTROL('L')}, NULL, "paint the terminal afresh", repaint, NULL},
    {0},
};
