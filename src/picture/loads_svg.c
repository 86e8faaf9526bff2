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
    SLOT_HEIGHT = 16,
    MOST_SLOTS = 10, /* that are listed */
};

static Labelling job_labels(const SideView *view, double pitch)
{
    return roster_labelling(&view->instance->jobs, (int)(pitch / LETTER) - 1);
}

double slots_svg_height(const SideView *view, double width)
{
    double pitch = width / view->instance->machines.count;
    bool fit = view->holdings && view->holdings->most <= MOST_SLOTS &&
               (job_labels(view, pitch).width + 1) * LETTER <= pitch;
    return fit ? view->holdings->most * SLOT_HEIGHT : 0;
}

/* A free slot is an empty box. */
static void write_slots(FILE *stream, const SideView *view, Spot from, double pitch)
{
    Labelling labels = job_labels(view, pitch);
    svg_text(stream, from.x - 6, from.y + SLOT_HEIGHT / 2.0, (Lettering){SVG_FAINT, 12, ANCHOR_END},
             "slots");
    for (int machine = 0; machine < view->instance->machines.count; machine++) {
        int held = holdings_count(view->holdings, machine);
        int slots = instance_slots(view->instance, machine);
        for (int slot = 0; slot < (slots == SLOTS_UNLIMITED ? held : slots); slot++) {
            double y = from.y + slot * SLOT_HEIGHT;
            svg_box(stream, from.x + (machine + 0.05) * pitch, y + 1, 0.9 * pitch, SLOT_HEIGHT - 2,
                    SVG_GRID);
            if (slot < held)
                svg_text(stream, from.x + (machine + 0.5) * pitch, y + SLOT_HEIGHT / 2.0,
                         (Lettering){SVG_INK, 11, ANCHOR_MIDDLE},
                         roster_label(&labels, holdings_of(view->holdings, machine)[slot]).text);
        }
    }
}

/* So that a large job's parts can be found on each of its machines. */
static void name_large(FILE *stream, const SideView *view, Spot foot, double pitch, double unit)
{
    const Placement *placement = &view->placement;
    Labelling labels = job_labels(view, pitch);
    if ((labels.width + 1) * LETTER > pitch)
        return;
    for (int machine = 0; machine < view->instance->machines.count; machine++) {
        double y = foot.y;
        for (int i = placement->machine_first[machine]; i < placement->machine_first[machine + 1];
             i++) {
            const Piece *piece = &placement->pieces[i];
            int job = view->sample->jobs[piece->entry];
            double height = instance_time(view->instance, job, machine,
                                          unit * piece->part * view->sample->sizes[piece->entry]);
            y -= height;
            if (height >= SLOT_HEIGHT - 3 && large_rank(view->large, job) >= 0)
                svg_text(stream, foot.x + (machine + 0.5) * pitch, y + height / 2,
                         (Lettering){SVG_PAPER, 11, ANCHOR_MIDDLE},
                         roster_label(&labels, job).text);
        }
    }
}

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
        y -= instance_time(view->instance, view->sample->jobs[piece->entry], machine,
                           unit * piece->part * view->sample->sizes[piece->entry]);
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
    if (view->large)
        name_large(stream, view, (Spot){from.x, to.y}, pitch, (to.y - from.y) / scale);
    if (slots_svg_height(view, to.x - from.x) > 0)
        write_slots(stream, view, (Spot){from.x, to.y + 21}, pitch);
}

void loads_write_svg(FILE *stream, const SideView views[2], const char *const captions[2],
                     double omniscient, const char *title)
{
    double scale = fmax(fmax(omniscient, 1e-300),
                        fmax(views[0].placement.makespan, views[1].placement.makespan));
    double width = WIDTH / 2.0 - 1.5 * MARGIN;
    double bottom =
        BOTTOM - fmax(slots_svg_height(&views[0], width), slots_svg_height(&views[1], width));
    double level = bottom - omniscient / scale * (bottom - TOP);
    char legend[160];
    snprintf(
        legend, sizeof legend,
        "A column is a machine, and a block a job%s. Dashed: the fullest load if any job could %s.",
        views[0].in_parts || views[1].in_parts ? " or a part of one" : "",
        instance_has_only(views[0].instance) ? "use all its allowed machines" : "go anywhere");
    svg_begin(stream, WIDTH, HEIGHT, title);
    for (int side = 0; side < 2; side++) {
        Spot from = {MARGIN + side * WIDTH / 2.0, TOP};
        Spot to = {from.x + width, bottom};
        SideView view = views[side];
        view.dense = NULL;
        svg_text(stream, from.x, TOP - 28, (Lettering){SVG_INK, 15, ANCHOR_START}, captions[side]);
        bins_write_svg(stream, &view, from, to, scale, svg_colour(2 * side));
        svg_line(stream, from.x, level, to.x, level, (Stroke){SVG_INK, 1, true});
    }
    svg_text(stream, WIDTH / 2.0, HEIGHT - 24, (Lettering){SVG_FAINT, 14, ANCHOR_MIDDLE}, legend);
    svg_end(stream);
}
