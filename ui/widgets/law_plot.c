#include "ui/widgets/law_plot.h"

#include <math.h>

#include "base/text.h"
#include "ui/widgets/shapes.h"

enum {
    MOST_COLUMNS = 512,
    SCALE_WIDTH = 6,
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

static void draw_axis(Canvas *canvas, Rect area, const Law *law, double step)
{
    Rect line = rect_cut_top(&area, 1);
    canvas_fill(canvas, line, L'─', INK_FRAME);
    int mean = (int)lround(fmin(law->mean / step, line.width - 1));
    canvas_put(canvas, line.x + mean, line.y, L'▲', INK_PLAIN);

    NumberText last = text_brief(step * (area.width - 1));
    int last_width = canvas_text_width(canvas, last.text);
    Pen pen = pen_lines(canvas, area);
    pen_write(&pen, INK_FAINT, "0");
    pen.x = int_clamp(mean - 2, 2, area.width - last_width - 5);
    pen_write(&pen, INK_PLAIN, "mean");
    pen.x = area.width - last_width;
    pen_write(&pen, INK_FAINT, last.text);
}

void draw_law(Canvas *canvas, Rect area, const Law *law, const double *cuts, int cut_count,
              const Style *inks)
{
    Rect scale = rect_cut_left(&area, SCALE_WIDTH);
    area.width = int_min(area.width, MOST_COLUMNS);
    if (area.width < 16 || area.height < 3)
        return;
    double step = largest_shown(law, cuts, cut_count) / (area.width - 1);
    draw_axis(canvas, rect_cut_bottom(&area, 2), law, step);

    double chances[MOST_COLUMNS];
    double most = 0;
    for (int x = 0; x < area.width; x++) {
        chances[x] =
            (x ? law_survival(law, (x - 0.5) * step) : 1) - law_survival(law, (x + 0.5) * step);
        most = fmax(most, chances[x]);
    }
    Pen pen = pen_lines(canvas, scale);
    pen_cell(&pen, INK_FAINT, 1 - SCALE_WIDTH, "%.*f%%", most < 0.1, 100 * most);
    for (int x = 0, passed = 0; x < area.width; x++) {
        Rect column = {area.x + x, area.y, 1, area.height};
        for (; passed < cut_count && cuts[passed] < (x + 0.5) * step; passed++)
            canvas_fill(canvas, column, L'┊', INK_PLAIN);
        draw_column(canvas, column, chances[x] > 1e-12 ? chances[x] / most : 0,
                    inks ? inks[passed] : INK_SERIES);
    }
}

void write_law_facts(Pen *pen, const Law *law)
{
    pen_write(pen, INK_FAINT, "mean ");
    pen_write(pen, STYLE_BOLD, text_brief(law->mean).text);
    pen_write(pen, INK_FAINT, " · standard deviation ");
    pen_write(pen, STYLE_BOLD,
              isfinite(law->variance) ? text_brief(sqrt(law->variance)).text : "infinite");
    if (law->zero > 0) {
        pen_write(pen, INK_FAINT, " · above 0 with chance ");
        pen_write(pen, STYLE_BOLD, text_brief(law->positive).text);
    }
}
