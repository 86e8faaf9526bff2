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
    NAMES = 90, /* the width of a matrix's labels */
    NAME_LETTERS = 14,
    SIZES = 40,
    LEAST_LINE = 11,
};

DrawingWish page_wish(GraphForm form, int side)
{
    /* A cell is twice as high as it is wide. */
    return (DrawingWish){form, side, WIDTH - 2 * MARGIN, (GRAPH_BOTTOM - GRAPH_TOP) / 2, true};
}

void page_begin(FILE *stream, const char *title)
{
    svg_begin(stream, WIDTH, HEIGHT, title);
}

static double row_at(const Scene *scene, int machine)
{
    double height = GRAPH_BOTTOM - GRAPH_TOP - SIZES;
    return GRAPH_TOP + SIZES +
           (scene->speed_rank[machine] + 0.5) * height /
               scene->match.source.instance->machines.count;
}

static void write_rows(FILE *stream, const Scene *scene, const SideView *view)
{
    const Roster *machines = &view->instance->machines;
    Labelling labels = roster_labelling(machines, NAME_LETTERS);
    int stride = machines->count * LEAST_LINE / (GRAPH_BOTTOM - GRAPH_TOP - SIZES) + 1;
    for (int rank = 0; rank < machines->count; rank += stride) {
        int machine = scene->by_speed[rank];
        double y = row_at(scene, machine);
        svg_line(stream, MARGIN + NAMES, y, WIDTH - MARGIN, y, (Stroke){SVG_GRID, 1, false});
        svg_text(
            stream, MARGIN + NAMES - 6, y,
            (Lettering){view->dense && view->dense[machine] ? SVG_DENSE : SVG_INK, 12, ANCHOR_END},
            roster_label(&labels, machine).text);
    }
    svg_text(stream, MARGIN + NAMES - 6, GRAPH_TOP + SIZES / 2.0,
             (Lettering){SVG_FAINT, 12, ANCHOR_END}, "size");
}

static void write_column(FILE *stream, const Scene *scene, const SideView *view, int entry,
                         double x, double radius)
{
    const Reservation *reservation = view->reservation;
    int job = view->sample->jobs[entry];
    int count = reservation->all ? 0 : reservation->counts[job];
    const int *machines = count ? reservation_of(reservation, job) : NULL;
    const char *colour = side_confines(view, view->dense, entry) ? SVG_DENSE : svg_colour(0);
    for (int i = 1; i < count; i++)
        svg_line(stream, x, row_at(scene, machines[i - 1]), x, row_at(scene, machines[i]),
                 (Stroke){colour, radius / 5, false});
    for (int i = 0; i < count; i++)
        svg_disc(stream, x, row_at(scene, machines[i]), 0.8 * radius, SVG_PAPER, colour);
    for (int i = 0; i < placement_pieces_of(&view->placement, entry); i++)
        svg_disc(stream, x, row_at(scene, placement_piece(&view->placement, entry, i)->machine),
                 radius, colour, colour);
}

static void write_matrix(FILE *stream, const Scene *scene, const int *columns, const SideView *view)
{
    const Sample *sample = view->sample;
    double pitch = (double)(WIDTH - 2 * MARGIN - NAMES) / fmax(sample->count, 1);
    write_rows(stream, scene, view);
    for (int i = 0; i < sample->count; i++) {
        double x = MARGIN + NAMES + (i + 0.5) * pitch;
        double height = (SIZES - 6) * sample->sizes[columns[i]] / sample->sizes[columns[0]];
        svg_box(stream, x - 0.4 * pitch, GRAPH_TOP + SIZES - 6 - height, 0.8 * pitch, height,
                SVG_FAINT);
        write_column(stream, scene, view, columns[i], x, fmax(0.5, fmin(0.42 * pitch, 6)));
    }
}

void page_write(FILE *stream, const Scene *scene, const Drawing *drawing, const SideView *view,
                double scale, const char *caption)
{
    Lettering small = {SVG_FAINT, 13, ANCHOR_MIDDLE};
    bool matrix = drawing->form == FORM_MATRIX;
    svg_text(stream, WIDTH / 2.0, 58, (Lettering){SVG_INK, 16, ANCHOR_MIDDLE}, caption);
    if (matrix)
        write_matrix(stream, scene, drawing->columns, view);
    else
        lines_write_svg(stream, &drawing->graph, view, (Spot){MARGIN, GRAPH_TOP},
                        (Spot){WIDTH - MARGIN, GRAPH_BOTTOM});
    bins_write_svg(stream, view, (Spot){MARGIN, BINS_TOP}, (Spot){WIDTH - MARGIN, BINS_BOTTOM},
                   scale, svg_colour(0));
    svg_text(stream, WIDTH / 2.0, HEIGHT - 42, small,
             matrix
                 ? "A row is a machine, fastest first. A column is a job, with a ring where it "
                   "is reserved and a dot where it went."
                 : "A circle is a machine. A line is a job: it joins its machines, and points at "
                   "the one that got it. A dot is a job without a choice.");
    svg_text(stream, WIDTH / 2.0, HEIGHT - 20, small,
             "Orange is the densest set: the machines with the most work that cannot leave them, "
             "for their speed. Below are the loads.");
}
