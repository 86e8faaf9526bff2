#include "picture/scene_svg.h"

#include <math.h>

#include "base/text.h"
#include "format/svg.h"

#define DENSE_COLOUR "#d55e00"

enum {
    SIDE = 720,
    RADIUS = 270,
    NODE = 20,
    LOADS_WIDTH = 1080,
    TOP = 96,
    ROW = 24,
    MOST_ROWS = 32,
    LABEL = 120,
    BAR = 340,
};

typedef struct {
    double x;
    double y;
} Spot;

static Spot spot_of(const Graph *graph, int node)
{
    return (Spot){SIDE / 2.0 + RADIUS * graph->nodes[node].x,
                  SIDE / 2.0 + NODE + RADIUS * graph->nodes[node].y};
}

static void write_edge(FILE *stream, const Graph *graph, const GraphEdge *edge)
{
    const char *colour = edge->dense ? DENSE_COLOUR : edge->job_count ? svg_colour(0) : SVG_GRID;
    /* A little towards the middle, which also gives a job without a choice a place. */
    Spot hub = {0.2 * SIDE / 2, 0.2 * (SIDE / 2.0 + NODE)};
    for (int end = 0; end < edge->end_count; end++) {
        hub.x += 0.8 * spot_of(graph, edge->nodes[end]).x / edge->end_count;
        hub.y += 0.8 * spot_of(graph, edge->nodes[end]).y / edge->end_count;
    }
    for (int end = 0; end < edge->end_count; end++) {
        Spot node = spot_of(graph, edge->nodes[end]);
        double taken = edge->taken[end];
        svg_line(stream, node.x, node.y, hub.x, hub.y, (Stroke){colour, 1.2, true});
        if (taken > 0)
            svg_line(stream, node.x, node.y, node.x + taken * (hub.x - node.x),
                     node.y + taken * (hub.y - node.y), (Stroke){colour, 3.5, false});
    }
    svg_disc(stream, hub.x, hub.y, edge->job_count > 1 ? 10 : 4, SVG_PAPER, colour);
    if (edge->job_count > 1)
        svg_text(stream, hub.x, hub.y, (Lettering){SVG_INK, 11, ANCHOR_MIDDLE},
                 text_count(edge->job_count).text);
}

bool graph_write_svg(const GraphRequest *request, const char *title, FILE *stream, Error *error)
{
    GraphRequest roomy = *request;
    Graph graph;
    roomy.most_nodes = 3 * GRAPH_NODES / 4;
    roomy.most_edges = GRAPH_EDGES;
    if (!graph_build(&graph, &roomy, error))
        return false;
    svg_begin(stream, SIDE, SIDE + 2 * NODE, title);
    for (int i = 0; i < graph.edge_count; i++)
        write_edge(stream, &graph, &graph.edges[i]);
    for (int node = 0; node < graph.node_count; node++) {
        Spot spot = spot_of(&graph, node);
        bool dense = graph.nodes[node].dense;
        svg_disc(stream, spot.x, spot.y, NODE, dense ? DENSE_COLOUR : SVG_PAPER, SVG_INK);
        svg_text(stream, spot.x, spot.y,
                 (Lettering){dense ? SVG_PAPER : SVG_INK, 13, ANCHOR_MIDDLE},
                 graph_label(request->instance, graph.nodes[node].machine, 4).text);
    }
    svg_text(
        stream, SIDE / 2.0, SIDE + NODE / 2.0, (Lettering){SVG_FAINT, 14, ANCHOR_MIDDLE},
        "A line is a job, solid at the machine that got it. Filled machines are the densest set.");
    svg_end(stream);
    return true;
}

static void write_load(FILE *stream, const GraphRequest *shown, int machine, Spot at, double scale,
                       const char *colour)
{
    const Placement *placement = shown->placement;
    double per_size = BAR / scale / shown->instance->speeds[machine];
    bool dense = shown->dense && shown->dense[machine];
    double x = at.x;
    double end = at.x + BAR * placement->loads[machine] / scale;
    svg_text(stream, x - 8, at.y, (Lettering){dense ? DENSE_COLOUR : SVG_INK, 13, ANCHOR_END},
             graph_label(shown->instance, machine, 14).text);
    svg_box(stream, x, at.y - ROW / 2.0 + 3, end - x, ROW - 6, colour);
    double cut = x;
    for (int i = placement->machine_first[machine]; i + 1 < placement->machine_first[machine + 1];
         i++) {
        x +=
            placement->pieces[i].part * shown->sample->sizes[placement->pieces[i].entry] * per_size;
        if (x - cut < 3)
            continue;
        cut = x;
        svg_line(stream, x, at.y - ROW / 2.0, x, at.y + ROW / 2.0, (Stroke){SVG_PAPER, 1, false});
    }
    svg_text(stream, end + 6, at.y, (Lettering){SVG_FAINT, 12, ANCHOR_START},
             text_brief(placement->loads[machine]).text);
}

void loads_write_svg(const GraphRequest sides[2], const char *const names[2], double omniscient,
                     const char *title, FILE *stream)
{
    int machines = sides[0].instance->machines.count;
    int rows = machines < MOST_ROWS ? machines : MOST_ROWS;
    double bottom = TOP + ROW * rows;
    double scale =
        fmax(omniscient, fmax(sides[0].placement->makespan, sides[1].placement->makespan));
    scale = scale > 0 ? scale : 1;
    svg_begin(stream, LOADS_WIDTH, bottom + 2 * ROW, title);
    for (int side = 0; side < 2; side++) {
        double left = LABEL + side * LOADS_WIDTH / 2.0;
        double mark = left + BAR * omniscient / scale;
        svg_text(stream, left, TOP - ROW, (Lettering){SVG_INK, 15, ANCHOR_START}, names[side]);
        for (int row = 0; row < rows; row++)
            write_load(stream, &sides[side],
                       rows < machines ? sides[side].placement->fullest[row] : row,
                       (Spot){left, TOP + ROW * (row + 0.5)}, scale, svg_colour(2 * side));
        svg_line(stream, mark, TOP, mark, bottom, (Stroke){SVG_INK, 1, true});
    }
    svg_text(stream, LOADS_WIDTH / 2.0, bottom + ROW, (Lettering){SVG_FAINT, 14, ANCHOR_MIDDLE},
             rows < machines ? "The fullest machines. The dashed line is the omniscient makespan."
                             : "A segment is a job. The dashed line is the omniscient makespan.");
    svg_end(stream);
}
