#include <math.h>

#include "base/text.h"
#include "format/svg.h"
#include "picture/scene_svg.h"

enum {
    WIDTH = 1000,
    HEIGHT = 790,
    MARGIN = 50,
    GRAPH_TOP = 110,
    GRAPH_BOTTOM = 560,
    BINS_TOP = 610,
    BINS_BOTTOM = 710,
    NAMES = 110, /* the width of a matrix's labels */
    NAME_LETTERS = 14,
    SIZES = 40,
    LETTER = 7,
    LEAST_LINE = 11,
    LEAST_CROSS =
        3, /* the radius of a job's marks, from which its forbidden machines are crossed */
};

DrawingRequest page_request(GraphForm form, int side)
{
    /* A cell is twice as high as it is wide. */
    return (DrawingRequest){form, side, WIDTH - 2 * MARGIN, (GRAPH_BOTTOM - GRAPH_TOP) / 2, true};
}

void page_begin(FILE *stream, const char *title)
{
    svg_begin(stream, WIDTH, HEIGHT, title);
}

/* The slots below the loads take their room from the graph. */
static double slots_height(const SideView *view)
{
    return slots_svg_height(view, WIDTH - 2 * MARGIN);
}

static double column_at(const SideView *view, int machine)
{
    return MARGIN + NAMES +
           (machine + 0.5) * (WIDTH - 2 * MARGIN - NAMES) / view->instance->machines.count;
}

static void write_columns(FILE *stream, const SideView *view, double bottom)
{
    const Roster *machines = &view->instance->machines;
    double pitch = column_at(view, 1) - column_at(view, 0);
    Labelling labels = roster_labelling(machines, (int)fmin(pitch / LETTER - 1, NAME_LETTERS));
    int stride = (int)((labels.width + 1) * LETTER / pitch - 1e-9) + 1;
    for (int machine = 0; machine < machines->count; machine += stride) {
        double x = column_at(view, machine);
        svg_line(stream, x, GRAPH_TOP, x, bottom, (Stroke){SVG_GRID, 1, false});
        svg_text(stream, x, GRAPH_TOP - LEAST_LINE,
                 (Lettering){view->dense && view->dense[machine] ? SVG_DENSE : SVG_INK, 12,
                             ANCHOR_MIDDLE},
                 roster_label(&labels, machine).text);
    }
    svg_text(stream, MARGIN + NAMES - 6, GRAPH_TOP - LEAST_LINE,
             (Lettering){SVG_FAINT, 12, ANCHOR_END}, "size");
}

static void write_row(FILE *stream, const SideView *view, int entry, double y, double radius)
{
    const Reservation *reservation = view->reservation;
    int job = view->sample->jobs[entry];
    int count = reservation->all ? 0 : reservation->counts[job];
    const int *machines = count ? reservation_of(reservation, job) : NULL;
    const char *colour = side_confines(view, view->dense, entry) ? SVG_DENSE : svg_colour(0);
    for (int machine = 0; radius >= LEAST_CROSS && machine < view->instance->machines.count;
         machine++)
        if (!instance_allows(view->instance, job, machine))
            svg_text(stream, column_at(view, machine), y, (Lettering){SVG_FAINT, 10, ANCHOR_MIDDLE},
                     "×");
    if (count > 1)
        svg_line(stream, column_at(view, machines[0]), y, column_at(view, machines[count - 1]), y,
                 (Stroke){colour, radius / 5, false});
    for (int i = 0; i < count; i++)
        svg_disc(stream, column_at(view, machines[i]), y, 0.8 * radius, SVG_PAPER, colour);
    for (int i = 0; i < placement_pieces_of(&view->placement, entry); i++)
        svg_disc(stream, column_at(view, placement_piece(&view->placement, entry, i)->machine), y,
                 radius, colour, colour);
}

static void write_matrix(FILE *stream, const int *by_size, const SideView *view)
{
    const Sample *sample = view->sample;
    Labelling names = roster_labelling(&view->instance->jobs, NAME_LETTERS);
    double bottom = GRAPH_BOTTOM - slots_height(view);
    double pitch = (bottom - GRAPH_TOP) / fmax(sample->count, 1);
    double radius = fmax(0.5, fmin(0.42 * fmin(pitch, column_at(view, 1) - column_at(view, 0)), 6));
    write_columns(stream, view, bottom);
    for (int i = 0; i < sample->count; i++) {
        double y = GRAPH_TOP + (i + 0.5) * pitch;
        double width = SIZES * sample->sizes[by_size[i]] / sample->sizes[by_size[0]];
        svg_box(stream, MARGIN + NAMES - 6 - width, y - radius, width, 2 * radius, SVG_FAINT);
        if (pitch >= LEAST_LINE)
            svg_text(stream, MARGIN + NAMES - SIZES - 12, y, (Lettering){SVG_INK, 12, ANCHOR_END},
                     roster_label(&names, sample->jobs[by_size[i]]).text);
        write_row(stream, view, by_size[i], y, radius);
    }
}

static void write_legend(FILE *stream, const SideView *view, bool matrix)
{
    Lettering small = {SVG_FAINT, 13, ANCHOR_MIDDLE};
    char text[256];
    if (matrix)
        snprintf(text, sizeof text,
                 "A column is a machine. A row is a job, largest first, with a ring where it is "
                 "reserved and a dot where %s went.%s",
                 view->in_parts ? "a part" : "it",
                 instance_has_only(view->instance) ? " × is forbidden." : "");
    else
        snprintf(text, sizeof text,
                 "A circle is a machine. A line is a job: it joins its machines, and points at %s. "
                 "A dot is a job without a choice.",
                 view->in_parts ? "each that got a part" : "the one that got it");
    svg_text(stream, WIDTH / 2.0, HEIGHT - 42, small, text);
    svg_text(
        stream, WIDTH / 2.0, HEIGHT - 20, small,
        view->instance->split == SPLIT_EVEN ? "Below are the loads, with each job in equal parts."
        : view->instance->unrelated
            ? "Below are the loads. A block's height is its job's time on that machine."
            : "Orange is the densest set: the machines with the most work that cannot leave them, "
              "for their speed. Below are the loads.");
}

static void write_advice(FILE *stream, const SideView *view)
{
    const Advice *advice = view->advice;
    char text[256];
    snprintf(text, sizeof text, "One more copy of %.40s, on %.40s, would lower it to %s%s.",
             roster_name(&view->instance->jobs, advice->copy.job).text,
             roster_name(&view->instance->machines, advice->copy.machine).text,
             text_brief(advice->makespan).text, advice->needs_slot ? ", given a slot" : "");
    svg_text(stream, WIDTH / 2.0, 80, (Lettering){SVG_FAINT, 14, ANCHOR_MIDDLE}, text);
}

void page_write(FILE *stream, const Drawing *drawing, const SideView *view, double scale,
                const char *caption)
{
    bool matrix = drawing->form == FORM_MATRIX;
    double lift = slots_height(view);
    svg_text(stream, WIDTH / 2.0, 58, (Lettering){SVG_INK, 16, ANCHOR_MIDDLE}, caption);
    if (view->advice)
        write_advice(stream, view);
    if (matrix)
        write_matrix(stream, drawing->by_size, view);
    else
        lines_write_svg(stream, &drawing->graph, view, (Spot){MARGIN, GRAPH_TOP},
                        (Spot){WIDTH - MARGIN, GRAPH_BOTTOM - lift});
    bins_write_svg(stream, view, (Spot){MARGIN, BINS_TOP - lift},
                   (Spot){WIDTH - MARGIN, BINS_BOTTOM - lift}, scale, svg_colour(0));
    write_legend(stream, view, matrix);
}
