#include "ui/widgets/line_plot.h"

#include <math.h>

#include "base/text.h"
#include "ui/widgets/dots.h"

enum {
    TICK_WIDTH = 7,
    LEGEND_WIDTH = 22,
    DASHED = 3,
};

typedef struct {
    Canvas *canvas;
    Rect area;
    Scale x;
    Scale y;
} Frame;

/* Letters tell the lines apart where there is no colour. */
static uint32_t marker_of(int series)
{
    return 'A' + series;
}

static Style style_of(const Plot *plot, int series)
{
    return plot->series[series].reference ? INK_FAINT : style_series(series);
}

static Point point_at(const Frame *frame, double x, double y)
{
    return (Point){DOTS_ACROSS * (1 + scale_fraction(&frame->x, x) * (frame->area.width - 3)) + 0.4,
                   DOTS_DOWN * (1 - scale_fraction(&frame->y, y)) * (frame->area.height - 1) + 1.5};
}

static int column_at(const Frame *frame, double x)
{
    return (int)(point_at(frame, x, 0).x + 0.5) / DOTS_ACROSS;
}

static void draw_axes(const Frame *frame, const Plot *plot, double chosen_x)
{
    Rect area = frame->area;
    Canvas *canvas = frame->canvas;
    canvas_fill(canvas, (Rect){area.x - 1, area.y, 1, area.height}, L'│', INK_FRAME);
    canvas_fill(canvas, (Rect){area.x, area.y + area.height, area.width, 1}, L'─', INK_FRAME);
    canvas_put(canvas, area.x - 1, area.y + area.height, L'└', INK_FRAME);
    Pen pen = pen_lines(canvas, (Rect){area.x - TICK_WIDTH, area.y, TICK_WIDTH, area.height});
    for (int i = 0; i < frame->y.tick_count; i++) {
        pen.x = 0;
        pen.y = (int)(point_at(frame, frame->x.low, frame->y.ticks[i]).y + 0.5) / DOTS_DOWN;
        pen_cell(&pen, INK_FAINT, 1 - TICK_WIDTH, "%s", text_brief(frame->y.ticks[i]).text);
        pen_write(&pen, INK_FRAME, "┤");
    }
    pen = pen_lines(canvas, (Rect){area.x - TICK_WIDTH, area.y + area.height + 1,
                                   area.width + TICK_WIDTH + 1, 1});
    pen_cell(&pen, STYLE_BOLD, 2 - TICK_WIDTH, "%s", plot->x_label ? plot->x_label : "");
    for (int i = 0; i < frame->x.tick_count; i++) {
        NumberText label = text_brief(frame->x.ticks[i]);
        int column = column_at(frame, frame->x.ticks[i]);
        int width = canvas_text_width(canvas, label.text);
        int x = int_min(TICK_WIDTH + column - width / 2, pen.area.width - width);
        canvas_put(canvas, area.x + column, area.y + area.height, L'┬', INK_FRAME);
        if (x > pen.x) {
            pen.x = x;
            pen_write(&pen, frame->x.ticks[i] == chosen_x ? STYLE_SELECTED : INK_FAINT, label.text);
        }
    }
    canvas_put(canvas, area.x + column_at(frame, chosen_x), area.y + area.height, L'▲', INK_ACCENT);
}

static void draw_series(const Frame *frame, const Series *series, Style style)
{
    for (int i = 0; i < series->count; i++) {
        const PlotPoint *at = &series->points[i];
        if (i > 0)
            dots_line(frame->canvas, frame->area, point_at(frame, at[-1].x, at[-1].y.mean),
                      point_at(frame, at->x, at->y.mean), series->reference ? DASHED : 1, style);
        dots_line(frame->canvas, frame->area, point_at(frame, at->x, at->y.low),
                  point_at(frame, at->x, at->y.high), 1, style);
    }
}

static void draw_legend(Canvas *canvas, Rect area, const Plot *plot, double chosen_x)
{
    Pen pen = pen_lines(canvas, area);
    bool roomy = area.height > 2 * plot->series_count;
    pen_print(&pen, INK_FAINT, "at %s=%s\n", plot->x_label, text_brief(chosen_x).text);
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        pen_print(&pen, style_of(plot, i) | STYLE_BOLD, "%c ",
                  series->reference ? ':' : (int)marker_of(i));
        pen_name(&pen, style_of(plot, i), series->name, area.width - 2);
        for (int point = 0; point < series->count; point++) {
            if (series->points[point].x != chosen_x)
                continue;
            pen_print(&pen, INK_PLAIN, "%s%s", roomy ? "\n  " : " ",
                      text_estimate(series->points[point].y).text);
            break;
        }
        pen_newline(&pen);
    }
}

void draw_lines(Canvas *canvas, Rect area, const Plot *plot, double chosen_x)
{
    bool crowded = area.height <= 2 * plot->series_count;
    draw_legend(canvas, rect_cut_right(&area, LEGEND_WIDTH + (crowded ? 6 : 0)), plot, chosen_x);
    rect_cut_right(&area, 2);
    rect_cut_left(&area, TICK_WIDTH);
    rect_cut_bottom(&area, 2);
    if (area.width < 8 || area.height < 2)
        return;
    Frame frame = {canvas, area, plot_x_scale(plot), plot_y_scale(plot, area.height / 2)};
    /* Whole rows between the ticks keep them evenly apart. */
    if (frame.y.tick_count > 1 && frame.y.tick_count <= area.height)
        rect_cut_top(&area, (area.height - 1) % (frame.y.tick_count - 1));
    frame.area = area;
    draw_axes(&frame, plot, chosen_x);
    for (int i = plot->series_count - 1; i >= 0; i--)
        draw_series(&frame, &plot->series[i], style_of(plot, i));
    for (int i = plot->series_count - 1; i >= 0; i--)
        for (int point = 0; point < plot->series[i].count && !plot->series[i].reference; point++)
            dots_mark(canvas, area,
                      point_at(&frame, plot->series[i].points[point].x,
                               plot->series[i].points[point].y.mean),
                      marker_of(i), style_of(plot, i) | STYLE_BOLD);
}
