/* The reservation graph: machines as labels, and each job as lines between its machines that are
 * solid at the end that has the job. */
#include <math.h>

#include "ui/screens/explore/panels.h"
#include "ui/widgets/dots.h"

enum {
    NAMED_WIDTH = 70, /* from here on there is room for whole names */
    LONGEST_NAME = 10,
    SHORT_NAME = 3,
    DOTTED = 2,
    FADED = 5,
    MOST_BEADS = 4,
    FEW_EDGES = 30, /* up to here each gets an arrowhead */
};

/* A circle may be stretched this much to use the room. */
#define MOST_STRETCH 1.35

typedef struct {
    Canvas *canvas;
    Rect area;
    const Graph *graph;
    int side;
    Point centre;
    Point radius;
} Picture;

void network_fit(GraphRequest *request, Rect area)
{
    int span = int_min(area.width * 2 / 3, area.height * 3 / 2);
    request->most_nodes = int_clamp(span + span / 4, 8, GRAPH_NODES);
    /* It is the spokes that fill a picture. */
    const Reservation *reservation = request->reservation;
    int spokes = reservation->all ? 1 : int_clamp(reservation->counts[0], 1, GRAPH_ENDS);
    request->most_edges =
        int_min(int_max(area.width * area.height / 26, 44) * 2 / (spokes * int_max(spokes, 2)),
                GRAPH_EDGES);
    request->most_edges = int_max(request->most_edges, 4);
    request->with_idle_jobs = request->instance->jobs.count <= request->most_edges;
}

static Point node_point(const Picture *picture, int node)
{
    const GraphNode *at = &picture->graph->nodes[node];
    return (Point){picture->centre.x + at->x * picture->radius.x,
                   picture->centre.y + at->y * picture->radius.y};
}

static Point between(Point from, Point to, double way)
{
    return (Point){from.x + way * (to.x - from.x), from.y + way * (to.y - from.y)};
}

static Point step_towards(Point from, Point to, double dots)
{
    return between(from, to, fmin(1, dots / fmax(1, hypot(to.x - from.x, to.y - from.y))));
}

static Style edge_style(const Picture *picture, const GraphEdge *edge)
{
    if (edge->lit)
        return INK_ACCENT | STYLE_BOLD;
    if (edge->job_count == 0)
        return INK_FRAME;
    return edge->dense ? DENSE_STYLE : side_ink(picture->side);
}

/* Jobs without a choice hang from their machine like beads. */
static void draw_beads(const Picture *picture, const GraphEdge *edge)
{
    Point node = node_point(picture, edge->nodes[0]);
    const GraphNode *at = &picture->graph->nodes[edge->nodes[0]];
    Point inward = hypot(at->x, at->y) > 0.1 ? picture->centre : (Point){node.x, 0};
    double across = fabs(inward.x - node.x) / DOTS_ACROSS / 2;
    double down = fabs(inward.y - node.y) / DOTS_DOWN;
    double stride = 1 / fmax(1, fmax(across, down));
    int room = int_clamp((int)(0.7 / stride), 1, MOST_BEADS);
    int beads = edge->job_count <= room ? int_max(edge->job_count, 1) : 1;
    Style style = edge_style(picture, edge);
    for (int bead = 1; bead <= beads; bead++)
        dots_mark(picture->canvas, picture->area, between(node, inward, stride * (bead + 0.2)),
                  edge->taken[0] > 0 ? L'●' : L'○', style);
    if (edge->job_count > room) {
        Point place = between(node, inward, stride * 1.2);
        Pen pen = pen_lines(picture->canvas, picture->area);
        pen.x = (int)(place.x + 0.5) / DOTS_ACROSS - (at->x > 0.1 && edge->job_count > 9) - 1;
        pen.y = (int)(place.y + 0.5) / DOTS_DOWN;
        pen_print(&pen, style, "%d●", edge->job_count);
    }
}

static Point hub_of(const Picture *picture, const GraphEdge *edge)
{
    Point hub = {0, 0};
    for (int end = 0; end < edge->end_count; end++) {
        Point node = node_point(picture, edge->nodes[end]);
        hub.x += node.x / edge->end_count;
        hub.y += node.y / edge->end_count;
    }
    /* Bent a little inwards, so that neighbours' edges clear the labels. */
    return picture->graph->scope == GRAPH_WHOLE ? between(hub, picture->centre, 0.2) : hub;
}

static void draw_spokes(const Picture *picture, const GraphEdge *edge)
{
    Point hub = hub_of(picture, edge);
    Style style = edge_style(picture, edge);
    for (int end = 0; end < edge->end_count; end++) {
        Point node = node_point(picture, edge->nodes[end]);
        Point change = between(node, hub, edge->taken[end]);
        dots_line(picture->canvas, picture->area, hub, change, edge->job_count ? DOTTED : FADED,
                  style);
        if (edge->taken[end] > 0)
            dots_line(picture->canvas, picture->area, node, change, 1, style);
    }
}

static uint32_t arrowhead(Point from, Point to)
{
    if (fabs(to.x - from.x) > fabs(to.y - from.y))
        return to.x > from.x ? L'▸' : L'◂';
    return to.y > from.y ? L'▾' : L'▴';
}

static void draw_marks(const Picture *picture, const GraphEdge *edge)
{
    Point hub = hub_of(picture, edge);
    Style style = edge_style(picture, edge);
    if (edge->end_count > 2 && edge->job_count > 0)
        dots_mark(picture->canvas, picture->area, hub, L'◦', style);
    for (int end = 0; end < edge->end_count; end++) {
        Point node = node_point(picture, edge->nodes[end]);
        if (edge->taken[end] == 1 && (edge->lit || picture->graph->edge_count <= FEW_EDGES))
            dots_mark(picture->canvas, picture->area, step_towards(node, hub, 6),
                      arrowhead(hub, node), style);
    }
}

static void draw_node(App *app, const Picture *picture, int index, int longest, Clicked *click)
{
    const GraphNode *node = &picture->graph->nodes[index];
    GraphLabel label = graph_label(app->session->instance, node->machine, longest);
    Rect area = picture->area;
    Point point = node_point(picture, index);
    int width = canvas_text_width(picture->canvas, label.text);
    Pen pen = pen_lines(picture->canvas, area);
    /* A label grows away from the middle, where the edges are. */
    double shift = (width - 1) * (0.5 - 0.5 * node->x);
    pen.x = int_clamp((int)lround((point.x - 0.5) / DOTS_ACROSS - shift), 0, area.width - width);
    pen.y = (int)(point.y + 0.5) / DOTS_DOWN;
    app_clickable(app, (Rect){area.x + pen.x, area.y + pen.y, width, 1}, click, node->machine);
    Style style = node->dense ? DENSE_STYLE | STYLE_REVERSE : STYLE_BOLD;
    pen_name(&pen, node->selected ? STYLE_SELECTED | STYLE_UNDERLINE : style, label.text, width);
}

void network_draw(App *app, Rect area, const Graph *graph, int side, Clicked *click_machine)
{
    int longest = area.width >= NAMED_WIDTH ? LONGEST_NAME : SHORT_NAME;
    double across = DOTS_ACROSS * (area.width / 2.0 - longest + 0.5);
    double down = DOTS_DOWN * (area.height - 1) / 2.0;
    Picture picture = {
        .canvas = &app->canvas,
        .area = area,
        .graph = graph,
        .side = side,
        .centre = {(DOTS_ACROSS * area.width - 1) / 2.0, (DOTS_DOWN * area.height - 1) / 2.0},
        .radius = {fmin(across, MOST_STRETCH * down), fmin(down, MOST_STRETCH * across)},
    };
    for (int i = 0; i < graph->edge_count; i++)
        if (graph->edges[i].end_count > 1)
            draw_spokes(&picture, &graph->edges[i]);
    for (int i = 0; i < graph->edge_count; i++)
        (graph->edges[i].end_count > 1 ? draw_marks : draw_beads)(&picture, &graph->edges[i]);
    for (int node = 0; node < graph->node_count; node++)
        draw_node(app, &picture, node, longest, click_machine);
}
