#include "ui/widgets/shapes.h"

#include <math.h>
#include <stdarg.h>
#include <stddef.h>

Pen box_top(Canvas *canvas, Rect area)
{
    return pen_lines(canvas, rect_inset(rect_cut_top(&area, 1), 1, 0));
}

Pen box_bottom(Canvas *canvas, Rect area)
{
    return pen_lines(canvas, rect_inset(rect_cut_bottom(&area, 1), 1, 0));
}

Rect draw_box(Canvas *canvas, Rect area, const char *format, ...)
{
    if (area.width < 2 || area.height < 2)
        return (Rect){area.x, area.y, 0, 0};
    int right = area.x + area.width - 1;
    int bottom = area.y + area.height - 1;
    canvas_erase(canvas, area);
    canvas_fill(canvas, area, L'─', INK_FRAME);
    canvas_fill(canvas, rect_inset(area, 0, 1), L'│', INK_FRAME);
    canvas_erase(canvas, rect_inset(area, 1, 1));
    canvas_put(canvas, area.x, area.y, L'┌', INK_FRAME);
    canvas_put(canvas, right, area.y, L'┐', INK_FRAME);
    canvas_put(canvas, area.x, bottom, L'└', INK_FRAME);
    canvas_put(canvas, right, bottom, L'┘', INK_FRAME);

    char title[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(title, sizeof title, format, arguments);
    va_end(arguments);
    if (*title) {
        Pen pen = box_top(canvas, area);
        pen_write(&pen, INK_PLAIN, " ");
        pen_name(&pen, STYLE_BOLD, title, area.width - 4);
        pen_write(&pen, INK_PLAIN, " ");
    }
    return rect_inset(area, 2, 1);
}

/* Anything above 0 shows. */
static int eighths_of(double fraction, int cells)
{
    if (!(fraction > 0))
        return 0;
    return int_clamp((int)lround(8 * cells * fmin(fraction, 1)), cells > 0, 8 * cells);
}

void draw_bar(Canvas *canvas, Rect area, double fraction, Style style)
{
    static const wchar_t parts[] = L" ▏▎▍▌▋▊▉";
    int eighths = eighths_of(fraction, area.width);
    canvas_fill(canvas, rect_cut_left(&area, eighths / 8), L'█', style);
    if (eighths % 8)
        canvas_fill(canvas, rect_cut_left(&area, 1), parts[eighths % 8], style);
}

void draw_column(Canvas *canvas, Rect area, double fraction, Style style)
{
    static const wchar_t parts[] = L" ▁▂▃▄▅▆▇";
    int eighths = eighths_of(fraction, area.height);
    canvas_fill(canvas, rect_cut_bottom(&area, eighths / 8), L'█', style);
    if (eighths % 8)
        canvas_fill(canvas, rect_cut_bottom(&area, 1), parts[eighths % 8], style);
}

void draw_gauge(Canvas *canvas, Rect area, double fraction, Style style)
{
    canvas_fill(canvas, area, L'·', INK_FRAME);
    draw_bar(canvas, area, fraction, style);
}

void draw_scrollbar(Canvas *canvas, Rect inside, int first, int shown, int total)
{
    if (total <= shown || inside.height < 1)
        return;
    int length = int_max(1, (int)((double)inside.height * shown / total));
    double way = fmin(1, (double)first / (total - shown));
    int offset = (int)lround(way * (inside.height - length));
    canvas_fill(canvas, (Rect){inside.x + inside.width + 1, inside.y + offset, 1, length}, L'┃',
                STYLE_BOLD);
}

void draw_notice(Canvas *canvas, Rect area, Style style, const char *text)
{
    int width = int_min(int_min(area.width, 64), canvas_text_width(canvas, text));
    Pen measure = pen_wrapping(canvas, (Rect){.width = width});
    pen_write(&measure, style, text);
    Pen pen = pen_wrapping(canvas, rect_centred(area, width, pen_height(&measure)));
    pen_write(&pen, style, text);
}
