#include <math.h>

#include "base/text.h"
#include "format/svg.h"
#include "picture/scene_svg.h"

enum {
    LONGEST_EDGE = 130,
    LARGEST_RADIUS = 17,
    LABELLED_RADIUS = 6,
    NAME_LETTERS = 4,
    MOST_BEADS = 8,
};

typedef struct {
    FILE *stream;
    const Graph *graph;
    const SideView *view;
    Spot middle;
    double unit; /* the length of an edge */
    double radius;
    Labelling names;
} Page;

static Spot spot_of(const Page *page, int node)
{
    const Graph *graph = page->graph;
    return (Spot){page->middle.x + page->unit * (graph->spots[node].x - graph->size.x / 2),
                  page->middle.y + page->unit * (graph->spots[node].y - graph->size.y / 2)};
}

static const char *colour_of(const Page *page, int entry)
{
    return side_confines(page->view, page->view->dense, entry) ? SVG_DENSE : svg_colour(0);
}

/* How far an edge bends: 0 for the first between its two nodes, then 1, -1, 2... */
static int bend_of(const Graph *graph, int index)
{
    const int *nodes = graph->edges[index].nodes;
    int twins = 0;
    for (int i = 0; graph->edge_count <= 4096 && i < index; i++)
        twins += graph->edges[i].nodes[0] == nodes[0] && graph->edges[i].nodes[1] == nodes[1];
    return twins % 2 ? (twins + 1) / 2 : -twins / 2;
}

/* From the edge's middle to the rim of one of its nodes. */
static void write_half(const Page *page, const Edge *edge, int end, Spot middle, Stroke stroke)
{
    int node = edge->nodes[end];
    Spot tip = spot_of(page, node);
    bool is_machine = node < page->graph->machine_count;
    double length = fmax(hypot(tip.x - middle.x, tip.y - middle.y), 1e-9);
    double way = is_machine ? fmin(page->radius / length, 0.9) : 0;
    tip = (Spot){tip.x + way * (middle.x - tip.x), tip.y + way * (middle.y - tip.y)};
    svg_line(page->stream, middle.x, middle.y, tip.x, tip.y, stroke);
    if (is_machine && placement_part(&page->view->placement, edge->entry, node) > 0)
        svg_arrowhead(page->stream, middle.x, middle.y, tip.x, tip.y, 1 + 0.75 * page->radius,
                      stroke.colour);
}

static void write_edge(const Page *page, int index)
{
    const Edge *edge = &page->graph->edges[index];
    Spot a = spot_of(page, edge->nodes[0]);
    Spot b = spot_of(page, edge->nodes[1]);
    double aside =
        bend_of(page->graph, index) * page->radius / fmax(hypot(a.x - b.x, a.y - b.y), 1);
    Spot middle = {(a.x + b.x) / 2 + aside * (b.y - a.y), (a.y + b.y) / 2 - aside * (b.x - a.x)};
    Stroke stroke = {colour_of(page, edge->entry), fmax(0.5, page->radius / 8), false};
    write_half(page, edge, 0, middle, stroke);
    write_half(page, edge, 1, middle, stroke);
    if (edge->nodes[1] >= page->graph->machine_count)
        svg_disc(page->stream, b.x, b.y, page->radius / 4, SVG_PAPER, stroke.colour);
}

static void write_machine(const Page *page, const Labelling *labelling, int machine)
{
    Spot spot = spot_of(page, machine);
    double radius = page->radius;
    int beads = page->graph->beads[machine];
    bool dense = page->view->dense && page->view->dense[machine];
    svg_disc(page->stream, spot.x, spot.y, radius, dense ? SVG_DENSE : SVG_PAPER, SVG_INK);
    for (int i = 0; i < beads && beads <= MOST_BEADS; i++)
        svg_disc(page->stream, spot.x + 1.3 * radius * sin(0.7 * i),
                 spot.y - 1.3 * radius * cos(0.7 * i), radius / 4, svg_colour(0), "none");
    if (radius < LABELLED_RADIUS)
        return;
    if (beads > MOST_BEADS)
        svg_text(page->stream, spot.x, spot.y - 1.5 * radius,
                 (Lettering){svg_colour(0), 0.8 * radius, ANCHOR_MIDDLE},
                 text_counted(beads, "job").text);
    svg_text(page->stream, spot.x, spot.y,
             (Lettering){dense ? SVG_PAPER : SVG_INK, radius * fmin(1, 2.4 / labelling->width),
                         ANCHOR_MIDDLE},
             roster_label(labelling, machine).text);
    /* The loads below go by name, which a number would not match. */
    if (labelling->letters < 0 && page->names.letters >= 0 && radius >= LARGEST_RADIUS)
        svg_text(page->stream, spot.x + radius, spot.y + radius,
                 (Lettering){SVG_FAINT, 11, ANCHOR_START},
                 roster_label(&page->names, machine).text);
}

void lines_write_svg(FILE *stream, const Graph *graph, const SideView *view, Spot from, Spot to)
{
    double unit = fmin(LONGEST_EDGE, fmin((to.x - from.x) / fmax(graph->size.x, 1e-9),
                                          (to.y - from.y) / fmax(graph->size.y, 1e-9)));
    Page page = {stream,
                 graph,
                 view,
                 {(from.x + to.x) / 2, (from.y + to.y) / 2},
                 unit,
                 fmin(LARGEST_RADIUS, unit / 4.5),
                 roster_labelling(&view->instance->machines, 3 * NAME_LETTERS)};
    Labelling labelling = roster_labelling(&view->instance->machines,
                                           page.radius < LARGEST_RADIUS ? 0 : NAME_LETTERS);
    for (int i = 0; i < graph->edge_count; i++)
        write_edge(&page, i);
    for (int machine = 0; machine < graph->machine_count; machine++)
        write_machine(&page, &labelling, machine);
}
