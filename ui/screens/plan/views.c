/* What the views of a plan share: a caption, and rows that scroll. */
#include "ui/screens/plan/views.h"

#include <stdarg.h>

enum {
    MOST_SPACED = 6,
    TALL = 18, /* rows of a view, from which a blank line follows its caption */
};

void view_caption(PlanView *view, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    Pen pen = pen_wrapping(&view->app->canvas, view->area);
    pen_write(&pen, INK_PLAIN, text);
    rect_cut_top(&view->area, pen_height(&pen) + (view->area.height >= TALL));
}

void view_mark_list(const PlanView *view, const List *list)
{
    Canvas *canvas = &view->app->canvas;
    if (list->shown > 0)
        canvas_put(canvas, view->area.x - 1, view->area.y + list->selected - list->first, L'▸',
                   INK_ACCENT | STYLE_BOLD);
    draw_scrollbar(canvas, view->area, list->first, list->shown, list->count);
}

void view_rows(const PlanView *view, int count, ViewRow *write)
{
    List *list = view->list;
    Pen pen = pen_lines(&view->app->canvas, view->area);
    list_fit(list, count, view->area.height);
    /* A few rows stand apart, so that their bars do not merge. */
    bool spaced = count <= MOST_SPACED && 2 * count - 1 <= view->area.height;
    for (int row = list->first; row < list->first + list->shown; row++) {
        write(view, &pen, row);
        pen_newline(&pen);
        pen.y += spaced;
    }
    if (!spaced)
        view_mark_list(view, list);
}
