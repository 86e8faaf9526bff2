#include <math.h>

#include "base/text.h"
#include "format/svg.h"
#include "picture/plot.h"
#include "picture/scene_svg.h"

enum {
    WIDTH = 1080,
    HEIGHT = 480,
    TOP = 104,
    BOTTOM = 410,
    MARGIN = 60,
    LETTER = 7,     /* the width of one in a label */
    THINNEST = 3,   /* a block that is told from the next */
    TICK_ROOM = 28, /* between the lines of the scale */
};

static void write_scale(FILE *stream, Spot from, Spot to, double scale, bool whole)
{
    double step = scale_step(scale, (int)((to.y - from.y) / TICK_ROOM) + 1);
    step = whole ? fmax(step, 1) : step;
    for (int tick = 0; tick * step <= scale * (1 + 1e-9); tick++) {
        double y = to.y - tick * step / scale * (to.y - from.y);
        svg_line(stream, from.x, y, to.x, y, (Stroke){SVG_GRID, 1, false});
        svg_text(stream, from.x - 6, y, (Lettering){SVG_FAINT, 12, ANCHOR_END},
                 text_brief(tick * step).text);
    }
}

/* `foot` is the bin's lower left corner, and `unit` the height of a load of 1. */
static void write_bin(FILE *stream, const SideView *view, int machine, Spot foot, double width,
                      double unit, const char *colour)
{
    const Placement *placement = &view->placement;
    if (placement->loads[machine] == 0)
        return;
    double height = unit * placement->loads[machine];
    double y = foot.y;
    double cut = y;
    svg_box(stream, foot.x, y - height, width, height, colour);
    for (int i = placement->machine_first[machine];
         width >= THINNEST && i + 1 < placement->machine_first[machine + 1]; i++) {
        const Piece *piece = &placement->pieces[i];
        y -= unit * piece->part * view->sample->sizes[piece->entry] /
             view->instance->speeds[machine];
        if (cut - y < THINNEST)
            continue;
        cut = y;
        svg_line(stream, foot.x, y, foot.x + width, y, (Stroke){SVG_PAPER, 1.5, false});
    }
}

/* Where a bin would be thinner than a point, it stands for the fullest of its neighbours. */
static int fullest_of(const SideView *view, int first, int count)
{
    int fullest = first;
    for (int i = first; i < first + count && i < view->instance->machines.count; i++)
        fullest = view->placement.loads[i] > view->placement.loads[fullest] ? i : fullest;
    return fullest;
}

void bins_write_svg(FILE *stream, const SideView *view, Spot from, Spot to, double scale,
                    const char *colour)
{
    const Roster *machines = &view->instance->machines;
    double pitch = (to.x - from.x) / machines->count;
    int together = (int)ceil(1 / pitch);
    Labelling labelling = roster_labelling(machines, (int)(pitch / LETTER) - 1);
    int stride = (int)fmax(1, scale_step((labelling.width + 1) * LETTER / pitch, 1));
    scale = fmax(fmax(scale, view->placement.makespan), 1e-300);
    write_scale(stream, from, to, scale,
                view->placement.makespan == floor(view->placement.makespan));
    for (int first = 0; first < machines->count; first += together) {
        int machine = fullest_of(view, first, together);
        write_bin(stream, view, machine, (Spot){from.x + (first + 0.1) * pitch, to.y},
                  together > 1 ? together * pitch : 0.8 * pitch, (to.y - from.y) / scale,
                  view->dense && view->dense[machine] ? SVG_DENSE : colour);
    }
    for (int machine = 0; machine < machines->count; machine += stride)
        svg_text(stream, from.x + (machine + 0.5) * pitch, to.y + 12,
                 (Lettering){SVG_FAINT, 11, ANCHOR_MIDDLE}, roster_label(&labelling, machine).text);
}

void loads_write_svg(FILE *stream, const SideView views[2], const char *const captions[2],
                     double omniscient, const char *title)
{
    double scale = fmax(fmax(omniscient, 1e-300),
                        fmax(views[0].placement.makespan, views[1].placement.makespan));
    double level = BOTTOM - omniscient / scale * (BOTTOM - TOP);
    svg_begin(stream, WIDTH, HEIGHT, title);
    for (int side = 0; side < 2; side++) {
        Spot from = {MARGIN + side * WIDTH / 2.0, TOP};
        Spot to = {from.x + WIDTH / 2.0 - 1.5 * MARGIN, BOTTOM};
        SideView view = views[side];
        view.dense = NULL;
        svg_text(stream, from.x, TOP - 28, (Lettering){SVG_INK, 15, ANCHOR_START}, captions[side]);
        bins_write_svg(stream, &view, from, to, scale, svg_colour(2 * side));
        svg_line(stream, from.x, level, to.x, level, (Stroke){SVG_INK, 1, true});
    }
    svg_text(stream, WIDTH / 2.0, HEIGHT - 24, (Lettering){SVG_FAINT, 14, ANCHOR_MIDDLE},
             "A column is a machine, and a block a job. Dashed: the fullest load if any job could "
             "go anywhere.");
    svg_end(stream);
}
