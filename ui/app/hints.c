/* The bottom line: the work under way, and the keys that matter here, as many as fit. */
#include <string.h>

#include "base/clock.h"
#include "ui/app/chrome.h"

/* Work that ends sooner would only flicker. */
#define PROGRESS_DELAY 0.25

enum {
    HINT_GAP = 2,
    MOST_SHARING = 4,
    GAUGE_WIDTH = 10,
};

KeysText spell_keys(const App *app, const char *keys)
{
    static const char *const arrows[][2] = {
        {"←↑↓→", "Arrows"}, {"←", "Left"}, {"→", "Right"}, {"↑", "Up"}, {"↓", "Down"}};
    KeysText spelled = {""};
    for (size_t used = 0; *keys && used + sizeof "Arrows" <= sizeof spelled.text;) {
        int i = app->canvas.ascii ? 0 : COUNT_OF(arrows);
        while (i < COUNT_OF(arrows) && strncmp(keys, arrows[i][0], strlen(arrows[i][0])) != 0)
            i++;
        if (i == COUNT_OF(arrows)) {
            spelled.text[used++] = *keys++;
        } else {
            used += snprintf(spelled.text + used, sizeof spelled.text - used, "%s", arrows[i][1]);
            keys += strlen(arrows[i][0]);
        }
    }
    return spelled;
}

static int keys_width(const App *app, const char *keys)
{
    return canvas_text_width(&app->canvas, spell_keys(app, keys).text);
}

void draw_hint(App *app, Pen *pen, const char *keys, const char *meaning, int key)
{
    int start = pen->x;
    pen_write(pen, INK_ACCENT | STYLE_BOLD, spell_keys(app, keys).text);
    pen_print(pen, INK_PLAIN, " %s", meaning);
    if (key != INPUT_NONE && pen->y < pen->area.height)
        app_clickable(app, (Rect){pen->area.x + start, pen->area.y + pen->y, pen->x - start, 1},
                      app_press, key);
    pen->x += HINT_GAP;
}

/* A key that an earlier table takes is no use as a hint. */
static bool is_reachable(const App *app, const Action *action)
{
    int key = action->keys[0];
    const Action *taker = app->companion ? action_for_key(app->companion->actions, key, app) : NULL;
    taker = taker ? taker : action_for_key(app->screen->actions, key, app);
    taker = taker ? taker : action_for_key(app->wiring->actions, key, app);
    return action->hint && key != INPUT_NONE && taker == action;
}

/* Neighbours with one hint share it, as in "a/b/c predict". Returns the last of them. */
static const Action *draw_run(App *app, Pen *pen, const Action *first)
{
    char keys[64];
    const Action *last = first;
    int used = snprintf(keys, sizeof keys, "%s", input_name(first->keys[0]).text);
    while (last - first < MOST_SHARING - 1 && last[1].name && is_reachable(app, last + 1) &&
           strcmp(first->hint, last[1].hint) == 0)
        used +=
            snprintf(keys + used, sizeof keys - used, "/%s", input_name((++last)->keys[0]).text);
    int x = pen->area.x + pen->x;
    if (pen->x + keys_width(app, keys) + 1 + canvas_text_width(pen->canvas, first->hint) >
        pen->area.width)
        return last;
    /* A click on a key presses that, and elsewhere the last. */
    draw_hint(app, pen, keys, first->hint, last->keys[0]);
    for (const Action *action = first; action < last; action++) {
        int width = keys_width(app, input_name(action->keys[0]).text);
        app_clickable(app, (Rect){x, pen->area.y, width, 1}, app_press, action->keys[0]);
        x += width + 1;
    }
    return last;
}

static void draw_actions(App *app, Pen *pen, const Action *actions)
{
    for (const Action *action = actions; action->name; action++)
        if (is_reachable(app, action))
            action = draw_run(app, pen, action);
}

static int key_named(const char *name)
{
    static const int named[] = {INPUT_ENTER, INPUT_ESCAPE, INPUT_TAB, ' '};
    for (int i = 0; i < COUNT_OF(named); i++)
        if (strcmp(input_name(named[i]).text, name) == 0)
            return named[i];
    return name[1] ? INPUT_NONE : name[0];
}

static void draw_dialog_hints(App *app, Rect line, const char *const *hints)
{
    Pen pen = pen_lines(&app->canvas, line);
    for (; hints && *hints; hints += 2)
        draw_hint(app, &pen, hints[0], hints[1], key_named(hints[0]));
}

static void write_progress(App *app, Pen *pen)
{
    const Work *work = workers_oldest(&app->workers);
    double seconds = work ? clock_seconds() - work->started : 0;
    const char *label = work ? work_label(work) : NULL;
    if (!label || seconds < PROGRESS_DELAY)
        return;
    pen_print(pen, STYLE_BOLD, "%s ", label);
    int64_t total = work->task.total;
    if (total > 0) {
        double fraction = (double)work->task.done / (double)total;
        draw_gauge(&app->canvas, pen_take(pen, GAUGE_WIDTH), fraction, INK_ACCENT);
        pen_print(pen, INK_PLAIN, " %3d%% ", int_min((int)(100 * fraction), 100));
    }
    pen_print(pen, INK_FAINT, "%.0f s  ", seconds);
    draw_hint(app, pen, "Esc", task_cancelled(&work->task) ? "stopping" : "stop", INPUT_ESCAPE);
    const char *stage = work->task.stage;
    if (stage && pen_try(pen, INK_FAINT, "%s", stage))
        pen->x += HINT_GAP;
}

void hints_draw(App *app, Rect line)
{
    static const char help[] = "help";
    const Dialog *dialog = dialog_top(app);
    line = rect_inset(line, 1, 0);
    if (dialog) {
        draw_dialog_hints(app, line, dialog->hints);
        return;
    }
    /* Help always has its place, since it leads to all the rest. */
    Pen pen = pen_lines(&app->canvas, rect_cut_right(&line, 2 + (int)strlen(help)));
    draw_hint(app, &pen, "?", help, '?');
    rect_cut_right(&line, HINT_GAP);

    pen = pen_lines(&app->canvas, line);
    write_progress(app, &pen);
    if (app->companion)
        draw_actions(app, &pen, app->companion->actions);
    if (app->filled_panel && pen.x + (int)strlen("F next panel") <= line.width)
        draw_hint(app, &pen, "F", app->filled_panel < app->panels ? "next panel" : "all panels",
                  'F');
    draw_actions(app, &pen, app->screen->actions);
    if (app->panels > 1 && !app->filled_panel && pen.x + (int)strlen("F fill") <= line.width)
        draw_hint(app, &pen, "F", "fill", 'F');
    draw_actions(app, &pen, app->wiring->actions);
}
