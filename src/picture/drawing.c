#include "picture/drawing.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum {
    MOST_ROUTED = 1500,    /* nodes */
    MOST_OUTLINED = 20000, /* edges, or nodes */
    WIDEST_LABEL = 12,
    MOST_ATTEMPTS = 6,
    ATTEMPTED_NODES = 300, /* over all attempts */
    FEW_NODES = 40,
    FEW_CYCLES = 4,
};

typedef struct {
    double size;
    int entry;
} Row;

static int larger_first(const void *left, const void *right)
{
    const Row *a = left;
    const Row *b = right;
    return a->size != b->size ? (a->size > b->size ? -1 : 1) : a->entry - b->entry;
}

static bool order_rows(Drawing *drawing, const Sample *sample, Error *error)
{
    int count = sample->count;
    drawing->form = FORM_MATRIX;
    drawing->by_size = ARENA_NEW(&drawing->graph.arena, int, count);
    Row *rows = arena_ok(&drawing->graph.arena, error) ? NEW(Row, count, error) : NULL;
    if (!rows)
        return false;
    for (int entry = 0; entry < count; entry++)
        rows[entry] = (Row){sample->sizes[entry], entry};
    qsort(rows, count, sizeof *rows, larger_first);
    for (int i = 0; i < count; i++)
        drawing->by_size[i] = rows[i].entry;
    free(rows);
    return true;
}

/* Sets the boxes' widths, and returns the widest. */
static int measure_labels(Drawing *drawing, const Roster *machines, int room, bool widen)
{
    const Graph *graph = &drawing->graph;
    int widest = 1;
    drawing->labels = roster_labelling(machines, room);
    for (int node = 0; node < graph->node_count; node++) {
        int width = 1;
        if (node < graph->machine_count) {
            int beads = graph->beads[node];
            width = text_width(roster_label(&drawing->labels, node).text) +
                    (beads <= DRAWING_BEADS ? beads : snprintf(NULL, 0, ".%d", beads));
        }
        /* A box has a port at each end, and two for each column. One pair is left spare. */
        if (widen && node < graph->machine_count && graph->beads[node] == 0 &&
            width * 2 < graph_degree(graph, node))
            width += 2;
        drawing->schematic.boxes[node].width = width;
        widest = width > widest ? width : widest;
    }
    return widest;
}

/* Names while there is ample room, else numbers. */
static bool choose_labels(Drawing *drawing, const Roster *machines)
{
    const Schematic *sheet = &drawing->schematic;
    int nodes = drawing->graph.node_count;
    for (int room = WIDEST_LABEL; room > 0; room -= 3)
        if (schematic_fits(sheet->width, sheet->height, 2 * nodes,
                           measure_labels(drawing, machines, room, true)))
            return true;
    return schematic_fits(sheet->width, sheet->height, 2 * nodes,
                          measure_labels(drawing, machines, 0, true)) ||
           schematic_fits(sheet->width, sheet->height, nodes,
                          measure_labels(drawing, machines, 0, false));
}

static int faults_of(const Schematic *sheet)
{
    return 1000 * sheet->shared + sheet->crossings;
}

/* Tries again while lines run together, and in a small graph while they cross. */
static bool wire_best(Schematic *sheet, const Graph *graph, const Task *task, Error *error)
{
    int nodes = graph->node_count;
    Schematic best = *sheet;
    for (int attempt = 0; attempt < MOST_ATTEMPTS && attempt * nodes < ATTEMPTED_NODES; attempt++) {
        NodeBox *boxes = ARENA_NEW(&sheet->arena, NodeBox, nodes);
        if (!arena_ok(&sheet->arena, error))
            return false;
        sheet->boxes = memcpy(boxes, sheet->boxes, nodes * sizeof *boxes);
        if (!schematic_place(sheet, graph, attempt, task, error) ||
            !schematic_route(sheet, graph, task, error))
            return false;
        if (attempt == 0 || faults_of(sheet) < faults_of(&best))
            best = *sheet;
        if (best.shared == 0 && (best.crossings == 0 || nodes > FEW_NODES || attempt >= 2))
            break;
    }
    best.arena = sheet->arena;
    *sheet = best;
    return true;
}

static bool draw_lines(Drawing *drawing, const Roster *machines, bool on_paper, const Task *task,
                       Error *error)
{
    Graph *graph = &drawing->graph;
    Schematic *sheet = &drawing->schematic;
    drawing->form = FORM_OUTLINE;
    sheet->boxes = ARENA_NEW(&sheet->arena, NodeBox, graph->node_count);
    if (!arena_ok(&sheet->arena, error) ||
        !graph_lay_out(graph, sheet->width / 2.0 / sheet->height, task, error))
        return false;
    if (on_paper || graph->node_count > MOST_ROUTED || !graph_is_sparse(graph) ||
        !choose_labels(drawing, machines))
        return true;
    if (!wire_best(sheet, graph, task, error))
        return false;
    /* A knot or two cost less than the labels and the arrowheads would. */
    drawing->form = sheet->shared <= 2 + graph->node_count / 50 ? FORM_SCHEMATIC : FORM_OUTLINE;
    return true;
}

/* Lines that run only across and down bear fewer cycles than those on paper, and hubs fewer still.
 */
static bool suits_lines(const Graph *graph, bool on_paper)
{
    int spare =
        graph->node_count > graph->machine_count ? FEW_CYCLES : graph->node_count / 2 + FEW_CYCLES;
    return graph_is_sparse(graph) && (on_paper || graph->edge_count <= graph->node_count + spare);
}

static bool draw(Drawing *drawing, const Scene *scene, DrawingRequest request, const Task *task,
                 Error *error)
{
    const SceneSide *side = &scene->sides[request.side];
    const Roster *machines = &scene->match.source.instance->machines;
    const Graph *graph = &drawing->graph;
    if (!task_continue(task, error) || !graph_build(&drawing->graph, &side->reservation,
                                                    &scene->sample, side->solution.machines, error))
        return false;
    bool huge = !request.on_paper &&
                (graph->node_count > MOST_OUTLINED || graph->edge_count > MOST_OUTLINED);
    if (request.form == FORM_MATRIX || huge ||
        (request.form == FORM_BEST && !suits_lines(graph, request.on_paper)))
        return order_rows(drawing, &scene->sample, error);
    return draw_lines(drawing, machines, request.on_paper, task, error);
}

Drawing *drawing_make(const Scene *scene, DrawingRequest request, const Task *task, Error *error)
{
    Drawing *drawing = NEW(Drawing, 1, error);
    if (!drawing)
        return NULL;
    drawing->holders = 1;
    drawing->schematic.width = request.width > 1 ? request.width : 1;
    drawing->schematic.height = request.height > 1 ? request.height : 1;
    if (draw(drawing, scene, request, task, error))
        return drawing;
    drawing_release(drawing);
    return NULL;
}

Drawing *drawing_retain(Drawing *drawing)
{
    if (drawing)
        drawing->holders++;
    return drawing;
}

void drawing_release(Drawing *drawing)
{
    if (!drawing || --drawing->holders > 0)
        return;
    graph_free(&drawing->graph);
    arena_free(&drawing->schematic.arena);
    free(drawing);
}
