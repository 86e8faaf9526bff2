#include "ui/widgets/shades.h"

#include <math.h>

#include "base/text.h"
#include "picture/plot.h"

enum {
    SHADES = 4, /* above 0 */
};

static uint32_t shade_code(const Canvas *canvas, int shade)
{
    return canvas->ascii ? (uint32_t) ".:+%#"[shade] : (uint32_t)L"·░▒▓█"[shade];
}

static Style shade_style(const Bins *bins, int shade)
{
    return shade == 0 ? INK_FRAME : bins->ink;
}

/* The load that each shade spans. The darkest has no upper end. */
static double shade_step(const Bins *bins)
{
    if (bins->whole)
        return fmax(1, floor(bins->scale / SHADES));
    double unit = style_unit(bins->style);
    return scale_step(fmax(bins->scale, 1e-300) / unit, SHADES + 1) * unit;
}

static void write_legend(Pen *pen, const Bins *bins, double step)
{
    bool exact = bins->whole && step == 1;
    for (int shade = 0; shade <= SHADES; shade++) {
        NumberText bound = text_amount(step * (shade - (shade == SHADES && !exact)), bins->style);
        const char *before = exact || shade == 0 ? "" : shade == SHADES ? ">" : "≤";
        Rect swatch = pen_take(pen, 1);
        if (!pen_try(pen, INK_FAINT, " %s%s%s ", before, bound.text,
                     exact && shade == SHADES ? "+" : ""))
            return;
        canvas_fill(pen->canvas, swatch, shade_code(pen->canvas, shade), shade_style(bins, shade));
    }
}

static BinsFrame fit_grid(Rect area, int count)
{
    BinsFrame frame = {.plot = area, .pitch = 1, .width = 1, .columns = int_max(area.width, 1)};
    int cells = int_max(area.width * area.height, 1);
    frame.per_cell = (count + cells - 1) / cells;
    /* Cells two columns wide are square. */
    if (area.width / 2 * area.height >= count) {
        frame.pitch = frame.width = 2;
        frame.columns = area.width / 2;
    }
    return frame;
}

BinsFrame shades_draw(Canvas *canvas, Rect area, const Bins *bins)
{
    double step = shade_step(bins);
    Pen pen = pen_lines(canvas, rect_cut_bottom(&area, area.height > 1));
    write_legend(&pen, bins, step);
    if (fit_grid(area, bins->count).per_cell > 1)
        pen = pen_lines(canvas, rect_cut_bottom(&area, area.height > 1));
    BinsFrame frame = fit_grid(area, bins->count);
    if (frame.per_cell > 1)
        pen_try(&pen, INK_FAINT, "a cell: the fullest of %s",
                text_counted(frame.per_cell, bins->names ? "machine" : "bin").text);
    else
        pen_try(&pen, INK_FAINT, " one cell each");
    for (int first = 0; first < bins->count; first += frame.per_cell) {
        double load = 0;
        for (int i = first; i < int_min(first + frame.per_cell, bins->count); i++)
            load = bins->loads[i] > load ? bins->loads[i] : load;
        int shade = (int)fmin(ceil(load / step * (1 - 1e-9)), SHADES);
        canvas_fill(canvas, bins_place(&frame, bins, bins->first + first),
                    shade_code(canvas, shade), shade_style(bins, shade));
    }
    for (int i = 0; i < bins->lit_count; i++)
        canvas_restyle(canvas, bins_place(&frame, bins, bins->lit[i]), STYLE_SELECTED);
    return frame;
}
