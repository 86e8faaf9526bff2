/* Histograms of the makespans seen so far, both on the same scales. */
#include <math.h>
#include <string.h>

#include "base/text.h"
#include "picture/plot.h"
#include "ui/screens/explore/panels.h"

enum {
    MOST_BINS = 128,
    WIDEST_BIN = 16,
    AXIS = 5,
    LABELLED_FROM = 5, /* columns a bin */
};

typedef struct {
    double low;
    double step;
    int count;
    int columns; /* for each */
    bool whole;  /* a bin for each whole number */
    int days[2][MOST_BINS];
    int most; /* days in a bin */
    NumberStyle style;
} Histogram;

static void choose_bins(Histogram *histogram, const Feed *feed, NumberStyle style, int width)
{
    double high = feed->highest;
    double low = high;
    bool whole = true;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < feed->known; i++) {
            double value = feed->makespans[side][i];
            low = value < low ? value : low;
            whole = whole && value == floor(value);
        }
    }
    int most = int_clamp(width, 1, MOST_BINS);
    *histogram = (Histogram){
        .low = low, .step = 1, .whole = whole && high - low < most / 2.0, .style = style};
    if (!histogram->whole) {
        /* Round edges make round labels. */
        int wanted = int_clamp((int)(3 * sqrt(feed->known)), int_min(most, 16), most);
        double span = high > low ? high - low : fmax(high, 1);
        histogram->step =
            scale_step(span / style_unit(style), int_max(wanted - 2, 1)) * style_unit(style);
        histogram->low = floor(low / histogram->step) * histogram->step;
    }
    histogram->count = (int)fmin((high - histogram->low) / histogram->step, most - 1) + 1;
    histogram->columns = int_clamp(width / histogram->count, 1, WIDEST_BIN);
}

static int bin_of(const Histogram *histogram, double value)
{
    return (int)fmax(0, fmin((value - histogram->low) / histogram->step, histogram->count - 1));
}

static void count_days(Histogram *histogram, const Feed *feed)
{
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < feed->known; i++)
            histogram->most =
                int_max(histogram->most,
                        ++histogram->days[side][bin_of(histogram, feed->makespans[side][i])]);
}

static NumberText percent(int days, int all)
{
    NumberText text = {"<1%"};
    if (200 * (int64_t)days >= all)
        snprintf(text.text, sizeof text.text, "%.0f%%", 100.0 * days / all);
    return text;
}

/* Wide bars carry their shares; otherwise the scale has the highest. */
static void draw_bars(const Frame *frame, Rect plot, const Histogram *histogram, int side)
{
    const Feed *feed = frame->feed;
    Canvas *canvas = frame->canvas;
    bool labelled = histogram->columns >= LABELLED_FROM && plot.height > 2;
    int today = bin_of(histogram, feed->moment.scene->sides[side].solution.makespan);
    Pen pen = pen_lines(canvas, (Rect){plot.x - AXIS, plot.y, AXIS, plot.height});
    if (!labelled)
        pen_try(&pen, INK_FAINT, "%s", percent(histogram->most, feed->known).text);
    rect_cut_top(&plot, labelled);
    for (int bin = 0; bin < histogram->count; bin++) {
        Rect column = rect_cut_left(&plot, histogram->columns);
        int days = histogram->days[side][bin];
        double fraction = (double)days / histogram->most;
        column.width -= histogram->columns > 2;
        draw_column(canvas, column, fraction, side_ink(side));
        int bottom = column.y + column.height;
        canvas_fill(canvas, (Rect){column.x, bottom, column.width, 1}, L'▔', INK_FRAME);
        if (bin == today && feed->moment.step == STEP_DONE && !feed->moment.sizes_key)
            canvas_put(canvas, column.x + column.width / 2, bottom, L'▲', LIT_STYLE);
        NumberText share = percent(days, feed->known);
        pen = pen_lines(canvas, (Rect){column.x, bottom - 1 - (int)ceil(fraction * column.height),
                                       column.width, 1});
        pen.x = (column.width - text_width(share.text) + 1) / 2;
        if (labelled && days > 0)
            pen_write(&pen, INK_PLAIN, share.text);
    }
}

static void draw_axis(Canvas *canvas, Rect line, const Histogram *histogram)
{
    Pen pen = pen_lines(canvas, line);
    int ticks = histogram->count + !histogram->whole;
    int widest =
        text_width(text_amount(histogram->low + ticks * histogram->step, histogram->style).text) +
        (histogram->whole ? 1 : 3);
    double stride = fmax(1, scale_step(widest, histogram->columns));
    NumberText last = {""};
    for (int tick = 0; tick < ticks; tick++) {
        NumberText label = text_amount(histogram->low + tick * histogram->step, histogram->style);
        int width = canvas_text_width(canvas, label.text);
        int x =
            tick * histogram->columns + (histogram->whole ? (histogram->columns - width) / 2 : 0);
        if (x < pen.x || x + width > line.width || strcmp(label.text, last.text) == 0 ||
            fmod(round(histogram->low / histogram->step) + tick, stride) != 0)
            continue;
        pen.x = x;
        pen_write(&pen, INK_PLAIN, label.text);
        pen.x++;
        last = label;
    }
}

static void draw_side(const Frame *frame, Rect box, const Histogram *histogram, int side)
{
    const Feed *feed = frame->feed;
    Rect plot = draw_side_box(frame, box, side,
                              frame->place->replaying ? " on all periods" : " on all days");
    Pen pen = box_bottom(frame->canvas, box);
    if (feed->known > 1) {
        pen_write(&pen, INK_PLAIN, " average ");
        pen_try(&pen, STYLE_BOLD, "%s ",
                text_styled(tally_estimate(&feed->tallies[side]), histogram->style).text);
    }
    rect_cut_left(&plot, AXIS);
    if (feed->known == 0 || plot.height < 3)
        return;
    draw_axis(frame->canvas, rect_cut_bottom(&plot, 1), histogram);
    rect_cut_bottom(&plot, 1);
    draw_bars(frame, plot, histogram, side);
}

void spread_draw(const Frame *frame, Rect area)
{
    const Feed *feed = frame->feed;
    Histogram histogram;
    Pen legend = legend_below(frame, area);
    choose_bins(&histogram, feed, frame->style, area.width - 3 - AXIS);
    count_days(&histogram, feed);
    int height = area.height / 2;
    for (int side = 0; side < 2; side++)
        draw_side(frame, rect_cut_top(&area, height), &histogram, side);
    legend_note(&legend,
                legend.area.width > 70 ? "How often the fullest machine had each load, over %s"
                                       : "the fullest load on %s",
                text_counted(feed->known, frame->place->replaying ? "period" : "day").text);
    legend_add(&legend, LIT_STYLE, MARK_HERE, "this one");
}
