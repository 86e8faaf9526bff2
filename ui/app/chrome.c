#include "ui/app/chrome.h"

#include <string.h>

#include "base/clock.h"

/* Work that ends sooner would only flicker. */
#define PROGRESS_DELAY 0.25

enum {
    WIDEST_NAME = 28,
    STATUS_WIDTH = 20,
    GAUGE_WIDTH = 20,
    ROOMY_WIDTH = 120,
    FULL_TABS_WIDTH = 78,
};

static void click_tab(App *app, int index)
{
    app_show(app, screen_at(app, index));
}

static void draw_tabs(App *app, Rect line)
{
    Pen pen = pen_lines(&app->canvas, line);
    bool roomy = line.width >= ROOMY_WIDTH;
    pen_write(&pen, STYLE_BOLD, roomy ? " slbr  " : " ");
    for (int i = 0; screen_at(app, i); i++) {
        const char *title = screen_at(app, i)->title;
        int start = pen.x;
        if (screen_at(app, i) == app->screen) {
            pen_print(&pen, STYLE_SELECTED | STYLE_BOLD, "[%d %s]", i + 1, title);
        } else {
            pen_print(&pen, INK_ACCENT | STYLE_BOLD, "%d", i + 1);
            pen_print(&pen, INK_PLAIN, " %.*s", line.width < FULL_TABS_WIDTH ? 3 : 16, title);
        }
        app_clickable(app, (Rect){line.x + start, line.y, pen.x - start, 1}, click_tab, i);
        pen.x += 1 + roomy;
    }
}

/* At the right of the line. */
static void draw_status(App *app, Rect line)
{
    const Session *session = app->session;
    const char *name = *session->name ? session->name : session->instance->name;
    bool saved = *session->name && !session_is_dirty(session);
    const char *state = saved ? " · saved" : " · unsaved";
    int widest = int_min(WIDEST_NAME, line.width - canvas_text_width(&app->canvas, state) - 3);
    name = *name ? name : "untitled";
    int width = int_min(canvas_text_width(&app->canvas, name), widest);

    Rect area = rect_cut_right(&line, width + canvas_text_width(&app->canvas, state) + 2);
    Pen pen = pen_lines(&app->canvas, rect_inset(area, 1, 0));
    pen_name(&pen, STYLE_BOLD, name, width);
    pen_write(&pen, saved ? INK_GOOD : INK_FAINT, state);
}

/* The status goes beside the tabs where there is room, and else takes what the headline leaves. */
static void draw_headline(App *app, Rect line, Rect tabs)
{
    bool roomy = tabs.width >= ROOMY_WIDTH;
    Pen pen =
        pen_lines(&app->canvas, (Rect){1, line.y, line.width - (roomy ? 2 : STATUS_WIDTH), 1});
    app->screen->headline(app, &pen);
    rect_cut_left(&line, int_min(pen.x, pen.area.width) + 1);
    rect_cut_left(&tabs, ROOMY_WIDTH - STATUS_WIDTH - 10);
    draw_status(app, roomy ? tabs : line);
}

static Pen clear_strip(App *app, Rect *area, int height)
{
    Rect strip = rect_cut_bottom(area, height);
    canvas_erase(&app->canvas, strip);
    return pen_wrapping(&app->canvas, rect_inset(strip, 1, 0));
}

static void draw_progress(App *app, Rect *area)
{
    const Work *work = workers_oldest(&app->workers);
    double seconds = work ? clock_seconds() - work->started : 0;
    if (!work || seconds < PROGRESS_DELAY)
        return;
    Pen pen = clear_strip(app, area, 1);
    pen.wrap = false;
    pen_print(&pen, STYLE_BOLD, "%s ", work->kind->label);
    int64_t total = work->task.total;
    if (total > 0) {
        double fraction = (double)work->task.done / (double)total;
        draw_gauge(&app->canvas, pen_take(&pen, GAUGE_WIDTH), fraction, INK_ACCENT);
        pen_print(&pen, INK_PLAIN, " %3d%% ", int_min((int)(100 * fraction), 100));
    }
    pen_print(&pen, INK_FAINT, "%.0f s  ", seconds);
    draw_hint(app, &pen, "Esc", task_cancelled(&work->task) ? "stopping" : "stop", INPUT_ESCAPE);
    const char *stage = work->task.stage;
    pen_write(&pen, INK_FAINT, stage ? stage : "");
}

static void draw_notice_lines(App *app, Rect *area)
{
    if (!*app->notice)
        return;
    Pen measure = pen_wrapping(&app->canvas, (Rect){.width = area->width - 2});
    pen_write(&measure, INK_PLAIN, app->notice);
    Pen pen = clear_strip(app, area, pen_height(&measure));
    canvas_fill(&app->canvas, rect_inset(pen.area, -1, 0), ' ', app->notice_style | STYLE_REVERSE);
    pen_write(&pen, app->notice_style | STYLE_REVERSE, app->notice);
}

static void draw_dialog(App *app, Dialog *dialog, Rect area)
{
    canvas_restyle(&app->canvas, (Rect){0, 0, app->canvas.width, app->canvas.height}, INK_FRAME);
    app->clickable_count = 0;
    dialog->covered = dialog->kind->draw(app, dialog, area);
}

static void draw_too_small(App *app, Rect area)
{
    char text[128];
    snprintf(text, sizeof text,
             "Too small: %dx%d. slbr needs %dx%d. Enlarge the window, or press q.", area.width,
             area.height, APP_LEAST_WIDTH, APP_LEAST_HEIGHT);
    draw_notice(&app->canvas, area, STYLE_BOLD, text);
}

void chrome_draw(App *app)
{
    Rect area = {0, 0, app->canvas.width, app->canvas.height};
    if (area.width < APP_LEAST_WIDTH || area.height < APP_LEAST_HEIGHT) {
        draw_too_small(app, area);
        return;
    }
    Rect tabs = rect_cut_top(&area, 1);
    Rect hints = rect_cut_bottom(&area, 1);
    Rect below_tabs = area;
    Rect headline = rect_cut_top(&area, 1);
    draw_tabs(app, tabs);
    draw_headline(app, headline, tabs);

    if (app->companion)
        app->companion->draw(app, &area);
    app->screen->draw(app, area);
    draw_progress(app, &area);
    Dialog *dialog = dialog_top(app);
    if (dialog)
        draw_dialog(app, dialog, below_tabs);
    draw_notice_lines(app, &area);
    hints_draw(app, hints);
}

void draw_tabs_on(App *app, Rect box, const char *const *names, int count, int chosen,
                  Clicked *choose)
{
    Pen pen = box_top(&app->canvas, box);
    for (int i = 0; i < count; i++) {
        int start = pen.x;
        pen_print(&pen, i == chosen ? STYLE_SELECTED | STYLE_BOLD : INK_PLAIN,
                  i == chosen ? "[%s]" : " %s ", names[i]);
        app_clickable(app, (Rect){pen.area.x + start, box.y, pen.x - start, 1}, choose, i);
    }
}
