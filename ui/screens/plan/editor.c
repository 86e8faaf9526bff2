/* Editing by hand: a cursor in the grid of jobs. It is a dialog, so that typing can begin a name.
 */
#include "report/plan_report.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/plan/views.h"
#include "ui/screens/screens.h"
#include "ui/services/hand.h"

static PlanState *state_of(const App *app)
{
    return app_state(app, &plan_screen);
}

static bool check_plan(const App *app, Error *error)
{
    return plan_is_shown(app) || FAIL(error, "the plan is gone");
}

static bool set_names(App *app, const char *names, Error *error)
{
    PlanState *state = state_of(app);
    return check_plan(app, error) &&
           hand_edit_names(hand_edits(app), app->session, state->cost.plan,
                           session_job(app->session), names, error);
}

void editor_ask_names(App *app)
{
    const Instance *instance = app->session->instance;
    const Reservation *reservation = &state_of(app)->cost.plan->reservation;
    int job = session_job(app->session);
    char title[128];
    snprintf(title, sizeof title, "Reserve by hand: %.80s", roster_name(&instance->jobs, job).text);
    prompt_open(app, title, "Its machines, with commas between them:",
                reservation->all ? ""
                                 : machine_names(instance, reservation_of(reservation, job),
                                                 reservation->counts[job], LIMIT_K)
                                       .text,
                set_names);
}

void editor_undo(App *app)
{
    Error error;
    if (!hand_edit_undo(hand_edits(app), app->session, &error))
        hand_say_why_not(app, &error);
}

void editor_redo(App *app)
{
    Error error;
    if (!hand_edit_redo(hand_edits(app), app->session, &error))
        hand_say_why_not(app, &error);
}

static void toggle(App *app)
{
    PlanState *state = state_of(app);
    Error error;
    int machine = state->grid.machines.selected;
    if (!reservation_allows(&state->cost.plan->reservation, session_job(app->session), machine))
        hand_add_copy(app, session_job(app->session), machine);
    else if (!hand_edit_toggle(hand_edits(app), app->session, state->cost.plan,
                               session_job(app->session), machine, &error))
        hand_say_why_not(app, &error);
}

static Rect draw(App *app, Dialog *dialog, Rect area)
{
    PlanState *state = state_of(app);
    if (!plan_is_shown(app)) {
        dialog_close(dialog);
        return area;
    }
    Rect inside =
        draw_box(&app->canvas, state->jobs_box, "Reserve by hand: %s",
                 roster_name(&app->session->instance->jobs, session_job(app->session)).text);
    draw_jobs_to_edit(
        &(PlanView){app, state, state->cost.plan, NULL, session_job(app->session), NULL, inside});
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
        session_follow(app->session, grid->jobs.selected);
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
    state->grid.jobs.selected = session_job(app->session);
    state->grid.machines.selected =
        reservation->all ? 0 : *reservation_of(reservation, session_job(app->session));
    dialog_open(app, &kind, sizeof(Dialog), hints);
}
