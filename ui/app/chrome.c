#include "ui/app/chrome.h"

#include <string.h>

enum {
    WIDEST_NAME = 28,
    STATUS_WIDTH = 20,
    ROOMY_WIDTH = 120,
};

static void click_tab(App *app, int index)
{
    app_show(app, screen_at(app, index));
}

/* Without a space after each number, if `tight`. */
static int tabs_width(const App *app, bool tight)
{
    int width = 2;
    for (int i = 0; screen_tab_at(app, i); i++)
        width += 3 - tight + (int)strlen(screen_at(app, i)->title);
    return width + tight;
}

/* Returns the columns used. */
static int draw_tabs(App *app, Rect line)
{
    Pen pen = pen_lines(&app->canvas, line);
    bool roomy = line.width >= ROOMY_WIDTH;
    bool tight = tabs_width(app, false) > line.width;
    int letters = tabs_width(app, tight) > line.width ? 3 : 16;
    pen_write(&pen, STYLE_BOLD, roomy ? " slbr  " : " ");
    for (int i = 0; screen_tab_at(app, i); i++) {
        const char *title = screen_at(app, i)->title;
        int start = pen.x;
        if (i == screen_tab_index(app)) {
            pen_print(&pen, STYLE_SELECTED | STYLE_BOLD, "[%d %s]", i + 1, app->screen->title);
        } else {
            pen_print(&pen, INK_ACCENT | STYLE_BOLD, "%d", i + 1);
            pen_print(&pen, INK_PLAIN, "%s%.*s", tight ? "" : " ", letters, title);
        }
        app_clickable(app, (Rect){line.x + start, line.y, pen.x - start, 1}, click_tab, i);
        pen.x += 1 + roomy;
    }
    return pen.x;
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
static void draw_headline(App *app, Rect line, Rect beside_tabs)
{
    bool roomy = beside_tabs.width >= STATUS_WIDTH;
    Pen pen =
        pen_lines(&app->canvas, (Rect){1, line.y, line.width - (roomy ? 2 : STATUS_WIDTH), 1});
    app->screen->headline(app, &pen);
    rect_cut_left(&line, int_min(pen.x, pen.area.width) + 1);
    draw_status(app, roomy ? beside_tabs : line);
}

static int measure_notice(App *app, int width)
{
    Pen measure = pen_wrapping(&app->canvas, (Rect){.width = width - 2});
    pen_write(&measure, INK_PLAIN, app->notice);
    return pen_height(&measure);
}

static void draw_notice_lines(App *app, Rect strip)
{
    Pen pen = pen_wrapping(&app->canvas, rect_inset(strip, 1, 0));
    canvas_erase(&app->canvas, strip);
    canvas_restyle(&app->canvas, strip, app->notice_style | STYLE_REVERSE);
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
    rect_cut_left(&tabs, draw_tabs(app, tabs));
    draw_headline(app, headline, tabs);

    /* A message has room of its own, so that it hides no sentence, unless it is a long one. */
    Rect notice = rect_cut_bottom(&(Rect){0, area.y, area.width, area.height},
                                  measure_notice(app, area.width));
    app->notice_height = notice.height <= area.height / 3 ? notice.height : 0;
    rect_cut_bottom(&area, app->notice_height);
    if (app->companion)
        app->companion->draw(app, &area);
    if (app->screen->arrange)
        app->screen->arrange(app, area);
    app->screen->draw(app, area);
    Dialog *dialog = dialog_top(app);
    if (dialog)
        draw_dialog(app, dialog, below_tabs);
    draw_notice_lines(app, notice);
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
