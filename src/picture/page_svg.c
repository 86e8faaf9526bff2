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

typedef struct {
    const Scene *scene;
    double pitch;
} Rows;

static double row_at(Rows rows, int machine)
{
    return GRAPH_TOP + SIZES + (rows.scene->speed_rank[machine] + 0.5) * rows.pitch;
}

static void write_rows(FILE *stream, Rows rows, const SideView *view)
{
    const Roster *machines = &view->instance->machines;
    Labelling labels = roster_labelling(machines, NAME_LETTERS);
    int stride = (int)(LEAST_LINE / rows.pitch) + 1;
    for (int rank = 0; rank < machines->count; rank += stride) {
        int machine = rows.scene->by_speed[rank];
        double y = row_at(rows, machine);
        svg_line(stream, MARGIN + NAMES, y, WIDTH - MARGIN, y, (Stroke){SVG_GRID, 1, false});
        svg_text(
            stream, MARGIN + NAMES - 6, y,
            (Lettering){view->dense && view->dense[machine] ? SVG_DENSE : SVG_INK, 12, ANCHOR_END},
            roster_label(&labels, machine).text);
    }
    svg_text(stream, MARGIN + NAMES - 6, GRAPH_TOP + SIZES / 2.0,
             (Lettering){SVG_FAINT, 12, ANCHOR_END}, "size");
}

static void cross_forbidden(FILE *stream, Rows rows, const SideView *view, int job, double x)
{
    for (int machine = 0; machine < view->instance->machines.count; machine++)
        if (!instance_allows(view->instance, job, machine))
            svg_text(stream, x, row_at(rows, machine), (Lettering){SVG_FAINT, 10, ANCHOR_MIDDLE},
                     "×");
}

static void write_column(FILE *stream, Rows rows, const SideView *view, int entry, double x,
                         double radius)
{
    const Reservation *reservation = view->reservation;
    int job = view->sample->jobs[entry];
    int count = reservation->all ? 0 : reservation->counts[job];
    const int *machines = count ? reservation_of(reservation, job) : NULL;
    const char *colour = side_confines(view, view->dense, entry) ? SVG_DENSE : svg_colour(0);
    if (radius >= LEAST_CROSS && rows.pitch >= 2 * LEAST_CROSS)
        cross_forbidden(stream, rows, view, job, x);
    for (int i = 1; i < count; i++)
        svg_line(stream, x, row_at(rows, machines[i - 1]), x, row_at(rows, machines[i]),
                 (Stroke){colour, radius / 5, false});
    for (int i = 0; i < count; i++)
        svg_disc(stream, x, row_at(rows, machines[i]), 0.8 * radius, SVG_PAPER, colour);
    for (int i = 0; i < placement_pieces_of(&view->placement, entry); i++)
        svg_disc(stream, x, row_at(rows, placement_piece(&view->placement, entry, i)->machine),
                 radius, colour, colour);
}

static void write_matrix(FILE *stream, const Scene *scene, const int *columns, const SideView *view)
{
    const Sample *sample = view->sample;
    double pitch = (double)(WIDTH - 2 * MARGIN - NAMES) / fmax(sample->count, 1);
    Rows rows = {scene, (GRAPH_BOTTOM - slots_height(view) - GRAPH_TOP - SIZES) /
                            view->instance->machines.count};
    write_rows(stream, rows, view);
    for (int i = 0; i < sample->count; i++) {
        double x = MARGIN + NAMES + (i + 0.5) * pitch;
        double height = (SIZES - 6) * sample->sizes[columns[i]] / sample->sizes[columns[0]];
        svg_box(stream, x - 0.4 * pitch, GRAPH_TOP + SIZES - 6 - height, 0.8 * pitch, height,
                SVG_FAINT);
        write_column(stream, rows, view, columns[i], x, fmax(0.5, fmin(0.42 * pitch, 6)));
    }
}

static void write_legend(FILE *stream, const SideView *view, bool matrix)
{
    Lettering small = {SVG_FAINT, 13, ANCHOR_MIDDLE};
    char text[256];
    if (matrix)
        snprintf(text, sizeof text,
                 "A row is a machine, fastest first. A column is a job, with a ring where it is "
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
        view->instance->split == SPLIT_EVEN
            ? "Below are the loads, with each job in equal parts."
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

void page_write(FILE *stream, const Scene *scene, const Drawing *drawing, const SideView *view,
                double scale, const char *caption)
{
    bool matrix = drawing->form == FORM_MATRIX;
    double lift = slots_height(view);
    svg_text(stream, WIDTH / 2.0, 58, (Lettering){SVG_INK, 16, ANCHOR_MIDDLE}, caption);
    if (view->advice)
        write_advice(stream, view);
    if (matrix)
        write_matrix(stream, scene, drawing->columns, view);
    else
        lines_write_svg(stream, &drawing->graph, view, (Spot){MARGIN, GRAPH_TOP},
                        (Spot){WIDTH - MARGIN, GRAPH_BOTTOM - lift});
    bins_write_svg(stream, view, (Spot){MARGIN, BINS_TOP - lift},
                   (Spot){WIDTH - MARGIN, BINS_BOTTOM - lift}, scale, svg_colour(0));
    write_legend(stream, view, matrix);
}
