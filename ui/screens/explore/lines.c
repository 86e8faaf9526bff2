/* The reservation graph as lines: a schematic with labels and arrowheads, or an outline. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/explore/panels.h"
#include "ui/widgets/dots.h"

enum {
    ROOMY_LEGEND = 70, /* columns */
    LAYERS = 2,        /* the others, then the selection */
    MOST_LABELLED = 4, /* jobs on one line */
};

typedef struct {
    const Frame *frame;
    Rect area;
    int left; /* where the sheet's corner is on the canvas */
    int top;
    const Shown *shown;
    const Drawing *drawing;
    const bool *largest; /* by machine, while the largest part is picked out; else NULL */
} Lines;

static void put(const Lines *sheet, int x, int y, uint32_t code, Style style)
{
    if (rect_holds(sheet->area, sheet->left + x, sheet->top + y))
        canvas_put(sheet->frame->canvas, sheet->left + x, sheet->top + y, code, style);
}

static bool is_lit(const Shown *shown, const Edge *edge)
{
    return (shown->machine < 0 && shown_in_chain(shown, edge->entry)) ||
           edge->entry == shown->entry || edge->nodes[0] == shown->machine ||
           edge->nodes[1] == shown->machine;
}

static Style edge_style(const Lines *sheet, const Edge *edge)
{
    const Shown *shown = sheet->shown;
    bool is_spoke = edge->nodes[1] >= sheet->drawing->graph.machine_count;
    if (is_lit(shown, edge))
        return LIT_STYLE;
    if ((sheet->largest && !sheet->largest[edge->nodes[0]]) ||
        (is_spoke && shown_part(shown, edge->entry, edge->nodes[0]) == 0))
        return INK_FAINT;
    return side_confines(shown->view, shown->dense, edge->entry)
               ? STYLE_DENSEST
               : line_ink(shown, shown->view->sample->jobs[edge->entry]);
}

/* Heavy lines say in shape what the colour of the densest set and the selection says. */
static uint32_t line_code(RouteCell cell, bool heavy)
{
    static const wchar_t light_lines[] = L"   ╰ │╭  ╯─ ╮";
    static const wchar_t heavy_lines[] = L"   ┗ ┃┏  ┛━ ┓";
    return (heavy ? heavy_lines : light_lines)[1U << cell.backward | 1U << cell.forward];
}

static void draw_route(const Lines *sheet, const Edge *edge, const Route *route)
{
    Style style = edge_style(sheet, edge);
    for (int i = 0; i < route->count; i++)
        put(sheet, route->cells[i].x, route->cells[i].y,
            line_code(route->cells[i], style & STYLE_BOLD), style);
}

/* A job in the air runs along its line to the machine that will get it. */
static void draw_heads(const Lines *sheet, const Edge *edge, const Route *route)
{
    const Shown *shown = sheet->shown;
    const Move *move = shown_pending(shown, edge->entry);
    for (int end = 0; end < 2; end++) {
        int node = edge->nodes[end];
        int back = 0;
        if (move == &shown->view->chain.moves[shown->moved] && move->to == node)
            back = (int)((1 - shown->progress) * route->count / (move->from < 0 ? 2 : 1));
        else if (node >= sheet->drawing->graph.machine_count ||
                 shown_part(shown, edge->entry, node) == 0)
            continue;
        back = int_min(back, route->count - 1);
        RouteCell cell = route->cells[end ? route->count - 1 - back : back];
        put(sheet, cell.x, cell.y, L"▲▶▼◀"[end ? cell.forward : cell.backward],
            edge_style(sheet, edge) | STYLE_BOLD);
    }
}

static Style machine_style(const Lines *sheet, int machine)
{
    const Shown *shown = sheet->shown;
    if (shown_is_lit(shown, machine))
        return STYLE_SELECTED | STYLE_BOLD;
    if (shown->dense && shown->dense[machine])
        return STYLE_DENSEST | STYLE_REVERSE;
    return sheet->largest && !sheet->largest[machine] ? INK_FAINT : STYLE_BOLD;
}

static int beads_on(const Lines *sheet, int machine)
{
    const SideView *view = sheet->shown->view;
    const Placement *placement = &view->placement;
    int count = 0;
    if (sheet->shown->step < STEP_FIRST_TURN)
        return sheet->drawing->graph.beads[machine];
    for (int i = placement->machine_first[machine]; i < placement->machine_first[machine + 1]; i++)
        count += graph_is_bead(view->reservation, view->sample, placement->pieces[i].entry);
    return count;
}

/* A busy machine's box is widened for its lines, and brackets fill it. */
static bool is_widened(const Drawing *drawing, int machine)
{
    return drawing->graph.beads[machine] == 0 &&
           text_width(roster_label(&drawing->labels, machine).text) + 2 ==
               drawing->schematic.boxes[machine].width;
}

/* A label that the edge of the view would cut is left out, since half a number is another. */
static void draw_machine(const Lines *sheet, int machine)
{
    NodeBox node = sheet->drawing->schematic.boxes[machine];
    Rect box = {sheet->left + node.x, sheet->top + node.y, node.width, 1};
    if (!rect_holds(sheet->area, box.x, box.y) ||
        !rect_holds(sheet->area, box.x + box.width - 1, box.y))
        return;
    Pen pen = pen_lines(sheet->frame->canvas, box);
    Style ink = side_ink(sheet->shown->side);
    int beads = beads_on(sheet, machine);
    Style style = machine_style(sheet, machine);
    Label label = roster_label(&sheet->drawing->labels, machine);
    bool widened = is_widened(sheet->drawing, machine);
    pen_write(&pen, style, widened ? "[" : "");
    pen_name(&pen, style, label.text, box.width);
    pen_write(&pen, style, widened ? "]" : "");
    if (beads > DRAWING_BEADS)
        pen_print(&pen, ink, "●%d", beads);
    else
        canvas_fill(pen.canvas, pen_take(&pen, beads), L'●', ink);
    clickable_machine(sheet->frame, box, sheet->shown, machine);
}

/* Whether these cells are blank, but for the route between its ends. */
static bool is_clear(const Lines *sheet, const Route *route, int x, int y, int width)
{
    const Canvas *canvas = sheet->frame->canvas;
    for (int at = x; at < x + width; at++) {
        if (!rect_holds(sheet->area, sheet->left + at, sheet->top + y))
            return false;
        bool clear = canvas->cells[(sheet->top + y) * canvas->width + sheet->left + at].code == ' ';
        for (int i = 1; !clear && i + 1 < route->count; i++)
            clear = route->cells[i].x == at && route->cells[i].y == y;
        if (!clear)
            return false;
    }
    return true;
}

/* Near the middle of the line, on it or else `beside` it. False if there is no room. */
static bool write_on_route(const Lines *sheet, const Route *route, Style style, const char *text,
                           bool beside)
{
    int width = canvas_text_width(sheet->frame->canvas, text);
    for (int i = 0; width > 0 && i < route->count * (1 + beside); i++) {
        int turn = i % route->count;
        int way = i < route->count ? 1 : -1;
        RouteCell cell =
            route->cells[(route->count - 1) / 2 + (turn % 2 ? (turn + 1) / 2 : -turn / 2)];
        bool upright = cell.forward % 2 == 0;
        int x = !beside || !upright ? cell.x - width / 2 : way > 0 ? cell.x + 1 : cell.x - width;
        int y = cell.y - (beside && !upright ? way : 0);
        /* Other lines and labels stay a cell away, but for its own line's arrowheads. */
        int before = !(beside && upright && way > 0);
        int after = !(beside && upright && way < 0);
        if (!is_clear(sheet, route, x - before, y, width + before + after))
            continue;
        Pen pen =
            pen_lines(sheet->frame->canvas, (Rect){sheet->left + x, sheet->top + y, width, 1});
        pen_name(&pen, style, text, width);
        return true;
    }
    return false;
}

/* The jobs on one line: their names and sizes, or their sizes, or their count, as room allows. */
static bool label_route(const Lines *sheet, int first)
{
    const Shown *shown = sheet->shown;
    const Route *routes = sheet->drawing->schematic.routes;
    char texts[3][MOST_LABELLED * (sizeof(Label) + sizeof(NumberText))] = {""};
    int count = 0;
    Style style = INK_PLAIN;
    for (int i = first; i >= 0; i = routes[i].next) {
        const Edge *edge = &sheet->drawing->graph.edges[i];
        int job = shown->view->sample->jobs[edge->entry];
        if (!shown_has_arrived(shown, edge->entry) || ++count > MOST_LABELLED)
            continue;
        Label name = brief_name(&shown->view->instance->jobs, job);
        NumberText size = size_text(shown->view->instance, shown->view->sample->sizes[edge->entry]);
        /* Like the line, it has the colour of its last job, or of the selection. */
        style = style == LIT_STYLE ? style : edge_style(sheet, edge);
        if (shown->scene->unit && job == shown->job && routes[first].next < 0)
            text_copy(texts[0], sizeof texts[0], name.text);
        if (shown->scene->unit)
            continue;
        APPEND(texts[0], "%s%s:%s", count > 1 ? " + " : "", name.text, size.text);
        APPEND(texts[1], "%s%s", count > 1 ? "+" : "", size.text);
    }
    if (count > 1)
        snprintf(texts[2], sizeof texts[2], "×%d", count);
    for (int i = count > MOST_LABELLED ? 2 : 0; i < COUNT_OF(texts); i++)
        for (int beside = 0; beside < 2; beside++)
            if (write_on_route(sheet, &routes[first], style, texts[i], beside))
                return true;
    return false;
}

/* Jobs with the same two machines share a line, so those that stand out come later. */
static void draw_schematic(const Lines *sheet)
{
    const Graph *graph = &sheet->drawing->graph;
    const Schematic *schematic = &sheet->drawing->schematic;
    for (int pass = 0; pass < 2 * LAYERS; pass++) {
        for (int i = 0; i < graph->edge_count; i++) {
            const Edge *edge = &graph->edges[i];
            NodeBox hub = schematic->boxes[edge->nodes[1]];
            Style style = edge_style(sheet, edge);
            if (!shown_has_arrived(sheet->shown, edge->entry) ||
                pass % LAYERS != (style == LIT_STYLE))
                continue;
            (pass < LAYERS ? draw_route : draw_heads)(sheet, edge, &schematic->routes[i]);
            if (edge->nodes[1] >= graph->machine_count)
                put(sheet, hub.x, hub.y, MARK_CODE(MARK_PLACED),
                    line_ink(sheet->shown, sheet->shown->view->sample->jobs[edge->entry]));
        }
    }
    for (int machine = 0; machine < graph->machine_count; machine++)
        draw_machine(sheet, machine);
    /* A job with several spokes is labelled on one. */
    for (int i = 0, labelled = -1; i < graph->edge_count; i++)
        if (!schematic->routes[i].repeats && graph->edges[i].entry != labelled &&
            label_route(sheet, i))
            labelled = graph->edges[i].entry;
}

static Point point_of(const Lines *sheet, int node)
{
    const Graph *graph = &sheet->drawing->graph;
    const Schematic *size = &sheet->drawing->schematic;
    return (Point){
        DOTS_ACROSS * (sheet->left - sheet->area.x) +
            graph->spots[node].x / fmax(graph->size.x, 1e-9) * (DOTS_ACROSS * size->width - 1),
        DOTS_DOWN * (sheet->top - sheet->area.y) +
            graph->spots[node].y / fmax(graph->size.y, 1e-9) * (DOTS_DOWN * size->height - 1)};
}

/* What stands out is drawn last, since a cell has one colour. */
static void draw_outline(const Lines *sheet)
{
    const Graph *graph = &sheet->drawing->graph;
    Canvas *canvas = sheet->frame->canvas;
    bool roomy = graph->machine_count * 12 <=
                 sheet->drawing->schematic.width * sheet->drawing->schematic.height;
    for (int machine = 0; machine < graph->machine_count; machine++)
        dots_set(canvas, sheet->area, point_of(sheet, machine), INK_FAINT);
    for (Style bold = 0; bold <= STYLE_BOLD; bold += STYLE_BOLD) {
        for (int i = 0; i < graph->edge_count; i++) {
            const Edge *edge = &graph->edges[i];
            Style style = edge_style(sheet, edge);
            if (shown_has_arrived(sheet->shown, edge->entry) && (style & STYLE_BOLD) == bold)
                dots_line(canvas, sheet->area, point_of(sheet, edge->nodes[0]),
                          point_of(sheet, edge->nodes[1]), 1, style);
        }
    }
    for (int machine = 0; machine < graph->machine_count; machine++)
        if (roomy || shown_is_lit(sheet->shown, machine))
            dots_mark(canvas, sheet->area, point_of(sheet, machine), L'•',
                      machine_style(sheet, machine) & ~STYLE_REVERSE);
}

static void name_densest(const Lines *sheet)
{
    const Solution *solution = &sheet->shown->scene->sides[sheet->shown->side].solution;
    if (!sheet->shown->dense || solution->densest_count != 1)
        return;
    Point point = point_of(sheet, solution->densest[0]);
    Rect beside = {sheet->area.x + (int)point.x / DOTS_ACROSS + 1,
                   sheet->area.y + (int)point.y / DOTS_DOWN, 0, 1};
    beside.width = sheet->area.x + sheet->area.width - beside.x;
    Pen pen = pen_lines(sheet->frame->canvas, beside);
    if (rect_holds(sheet->area, beside.x, beside.y))
        pen_try(&pen, STYLE_DENSEST, "%s",
                brief_name(&sheet->shown->view->instance->machines, solution->densest[0]).text);
}

static bool has_two_heads(const Lines *sheet)
{
    const Graph *graph = &sheet->drawing->graph;
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->edge_count; edge++)
        if (edge->nodes[1] < graph->machine_count &&
            shown_part(sheet->shown, edge->entry, edge->nodes[0]) > 0 &&
            shown_part(sheet->shown, edge->entry, edge->nodes[1]) > 0)
            return true;
    return false;
}

/* The first machine in brackets, or -1. */
static int first_widened(const Drawing *drawing)
{
    for (int i = 0; drawing->form == FORM_SCHEMATIC && i < drawing->graph.machine_count; i++)
        if (is_widened(drawing, i))
            return i;
    return -1;
}

static void add_lines(const Lines *sheet, Pen *legend, bool hubs)
{
    const Shown *shown = sheet->shown;
    Style ink = shown_by_group(shown) ? INK_PLAIN : side_ink(shown->side);
    bool placed = shown->step != STEP_SIZES || shown->view->in_parts;
    bool shared = false;
    for (int i = 0; i < sheet->drawing->graph.edge_count; i++)
        shared |= sheet->drawing->schematic.routes[i].repeats;
    /* To leave room for the other marks. */
    bool brief = shared || first_widened(sheet->drawing) >= 0 || legend->area.width < ROOMY_LEGEND;
    const char *arrow = hubs ? MARK_PLACED "─▶" : "──▶";
    const char *more = placed ? ", and where it went" : " joins its machines";
    legend_add(legend, ink, placed ? arrow : "───", "a job%s",
               !shown->scene->unit ? ", as name:size"
               : brief             ? ""
                                   : more);
    if (has_two_heads(sheet))
        legend_add(legend, ink, "◀─▶", "split");
    if (shared)
        legend_add(legend, ink, shown->scene->unit ? "×2" : "+",
                   shown->scene->unit ? "2 jobs" : "share a line");
}

/* Where some are written as a number, the first such is the example. */
static void add_beads(const Lines *sheet, Pen *legend)
{
    const char *which = sheet->shown->view->reservation->all ? "that went there" : "with no choice";
    char mark[32];
    int count = 0;
    for (int i = 0; i < sheet->drawing->graph.machine_count && count <= DRAWING_BEADS; i++)
        count = beads_on(sheet, i);
    snprintf(mark, sizeof mark, "●%d", count);
    if (count > DRAWING_BEADS)
        legend_add(legend, side_ink(sheet->shown->side), mark, "is %d jobs %s", count, which);
    else
        legend_add(legend, side_ink(sheet->shown->side), "●", "a job %s", which);
}

static void write_legend(const Lines *sheet, Pen *legend)
{
    const Shown *shown = sheet->shown;
    const Graph *graph = &sheet->drawing->graph;
    Style ink = side_ink(shown->side);
    int hubs = graph->node_count - graph->machine_count;
    int widened = first_widened(sheet->drawing);
    bool beads =
        graph->edge_count == 0 || (!hubs && graph->edge_count < shown->view->sample->count);
    if (sheet->drawing->form == FORM_OUTLINE) {
        legend_add(legend, ink, "⠤⠒", "a job joins its machines");
    } else {
        if (graph->edge_count > 0)
            add_lines(sheet, legend, hubs > 0);
        if (beads)
            add_beads(sheet, legend);
    }
    if (shown->dense)
        legend_add(legend, STYLE_DENSEST, sheet->drawing->form == FORM_OUTLINE ? "━━" : "█━",
                   "densest set");
    char name[sizeof(Label) + 2] = "•";
    if (sheet->drawing->form != FORM_OUTLINE)
        snprintf(name, sizeof name, widened < 0 ? "%s" : "[%s]",
                 roster_label(&sheet->drawing->labels, int_max(widened, 0)).text);
    if (widened >= 0)
        legend_add(legend, STYLE_BOLD, name, "a machine");
    legend_add_selection(legend, sheet->frame, "━━");
    if (sheet->largest)
        legend_add(legend, INK_FAINT, "──", "outside the largest part");
    if (widened < 0)
        legend_add(legend, STYLE_BOLD, name, "a machine");
    legend_note(legend, "n: as a matrix");
}

void lines_draw(const Frame *frame, Rect area, Rect view, const bool *largest, Pen *legend)
{
    const Drawing *drawing = frame->moment->drawing;
    Lines sheet = {
        frame,   area,   area.x - view.x, area.y - view.y, &frame->sides[frame->place->focus],
        drawing, largest};
    (drawing->form == FORM_SCHEMATIC ? draw_schematic : draw_outline)(&sheet);
    if (drawing->form == FORM_OUTLINE)
        name_densest(&sheet);
    write_legend(&sheet, legend);
}
