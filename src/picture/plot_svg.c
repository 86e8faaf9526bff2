/* A Plot as SVG. */
#include <math.h>

#include "base/text.h"
#include "format/svg.h"
#include "picture/plot.h"

enum {
    WIDTH = 960,
    HEIGHT = 540,
    TOP = 64,
    BELOW = 70,
    LEFT = 84,
    LETTER = 15,
    LETTER_WIDTH = 9,
    ROW = 30,
    TICKS = 6,
};

typedef struct {
    FILE *stream;
    double left;
    double right;
    double bottom;
    Scale x;
    Scale y;
} Frame;

static void label(const Frame *frame, double x, double y, Anchor anchor, const char *text)
{
    svg_text(frame->stream, x, y, (Lettering){SVG_INK, LETTER, anchor}, text ? text : "");
}

static double across(const Frame *frame, const Scale *scale, double value)
{
    return frame->left + scale_fraction(scale, value) * (frame->right - frame->left);
}

static double up(const Frame *frame, double value)
{
    return frame->bottom - scale_fraction(&frame->y, value) * (frame->bottom - TOP);
}

static double names_width(const Plot *plot)
{
    double width = 0;
    for (int i = 0; i < plot->series_count; i++)
        if (!plot->bars || !plot->series[i].reference)
            width = fmax(width, LETTER_WIDTH * text_width(plot->series[i].name));
    return fmin(width, WIDTH / 3.0);
}

static void draw_bottom_axis(const Frame *frame, const Scale *scale, const char *title)
{
    double free_from = 0;
    for (int i = 0; i < scale->tick_count; i++) {
        double x = across(frame, scale, scale->ticks[i]);
        NumberText tick = text_brief(scale->ticks[i]);
        double half = LETTER_WIDTH * (text_width(tick.text) + 1) / 2.0;
        svg_line(frame->stream, x, TOP, x, frame->bottom, (Stroke){SVG_GRID, 1, false});
        if (x - half >= free_from) {
            label(frame, x, frame->bottom + 18, ANCHOR_MIDDLE, tick.text);
            free_from = x + half;
        }
    }
    label(frame, (frame->left + frame->right) / 2, frame->bottom + 46, ANCHOR_MIDDLE, title);
}

static void draw_curve(const Frame *frame, const Plot *plot, int index, Stroke stroke)
{
    const Series *series = &plot->series[index];
    for (int i = 0; i < series->count; i++) {
        const PlotPoint *point = &series->points[i];
        double x = across(frame, &frame->x, point->x);
        if (i > 0 && plot_is_joined(plot, series))
            svg_line(frame->stream, across(frame, &frame->x, point[-1].x),
                     up(frame, point[-1].y.mean), x, up(frame, point->y.mean), stroke);
        if (point->y.high > point->y.low)
            svg_line(frame->stream, x, up(frame, point->y.low), x, up(frame, point->y.high),
                     (Stroke){stroke.colour, 1.5, false});
        if (plot_is_marked(plot, series, i))
            svg_marker(frame->stream, x, up(frame, point->y.mean), index);
    }
}

static void draw_lines(const Plot *plot, FILE *stream)
{
    Frame frame = {stream,
                   LEFT,
                   WIDTH - names_width(plot) - 80,
                   HEIGHT - BELOW,
                   plot_x_scale(plot),
                   plot_y_scale(plot, TICKS)};
    svg_begin(stream, WIDTH, HEIGHT, plot->title ? plot->title : "");
    draw_bottom_axis(&frame, &frame.x, plot->x_label);
    for (int i = 0; i < frame.y.tick_count; i++) {
        double y = up(&frame, frame.y.ticks[i]);
        svg_line(stream, LEFT, y, frame.right, y, (Stroke){i ? SVG_GRID : SVG_INK, 1, false});
        label(&frame, LEFT - 10, y, ANCHOR_END, text_brief(frame.y.ticks[i]).text);
    }
    label(&frame, 22, (TOP + frame.bottom) / 2, ANCHOR_UPRIGHT, plot->y_label);
    for (int i = 0; i < plot->series_count; i++) {
        const Series *series = &plot->series[i];
        Stroke stroke = {svg_colour(plot_colour(plot, i)), 2, series->reference};
        double y = TOP + 8 + i * fmin(ROW, (double)(HEIGHT - TOP - 20) / plot->series_count);
        draw_curve(&frame, plot, i, stroke);
        if (plot_is_joined(plot, series))
            svg_line(stream, frame.right + 24, y, frame.right + 56, y, stroke);
        if (!series->reference)
            svg_marker(stream, frame.right + 40, y, i);
        label(&frame, frame.right + 64, y, ANCHOR_START, series->name);
    }
}

static void draw_bar(const Frame *frame, const Series *series, double y)
{
    const PlotPoint *point = series->points;
    double high = across(frame, &frame->y, point->y.high);
    label(frame, frame->left - 10, y, ANCHOR_END, series->name);
    svg_box(frame->stream, frame->left, y - 10,
            across(frame, &frame->y, point->y.mean) - frame->left, 20, svg_colour(5));
    if (point->bound > 0)
        svg_box(frame->stream, frame->left, y - 10,
                across(frame, &frame->y, point->bound) - frame->left, 20, svg_colour(0));
    svg_line(frame->stream, across(frame, &frame->y, point->y.low), y, high, y,
             (Stroke){SVG_INK, 3, false});
    label(frame, high + 8, y, ANCHOR_START, text_estimate(point->y).text);
}

static void draw_bars(const Plot *plot, FILE *stream)
{
    int bars = 0;
    bool bounded = false;
    for (const Series *bar = plot->series; bar < plot->series + plot->series_count; bar++) {
        bars += !bar->reference && bar->count > 0;
        bounded = bounded || (bar->count > 0 && bar->points->bound > 0);
    }
    Frame frame = {stream, names_width(plot) + 30, WIDTH - 130, TOP + ROW * bars,
                   .y = plot_y_scale(plot, TICKS)};
    double key = frame.bottom + BELOW + 6;
    svg_begin(stream, WIDTH, key + ROW * (plot->series_count - bars + 1.0),
              plot->title ? plot->title : "");
    draw_bottom_axis(&frame, &frame.y, plot->y_label);
    svg_text(stream, frame.left, key, (Lettering){SVG_FAINT, LETTER, ANCHOR_START},
             bounded ? "Dark: up to the lower bound. Black line: the 95% interval."
                     : "Black line: the 95% interval.");
    for (int i = 0, row = 0; i < plot->series_count; i++)
        if (!plot->series[i].reference && plot->series[i].count > 0)
            draw_bar(&frame, &plot->series[i], TOP + ROW * (row++ + 0.5));
    for (int i = 0, row = 0; i < plot->series_count; i++) {
        if (!plot->series[i].reference || plot->series[i].count == 0)
            continue;
        Stroke stroke = {svg_colour(1 + row++), 2, true};
        double x = across(&frame, &frame.y, plot->series[i].points->y.mean);
        double y = key + ROW * row;
        svg_line(stream, x, TOP - 6, x, frame.bottom, stroke);
        svg_line(stream, frame.left, y, frame.left + 32, y, stroke);
        label(&frame, frame.left + 40, y, ANCHOR_START, plot->series[i].name);
    }
}

bool plot_write_svg(const Plot *plot, FILE *stream, Error *error)
{
    if (!plot_ok(plot, error))
        return false;
    (plot->bars ? draw_bars : draw_lines)(plot, stream);
    svg_end(stream);
    return true;
}
