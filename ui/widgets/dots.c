#include "ui/widgets/dots.h"

#include <math.h>

#include "ui/terminal/glyph.h"

enum {
    LONGEST_LINE = 8192,
};

static bool is_inside(Rect area, Point point)
{
    return point.x > -0.5 && point.x < DOTS_ACROSS * area.width - 0.5 && point.y > -0.5 &&
           point.y < DOTS_DOWN * area.height - 0.5;
}

void dots_set(Canvas *canvas, Rect area, Point point, Style style)
{
    static const unsigned bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    if (!is_inside(area, point))
        return;
    int across = (int)(point.x + 0.5);
    int down = (int)(point.y + 0.5);
    int x = area.x + across / DOTS_ACROSS;
    int y = area.y + down / DOTS_DOWN;
    if (!rect_holds((Rect){0, 0, canvas->width, canvas->height}, x, y))
        return;
    uint32_t old = canvas->cells[y * canvas->width + x].code;
    uint32_t code = (old & ~0xFFU) == GLYPH_BRAILLE ? old : GLYPH_BRAILLE;
    canvas_put(canvas, x, y, code | bits[down % DOTS_DOWN][across % DOTS_ACROSS], style);
}

void dots_line(Canvas *canvas, Rect area, Point from, Point to, int spacing, Style style)
{
    double length = fmax(fabs(to.x - from.x), fabs(to.y - from.y));
    int steps = (int)ceil(fmin(length, LONGEST_LINE));
    for (int step = 0; step <= steps; step += spacing) {
        double way = steps ? (double)step / steps : 0;
        Point point = {from.x + way * (to.x - from.x), from.y + way * (to.y - from.y)};
        dots_set(canvas, area, point, style);
    }
}

void dots_mark(Canvas *canvas, Rect area, Point point, uint32_t code, Style style)
{
    if (is_inside(area, point))
        canvas_put(canvas, area.x + (int)(point.x + 0.5) / DOTS_ACROSS,
                   area.y + (int)(point.y + 0.5) / DOTS_DOWN, code, style);
}
