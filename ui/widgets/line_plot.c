#include "ui/widgets/line_plot.h"

#include <math.h>
#include <string.h>
#include <wchar.h>

#include "base/text.h"
#include "ui/terminal/glyph.h"
#include "ui/widgets/dots.h"

enum {
    TICK_WIDTH = 8,
    NARROWEST_PLOT = 30,
    DASHED = 3,
    GROWING_VALUE = sizeof "at =1.23M" - 1,
};

typedef struct {
    Canvas *canvas;
    Rect area;
    Scale x;
    Scale y;
} Frame;

/* Shapes tell the lines apart where there is no colour. None is A or B, which are Explore's sides.
 * ASCII has its own, since several shapes share one stand-in. */
static uint32_t marker_of(const Canvas *canvas, const Plot *plot, int series)
{
    const wchar_t *markers =
        canvas->ascii ? L"*#ox%=$<>~?/\\()[]{}v&@!" : L"●■○×◉□◀▶#%$=~*?/&@<>()!";
    return plot->series[series].reference ? L'┊' : (uint32_t)markers[series % wcslen(markers)];
}

Style style_named(const char *name, int index)
{
    static const char *const names[][2] = {{"one", "two"}, {"uniform:k=1", "uniform:k=2"}};
    for (int i = 0; i < COUNT_OF(names); i++)
        for (int side = 0; side < 2; side++)
            if (strcmp(name, names[i][side]) == 0)
                return side ? INK_B : INK_A;
    return style_series(index);
}

static Style style_of(const Plot *plot, int series)
{
    bool faint = plot->series[series].reference && !plot->series[series].follows;
    int leader = plot_colour(plot, series);
    return faint ? INK_FAINT : style_named(plot->series[leader].name, leader);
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
        int row = (int)(point_at(frame, frame->x.low, frame->y.ticks[i]).y + 0.5) / DOTS_DOWN;
        if (i > 0 && row == pen.y)
            continue;
        pen.x = 0;
        pen.y = row;
        pen_cell(&pen, INK_FAINT, 1 - TICK_WIDTH, "%s", text_brief(frame->y.ticks[i]).text);
        pen_write(&pen, INK_FRAME, "┤");
    }
    pen = pen_lines(canvas, (Rect){area.x - TICK_WIDTH, area.y + area.height + 1,
                                   area.width + TICK_WIDTH + 1, 1});
    const char *name = plot->x_label ? plot->x_label : "";
    pen_cell(&pen, STYLE_BOLD, -int_max(TICK_WIDTH - 2, canvas_text_width(canvas, name)), "%s",
             name);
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

static void draw_series(const Frame *frame, const Plot *plot, int index)
{
    const Series *series = &plot->series[index];
    Style style = style_of(plot, index);
    for (int i = 0; i < series->count; i++) {
        const PlotPoint *at = &series->points[i];
        if (i > 0 && plot_is_joined(plot, series))
            dots_line(frame->canvas, frame->area, point_at(frame, at[-1].x, at[-1].y.mean),
                      point_at(frame, at->x, at->y.mean), series->reference ? DASHED : 1, style);
        dots_line(frame->canvas, frame->area, point_at(frame, at->x, at->y.low),
                  point_at(frame, at->x, at->y.high), 1, style);
    }
}

/* Where lines meet, their markers stand side by side. Only markers are bold here. */
static void draw_marker(const Frame *frame, const PlotPoint *at, uint32_t marker, Style style)
{
    static const int shifts[] = {0, 1, -1};
    Canvas *canvas = frame->canvas;
    int y = frame->area.y + (int)(point_at(frame, at->x, at->y.mean).y + 0.5) / DOTS_DOWN;
    for (int i = 0; i < COUNT_OF(shifts); i++) {
        int x = frame->area.x + column_at(frame, at->x) + shifts[i];
        if (rect_holds(frame->area, x, y) &&
            !(canvas->cells[y * canvas->width + x].style & STYLE_BOLD)) {
            canvas_put(canvas, x, y, marker, style | STYLE_BOLD);
            return;
        }
    }
}

static const PlotPoint *point_of(const Series *series, double x)
{
    for (int i = 0; i < series->count; i++)
        if (series->points[i].x == x)
            return &series->points[i];
    return NULL;
}

static double height_at(const Series *series, double x)
{
    return point_of(series, x) ? point_of(series, x)->y.mean : -INFINITY;
}

/* The lines from the highest at x to the lowest, which is how the legend lists them. */
static void order_series(const Plot *plot, double x, int *order)
{
    for (int i = 0; i < plot->series_count; i++) {
        int place = i;
        for (; place > 0 &&
               height_at(&plot->series[order[place - 1]], x) < height_at(&plot->series[i], x);
             place--)
            order[place] = order[place - 1];
        order[place] = i;
    }
}

static NumberText value_text(const Plot *plot, const Series *series, double x)
{
    const PlotPoint *point = point_of(series, x);
    if (!point)
        return plot->log_y ? (NumberText){"too small"} : (NumberText){""};
    return series->reference && !series->follows ? text_floor(point->y.mean)
                                                 : text_estimate(point->y);
}

/* How a line's value follows its name. */
typedef enum {
    VALUES_BELOW,
    VALUES_BESIDE,
    VALUES_NONE, /* and the names run on, as a paragraph */
} Values;

/* Returns the width of the widest line. */
static int write_legend(Pen *pen, const Plot *plot, double chosen_x, Values values)
{
    int order[PLOT_SERIES];
    order_series(plot, chosen_x, order);
    if (values != VALUES_NONE && plot->form == PLOT_CURVES)
        pen_print(pen, INK_FAINT, "at %s %s", text_brief(chosen_x).text, plot->x_label);
    else if (values != VALUES_NONE)
        pen_print(pen, INK_FAINT, "at %s=%s", plot->x_label, text_brief(chosen_x).text);
    int widest = pen->x;
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[order[i]];
        if (values != VALUES_NONE ||
            pen->x + 2 + canvas_text_width(pen->canvas, series->name) > pen->area.width)
            pen_newline(pen);
        pen_print(pen, style_of(plot, order[i]) | STYLE_BOLD, "%s %s",
                  glyph_utf8(marker_of(pen->canvas, plot, order[i])).text, series->name);
        widest = int_max(widest, pen->x);
        if (values == VALUES_NONE)
            pen->x += 2;
        else
            pen_print(pen, INK_PLAIN, "%s%s", values == VALUES_BELOW ? "\n  " : " ",
                      value_text(plot, series, chosen_x).text);
        widest = int_max(widest, pen->x);
    }
    return widest;
}

/* Beside the plot if it fits there, and else below. Cuts its room off the area. */
static void draw_legend(Canvas *canvas, Rect *area, const Plot *plot, double chosen_x)
{
    for (Values values = VALUES_BELOW; values <= VALUES_NONE; values++) {
        Pen pen = pen_lines(canvas, (Rect){.width = area->width});
        int width = write_legend(&pen, plot, chosen_x, values);
        if (values == VALUES_NONE) {
            pen = pen_lines(canvas, rect_cut_bottom(area, pen_height(&pen)));
        } else if (pen_height(&pen) <= area->height && width <= area->width - NARROWEST_PLOT) {
            /* The plot holds still while the chosen point moves. */
            for (int i = 0; plot->form != PLOT_CURVES && i < plot->series[0].count; i++) {
                pen = pen_lines(canvas, (Rect){.width = area->width});
                width =
                    int_max(width, write_legend(&pen, plot, plot->series[0].points[i].x, values));
            }
            if (plot->form == PLOT_CURVES)
                width = int_max(width, (int)strlen(plot->x_label) + GROWING_VALUE);
            pen = pen_lines(canvas, rect_cut_right(area, width));
            rect_cut_right(area, 2);
        } else {
            continue;
        }
        write_legend(&pen, plot, chosen_x, values);
        return;
    }
}

void draw_lines(Canvas *canvas, Rect area, const Plot *plot, double chosen_x)
{
    draw_legend(canvas, &area, plot, chosen_x);
    rect_cut_left(&area, TICK_WIDTH);
    rect_cut_bottom(&area, 2);
    if (area.width < 8 || area.height < 2)
        return;
    Frame frame = {canvas, area, plot_x_scale(plot), plot_y_scale(plot, area.height / 2)};
    /* Whole rows between the ticks keep them evenly apart, which is worth a little of the height.
     */
    int spare = (area.height - 1) % int_max(frame.y.tick_count - 1, 1);
    rect_cut_top(&area, spare <= area.height / 5 ? spare : 0);
    frame.area = area;
    draw_axes(&frame, plot, chosen_x);
    for (int i = plot->series_count - 1; i >= 0; i--)
        draw_series(&frame, plot, i);
    for (int i = 0; i < plot->series_count; i++)
        for (int point = 0; point < plot->series[i].count; point++)
            if (plot_is_marked(plot, &plot->series[i], point))
                draw_marker(&frame, &plot->series[i].points[point], marker_of(canvas, plot, i),
                            style_of(plot, i));
}
