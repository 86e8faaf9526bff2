/* Decides who gets a key or a click. */
#include "session/choices.h"
#include "ui/app/app.h"

void app_clickable(App *app, Rect area, Clicked *clicked, int value)
{
    if (app->clickable_count < APP_CLICKABLES)
        app->clickables[app->clickable_count++] = (Clickable){area, clicked, value};
}

static bool click(App *app, const Input *input)
{
    for (int i = app->clickable_count - 1; i >= 0; i--) {
        Clickable clickable = app->clickables[i];
        if (rect_holds(clickable.area, input->x, input->y)) {
            clickable.clicked(app, clickable.value);
            return true;
        }
    }
    return false;
}

static bool act(App *app, const Action *actions, int key)
{
    const Action *action = action_for_key(actions, key, app);
    if (action)
        action->run(app);
    return action != NULL;
}

static bool cancel_work(App *app)
{
    Work *work = workers_oldest(&app->workers);
    if (!work || task_cancelled(&work->task))
        return false;
    if (!work->kind->stop || !work->kind->stop(work->context))
        task_cancel(&work->task);
    return true;
}

static void give_to_dialog(App *app, Dialog *dialog, const Input *input)
{
    bool outside = input->key == INPUT_CLICK && !rect_holds(dialog->covered, input->x, input->y);
    if (input->key == INPUT_ESCAPE || outside)
        dialog_close(dialog);
    else
        dialog->kind->input(app, dialog, input);
}

static void give_to_screen(App *app, const Input *input)
{
    const Screen *screen = app->screen;
    int key = input->key;
    if (key == INPUT_ESCAPE && cancel_work(app))
        return;
    if (app->companion && act(app, app->companion->actions, key)) {
        app->companion_actions++;
        return;
    }
    if (act(app, screen->actions, key) || act(app, app->wiring->actions, key))
        return;
    if (key >= '1' && key <= '9' && screen_at(app, key - '1'))
        app_show(app, screen_at(app, key - '1'));
    else if (screen->input && screen->input(app, input))
        return;
    else if (key == INPUT_WHEEL_UP || key == INPUT_WHEEL_DOWN)
        act(app, screen->actions, key == INPUT_WHEEL_UP ? INPUT_UP : INPUT_DOWN);
}

static void dispatch(App *app, const Input *input)
{
    Dialog *dialog = dialog_top(app);
    if (input->key == INPUT_CLICK && click(app, input))
        return;
    if (dialog)
        give_to_dialog(app, dialog, input);
    else if (input_is_pasted(input->key))
        app_say(app, "The pasted text was ignored: it goes only into a field, such as that of o.");
    else
        give_to_screen(app, input);
}

void app_press(App *app, int key)
{
    dispatch(app, &(Input){.key = key});
}

/* Work is what the user made, chose or asked for. Moving about is none, and neither is what a
 * lesson sets up. */
void app_input(App *app, const Input *input)
{
    Session *session = app->session;
    int64_t identity = session->identity;
    int64_t changes = session->changes;
    int64_t studies = app->studies_begun;
    int64_t guided = app->companion_actions;
    Choices choices = choices_of(session);
    app->notice[0] = '\0';
    app->inputs++;
    dispatch(app, input);
    if (app->session->identity == identity) {
        bool asked = app->studies_begun != studies;
        app->used = app->used || asked || session->changes != changes;
        if (app->companion_actions == guided && (asked || choices_differ(&choices, session)))
            session->edits++;
    }
    /* What was drawn may be gone now. */
    app->clickable_count = 0;
    dialog_sweep(app);
}
