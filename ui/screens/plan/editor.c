/* Editing by hand: a cursor in the grid of jobs. It is a dialog, so that typing can begin a name.
 */
#include <ctype.h>

#include "base/text.h"
#include "report/plan_report.h"
#include "ui/desks/plans.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/plan/views.h"
#include "ui/screens/screens.h"

static PlanState *state_of(const App *app)
{
    return app_state(app, &plan_screen);
}

static int job_of(const App *app)
{
    return int_max(app->session->place.job, 0);
}

static bool check_plan(const App *app, Error *error)
{
    return plan_is_shown(app) || FAIL(error, "the plan is gone");
}

static bool set_names(App *app, const char *names, Error *error)
{
    PlanState *state = state_of(app);
    return check_plan(app, error) && hand_edit_names(hand_edits(app), app->session,
                                                     state->cost.plan, job_of(app), names, error);
}

void editor_ask_names(App *app)
{
    const Instance *instance = app->session->instance;
    const Reservation *reservation = &state_of(app)->cost.plan->reservation;
    int job = job_of(app);
    char title[128];
    snprintf(title, sizeof title, "Reserve by hand: %.80s", roster_name(&instance->jobs, job).text);
    prompt_open(app, title, "Its machines, with commas between them:",
                reservation->all ? ""
                                 : machine_names(instance, reservation_of(reservation, job),
                                                 reservation->counts[job], LIMIT_K)
                                       .text,
                set_names);
}

static void say_why_not(App *app, const Error *error)
{
    app_say(app, "%c%s.", toupper((unsigned char)*error->message), error->message + 1);
}

void editor_undo(App *app)
{
    Error error;
    if (!hand_edit_undo(hand_edits(app), app->session, &error))
        say_why_not(app, &error);
}

void editor_redo(App *app)
{
    Error error;
    if (!hand_edit_redo(hand_edits(app), app->session, &error))
        say_why_not(app, &error);
}

static NewCopy copy_at_cursor(const App *app, int displaced)
{
    return (NewCopy){job_of(app), state_of(app)->grid.machines.selected, displaced};
}

static void displace(App *app, int job)
{
    Error error;
    if (!check_plan(app, &error) ||
        !hand_edit_copy(hand_edits(app), app->session, state_of(app)->cost.plan,
                        copy_at_cursor(app, job), &error))
        say_why_not(app, &error);
}

static void offer_displaced(const App *app, Menu *menu, int job)
{
    const Instance *instance = app->session->instance;
    const Reservation *reservation = &state_of(app)->cost.plan->reservation;
    int exchanged = copy_exchange(instance, reservation, copy_at_cursor(app, job));
    char outcome[192] = "it cannot: it has no other machine to go to";
    if (reservation->counts[job] > 1)
        snprintf(outcome, sizeof outcome, "it gives its slot up, and keeps %s",
                 text_counted(reservation->counts[job] - 1, "other machine").text);
    else if (exchanged >= 0)
        snprintf(outcome, sizeof outcome, "it has no other, so the two swap: it goes to %.60s",
                 roster_name(&instance->machines, exchanged).text);
    menu_add(menu, job, roster_name(&instance->jobs, job).text, "", outcome);
}

/* Whether the cursor asks for a slot that only another job could give up. */
static bool needs_room(const App *app)
{
    const PlanState *state = state_of(app);
    const Instance *instance = app->session->instance;
    int machine = state->grid.machines.selected;
    return state->holdings.first && instance_allows(instance, job_of(app), machine) &&
           !reservation_allows(&state->cost.plan->reservation, job_of(app), machine) &&
           holdings_count(&state->holdings, machine) == instance_slots(instance, machine);
}

static void ask_for_room(App *app)
{
    const Holdings *holdings = &state_of(app)->holdings;
    int machine = state_of(app)->grid.machines.selected;
    char title[128];
    snprintf(title, sizeof title, "%.30s is full: who gives way?",
             roster_name(&app->session->instance->machines, machine).text);
    Menu *menu = menu_open(app, title, displace);
    for (int i = 0; i < holdings_count(holdings, machine); i++)
        offer_displaced(app, menu, holdings_of(holdings, machine)[i]);
}

static void toggle(App *app)
{
    PlanState *state = state_of(app);
    Error error;
    if (needs_room(app))
        ask_for_room(app);
    else if (!hand_edit_toggle(hand_edits(app), app->session, state->cost.plan, job_of(app),
                               state->grid.machines.selected, &error))
        say_why_not(app, &error);
}

static Rect draw(App *app, Dialog *dialog, Rect area)
{
    PlanState *state = state_of(app);
    if (!plan_is_shown(app)) {
        dialog_close(dialog);
        return area;
    }
    Rect inside = draw_box(&app->canvas, state->jobs_box, "Reserve by hand: %s",
                           roster_name(&app->session->instance->jobs, job_of(app)).text);
    draw_jobs_to_edit(&(PlanView){app, state, state->cost.plan, NULL, job_of(app), NULL, inside});
    return state->jobs_box;
}

static void input(App *app, Dialog *dialog, const Input *pressed)
{
    Grid *grid = &state_of(app)->grid;
    int key = pressed->key;
    bool clicked = grid_click(grid, pressed);
    if (key == INPUT_ENTER || !plan_is_shown(app)) {
        dialog_close(dialog);
    } else if (clicked || grid_key(grid, key, false) || key == ' ') {
        app->session->place.job = grid->jobs.selected;
        app->session->place.machine = -1;
        if (clicked || key == ' ')
            toggle(app);
    } else if (key == 'u') {
        editor_undo(app);
    } else if (key == 'U' || key == INPUT_CONTROL('R')) {
        editor_redo(app);
    } else if (input_is_text(key) || key == INPUT_TAB || key == INPUT_BACKSPACE ||
               key == INPUT_CONTROL('U')) {
        dialog_close(dialog);
        editor_ask_names(app);
        if (dialog_top(app))
            app_press(app, key);
    }
}

void editor_open(App *app)
{
    static const DialogKind kind = {draw, input, NULL};
    static const char *const hints[] = {"←↑↓→", "move", "space", "reserve or free", "u",     "undo",
                                        "U",    "redo", "Tab",   "names",           "Enter", "done",
                                        NULL};
    PlanState *state = state_of(app);
    const Reservation *reservation = &state->cost.plan->reservation;
    state->view = 0;
    state->grid.jobs.selected = job_of(app);
    state->grid.machines.selected =
        reservation->all ? 0 : *reservation_of(reservation, job_of(app));
    dialog_open(app, &kind, sizeof(Dialog), hints);
}
