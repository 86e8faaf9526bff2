/* Histograms of the makespans seen so far, with their means. */
#include <math.h>

#include "base/text.h"
#include "picture/plot.h"
#include "ui/screens/explore/panels.h"

enum {
    MOST_BINS = 128,
    MEAN_WIDTH = 18,
};

typedef struct {
    double low;
    double step;
    int count;
    int columns; /* for each */
    bool whole;  /* a bin for each whole number */
} Bins;

static Bins choose_bins(const SpreadView *view, int width)
{
    double high = 0;
    double low = INFINITY;
    bool whole = true;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < view->count; i++) {
            double value = view->values[side][i];
            high = value > high ? value : high;
            low = value < low ? value : low;
            whole = whole && value == floor(value);
        }
    }
    int most = int_clamp(width, 1, MOST_BINS);
    if (whole && high - low < most / 2.0) {
        int count = (int)(high - low) + 1;
        return (Bins){low, 1, count, int_min(width / count, 6), true};
    }
    /* Round edges make round labels. */
    int wanted = int_clamp((int)(4 * sqrt(view->count)), int_min(most, 16), most);
    double step = scale_step(high > low ? high - low : fmax(high, 1), int_max(wanted - 2, 1));
    low = floor(low / step) * step;
    int count = int_clamp((int)fmin((high - low) / step, most) + 1, 1, most);
    return (Bins){low, step, count, int_clamp(width / count, 1, 6), false};
}

static int bin_of(const Bins *bins, double value)
{
    return (int)fmax(0, fmin((value - bins->low) / bins->step, bins->count - 1));
}

static void draw_side(Canvas *canvas, Rect area, const SpreadView *view, const Bins *bins, int side)
{
    int counts[MOST_BINS] = {0};
    int most = 1;
    for (int i = 0; i < view->count; i++)
        most = int_max(most, ++counts[bin_of(bins, view->values[side][i])]);
    int current = view->current[side] < 0 ? -1 : bin_of(bins, view->current[side]);
    for (int bin = 0; bin < bins->count; bin++) {
        Rect column = rect_cut_left(&area, bins->columns);
        column.width -= bins->whole && column.width > 1;
        /* Short of the top, so that the two sides do not touch. */
        double room = 1 - 0.125 / area.height;
        draw_column(canvas, column, room * counts[bin] / most, side_ink(side) + (bin != current));
    }
}

static void draw_axis(Canvas *canvas, Rect line, const Bins *bins)
{
    Pen pen = pen_lines(canvas, line);
    int ticks = bins->whole ? bins->count : bins->count + 1;
    for (int tick = 0; tick < ticks; tick++) {
        NumberText label = text_brief(bins->low + tick * bins->step);
        int width = canvas_text_width(canvas, label.text);
        int x = tick * bins->columns + (bins->whole ? (bins->columns - 1 - width) / 2 : 0);
        int stride = bins->whole ? 1 : bins->columns > 3 ? 2 : bins->columns > 1 ? 5 : 10;
        if (x < pen.x || x + width > line.width ||
            fmod(round(bins->low / bins->step) + tick, stride) != 0)
            continue;
        pen.x = x;
        pen_write(&pen, INK_PLAIN, label.text);
        pen.x++;
    }
}

void spread_draw(Canvas *canvas, Rect box, const SpreadView *view)
{
    Rect inside = rect_inset(box, 2, 1);
    int height = inside.height / 2;
    rect_cut_top(&inside, inside.height % 2);
    Bins bins = choose_bins(view, inside.width - MEAN_WIDTH - 3);
    for (int side = 0; side < 2 && view->count > 0; side++) {
        Rect rows = rect_cut_top(&inside, height);
        Pen pen = pen_lines(canvas, (Rect){rows.x, rows.y + height - 1, rows.width, height > 0});
        pen_print(&pen, side_ink(side) | STYLE_BOLD, "%c ", 'A' + side);
        if (view->count > 1)
            pen_write(&pen, INK_FAINT, "mean ");
        pen_write(&pen, STYLE_BOLD,
                  text_estimate(estimate_mean(view->values[side], view->count)).text);
        rect_cut_left(&rows, MEAN_WIDTH + 3);
        draw_side(canvas, rows, view, &bins, side);
        if (side == 1)
            draw_axis(canvas, (Rect){rows.x, box.y + box.height - 1, rows.width + 1, 1}, &bins);
    }
}
