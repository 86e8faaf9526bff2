/* The reservation graph as lines: a schematic with labels and arrowheads, or an outline. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/explore/panels.h"
#include "ui/widgets/dots.h"

enum {
    ROOMY_LEGEND = 100, /* columns */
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

/* In the turns, a job is drawn once it has arrived. */
static bool has_arrived(const Shown *shown, int entry)
{
    return shown->step < STEP_FIRST_TURN || placement_pieces_of(&shown->view->placement, entry) > 0;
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
    return side_confines(shown->view, shown->view->dense, edge->entry) ? DENSE_STYLE
                                                                       : side_ink(shown->side);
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
    if (shown->view->dense && shown->view->dense[machine])
        return DENSE_STYLE | STYLE_REVERSE;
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

/* A large job's name, as near to the middle of its line as there is room. */
static void name_route(const Lines *sheet, const Edge *edge, const Route *route)
{
    const SideView *view = sheet->shown->view;
    int job = view->sample->jobs[edge->entry];
    if (large_rank(view->large, job) < 0 || !has_arrived(sheet->shown, edge->entry))
        return;
    Label name = brief_name(&view->instance->jobs, job);
    int width = canvas_text_width(sheet->frame->canvas, name.text);
    for (int i = 0; i + 2 < route->count; i++) {
        RouteCell cell = route->cells[(route->count - 1) / 2 + (i % 2 ? (i + 1) / 2 : -i / 2)];
        int x = cell.x - width / 2;
        if (!is_clear(sheet, route, x - 1, cell.y, width + 2))
            continue;
        Pen pen =
            pen_lines(sheet->frame->canvas, (Rect){sheet->left + x, sheet->top + cell.y, width, 1});
        pen_name(&pen, job_ink(sheet->shown, job) | STYLE_BOLD, name.text, width);
        return;
    }
}

static void draw_schematic(const Lines *sheet)
{
    const Graph *graph = &sheet->drawing->graph;
    const Schematic *schematic = &sheet->drawing->schematic;
    for (int heads = 0; heads < 2; heads++) {
        for (int i = 0; i < graph->edge_count; i++) {
            const Edge *edge = &graph->edges[i];
            NodeBox hub = schematic->boxes[edge->nodes[1]];
            if (!has_arrived(sheet->shown, edge->entry))
                continue;
            (heads ? draw_heads : draw_route)(sheet, edge, &schematic->routes[i]);
            if (edge->nodes[1] >= graph->machine_count)
                put(sheet, hub.x, hub.y, L'○', side_ink(sheet->shown->side) | STYLE_BOLD);
        }
    }
    for (int machine = 0; machine < graph->machine_count; machine++)
        draw_machine(sheet, machine);
    for (int i = 0; i < graph->edge_count; i++)
        name_route(sheet, &graph->edges[i], &schematic->routes[i]);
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
            if (has_arrived(sheet->shown, edge->entry) && (style & STYLE_BOLD) == bold)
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
    if (!sheet->shown->view->dense || solution->densest_count != 1)
        return;
    Point point = point_of(sheet, solution->densest[0]);
    Rect beside = {sheet->area.x + (int)point.x / DOTS_ACROSS + 1,
                   sheet->area.y + (int)point.y / DOTS_DOWN, 0, 1};
    beside.width = sheet->area.x + sheet->area.width - beside.x;
    Pen pen = pen_lines(sheet->frame->canvas, beside);
    if (rect_holds(sheet->area, beside.x, beside.y))
        pen_try(&pen, DENSE_STYLE, "%s",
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

static void add_widened(const Drawing *drawing, Pen *legend, int machine)
{
    char mark[sizeof(Label) + 2];
    snprintf(mark, sizeof mark, "[%s]", roster_label(&drawing->labels, machine).text);
    legend_add(legend, STYLE_BOLD, mark, "a machine");
}

/* `brief` leaves room for the other marks. */
static void add_lines(const Lines *sheet, Pen *legend, bool hubs, bool brief)
{
    const Shown *shown = sheet->shown;
    Style ink = side_ink(shown->side);
    const char *arrow = hubs ? "○─▶" : "──▶";
    if (has_two_heads(sheet)) {
        legend_add(legend, ink, arrow, "a job");
        legend_add(legend, ink, "◀─▶", brief ? "split" : "a job split between two");
    } else if (brief)
        legend_add(legend, ink, shown->step == STEP_SIZES ? "───" : arrow, "a job");
    else if (shown->view->in_parts)
        legend_add(legend, ink, arrow, "a job, and who has a part");
    else if (shown->step == STEP_SIZES)
        legend_add(legend, ink, "───", "a job joins its machines");
    else
        legend_add(legend, ink, arrow,
                   hubs || shown->view->dense ? "a job, and where it went"
                                              : "a job: of its two machines, ▶ got it");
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
            add_lines(sheet, legend, hubs > 0,
                      beads && widened >= 0 && legend->area.width < ROOMY_LEGEND);
        if (beads)
            add_beads(sheet, legend);
    }
    if (shown->view->dense)
        legend_add(legend, DENSE_STYLE, sheet->drawing->form == FORM_OUTLINE ? "━━" : "█━",
                   "densest set");
    if (widened >= 0)
        add_widened(sheet->drawing, legend, widened);
    if (shown->job >= 0 || shown->machine >= 0)
        legend_add(legend, LIT_STYLE, "━━",
                   shown->step >= STEP_FIRST_TURN ? "just came or moved" : "selected");
    if (sheet->largest)
        legend_add(legend, INK_FAINT, "──", "outside the largest part");
    if (sheet->drawing->form == FORM_OUTLINE)
        legend_add(legend, STYLE_BOLD, "•", "a machine");
    else if (widened < 0)
        legend_add(legend, STYLE_BOLD, roster_label(&sheet->drawing->labels, 0).text, "a machine");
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
