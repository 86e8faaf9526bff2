#include "ui/widgets/law_plot.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "ui/widgets/shapes.h"

enum {
    MOST_COLUMNS = 512,
    SCALE_WIDTH = 6,
    TOWERING = 5, /* times the next tallest column */
};

/* How much of the sizes above 0 an unbounded law shows. */
#define SHOWN_SHARE 0.99

static double largest_shown(const Law *law, const double *cuts, int cut_count)
{
    double largest = law->highest;
    if (!isfinite(largest))
        largest = law_quantile(law, fmin(1 - (1 - SHOWN_SHARE) * law->positive, 1 - 1e-12));
    /* A cut a little further out is worth the room. */
    double reach = 2 * largest;
    for (int i = 0; i < cut_count; i++)
        largest = cuts[i] <= reach ? fmax(largest, cuts[i]) : largest;
    return largest > 0 && isfinite(largest) ? largest : 1;
}

/* How far apart the sizes of a count such as poisson's are; 0 for any other law. */
static double spacing_of(const Law *law)
{
    if (!law->curve)
        return 0;
    double median = law_quantile(law, 0.5);
    double above = law_survival(law, median + law->scale / 4);
    return above > 0 && above == law_survival(law, median + law->scale / 2) ? law->scale : 0;
}

/* The chance of each column, whose sizes run from x to x + 1 steps; returns the step. Nothing may
 * dip that is only cut unevenly: so every column holds as many of a count's sizes, and where a
 * density begins or ends inside a column, that column takes a whole step next to the end. */
static double measure_columns(const Law *law, double largest, int width, double *chances)
{
    double step = largest / width * (1 + 1e-9);
    double spacing = spacing_of(law);
    if (spacing > 0 && step > spacing)
        step = spacing * ceil(step / spacing);
    double lowest = law->curve ? law_quantile(law, 1e-12) : 0;
    bool smooth = law->curve && spacing == 0 && law_survival(law, lowest + step) > 0;
    double early = spacing * 1e-6; /* so that rounding puts no size in the column before */
    for (int x = 0; x < width; x++) {
        double from = x * step - early;
        if (smooth && from + step > lowest && from < law->highest)
            from = fmin(fmax(from, lowest), law->highest - step);
        chances[x] = law_survival(law, from) - law_survival(law, from + step);
    }
    return step;
}

static void draw_axis(Canvas *canvas, Rect area, const Law *law, double step)
{
    Rect line = rect_cut_top(&area, 1);
    canvas_fill(canvas, line, L'─', INK_FRAME);
    int mean = (int)fmin(law->mean / step, line.width - 1);
    canvas_put(canvas, line.x + mean, line.y, L'▲', INK_PLAIN);

    NumberText last = text_brief(step * area.width);
    int last_width = canvas_text_width(canvas, last.text);
    Pen pen = pen_lines(canvas, area);
    pen_write(&pen, INK_FAINT, "0");
    pen.x = int_clamp(mean - 2, 2, area.width - last_width - 5);
    pen_write(&pen, INK_PLAIN, "mean");
    pen.x = area.width - last_width;
    pen_write(&pen, INK_FAINT, last.text);
}

LawAxis draw_law(Canvas *canvas, Rect area, const Law *law, const double *cuts, int cut_count,
                 const Style *inks)
{
    Rect scale = rect_cut_left(&area, SCALE_WIDTH);
    area.width = int_min(area.width, MOST_COLUMNS);
    if (area.width < 16 || area.height < 3)
        return (LawAxis){0};
    double chances[MOST_COLUMNS];
    double step = measure_columns(law, largest_shown(law, cuts, cut_count), area.width, chances);
    draw_axis(canvas, rect_cut_bottom(&area, 2), law, step);

    double most = 0;
    for (int x = 1; x < area.width; x++)
        most = fmax(most, chances[x]);
    /* A job that is usually absent would otherwise flatten all its other sizes. */
    if (law->outcome_count > 2 && most > 0 && chances[0] > TOWERING * most && area.height > 2) {
        Rect top = rect_cut_top(&area, 1);
        Pen pen = pen_lines(canvas, top);
        pen_print(&pen, INK_PLAIN, "↑ goes on to %.0f%%", 100 * chances[0]);
    } else {
        most = fmax(most, chances[0]);
    }
    Pen pen = pen_lines(canvas, (Rect){scale.x, area.y, scale.width, 1});
    pen_cell(&pen, INK_FAINT, 1 - SCALE_WIDTH, "%.*f%%", most < 0.0995, 100 * most);
    for (int x = 0, passed = 0; x < area.width; x++) {
        Rect column = {area.x + x, area.y, 1, area.height};
        for (; passed < cut_count && cuts[passed] < (x + 1) * step; passed++)
            canvas_fill(canvas, column, L'┊', INK_PLAIN);
        draw_column(canvas, column, chances[x] > 1e-12 ? chances[x] / most : 0,
                    inks ? inks[passed] : INK_SERIES);
    }
    return (LawAxis){area.x, step};
}

/* Left out if it does not fit. */
static void write_fact(Pen *pen, const char *words, const char *value)
{
    if (pen->wrap ||
        pen->x + canvas_text_width(pen->canvas, words) + (int)strlen(value) <= pen->area.width) {
        pen_write(pen, INK_FAINT, words);
        pen_write(pen, STYLE_BOLD, value);
    }
}

void write_law_facts(Pen *pen, const Law *law)
{
    write_fact(pen, "mean ", text_brief(law->mean).text);
    write_fact(pen, " · standard deviation ",
               isfinite(law->variance) ? text_brief(sqrt(law->variance)).text : "infinite");
    if (law->zero > 0)
        write_fact(pen, " · above 0 with chance ", text_brief(law->positive).text);
}
