/* The bottom line: the keys that matter here, as many as fit. */
#include <string.h>

#include "ui/app/chrome.h"

enum {
    HINT_GAP = 2,
};

void draw_hint(App *app, Pen *pen, const char *keys, const char *meaning, int key)
{
    int start = pen->x;
    pen_write(pen, INK_ACCENT | STYLE_BOLD, keys);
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

static bool share_hint(const Action *a, const Action *b)
{
    return b->name && b->hint && strcmp(a->hint, b->hint) == 0;
}

static void draw_actions(App *app, Pen *pen, const Action *actions)
{
    for (const Action *action = actions; action->name; action++) {
        if (!is_reachable(app, action))
            continue;
        const Action *first = action;
        char keys[40];
        int used = snprintf(keys, sizeof keys, "%s", input_name(first->keys[0]).text);
        if (share_hint(first, action + 1))
            snprintf(keys + used, sizeof keys - used, "/%s", input_name((++action)->keys[0]).text);
        int start = pen->x;
        if (start + canvas_text_width(pen->canvas, keys) + 1 +
                canvas_text_width(pen->canvas, first->hint) >
            pen->area.width)
            continue;
        /* Of a pair, a click on the first key presses that, and elsewhere the second. */
        draw_hint(app, pen, keys, first->hint, action->keys[0]);
        app_clickable(app, (Rect){pen->area.x + start, pen->area.y, 1, 1}, app_press,
                      first->keys[0]);
    }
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
    if (app->companion)
        draw_actions(app, &pen, app->companion->actions);
    draw_actions(app, &pen, app->screen->actions);
    draw_actions(app, &pen, app->wiring->actions);
}
