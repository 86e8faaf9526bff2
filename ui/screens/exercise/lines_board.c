/* An exercise as the lectures draw it: a job is a line between its machines, pointed at one end. */
#include "ui/screens/exercise/attempt.h"
#include "ui/widgets/marks.h"

/* The layout is kept while its room stays the same. Every job is an entry. */
static bool lay_out(Attempt *attempt, Rect area)
{
    const Drawing *old = attempt->drawing;
    if (!old || old->schematic.width != area.width || old->schematic.height != area.height) {
        int jobs[EXERCISE_JOBS];
        for (int job = 0; job < EXERCISE_JOBS; job++)
            jobs[job] = job;
        Scene scene = {.match.source.instance = attempt->exercise->instance,
                       .sample = {attempt->exercise->jobs, jobs, NULL},
                       .sides[0].reservation = attempt->reserved};
        drawing_release(attempt->drawing);
        attempt->drawing = drawing_make(
            &scene, (DrawingRequest){FORM_SCHEMATIC, 0, area.width, area.height, false}, NULL,
            &(Error){0});
    }
    return attempt->drawing && attempt->drawing->form == FORM_SCHEMATIC;
}

static bool is_set(const Attempt *attempt)
{
    return attempt->exercise->kind->form == ANSWER_SET;
}

static const Answer *answer_shown(const Attempt *attempt)
{
    return attempt->stage == ATTEMPT_SHOWN ? &attempt->exercise->best : &attempt->answer;
}

/* Bold for a job that is trapped, in hand, or to be moved. */
static Style job_style(const Attempt *attempt, int job)
{
    if (is_set(attempt))
        return attempt->exercise->sets[job] & ~answer_shown(attempt)->rows[0] ? INK_B
                                                                              : STYLE_DENSEST;
    if (attempt->stage == ATTEMPT_CHECKED && attempt_has_better(attempt))
        return attempt->feedback.faults >> job & 1 ? INK_WARN | STYLE_BOLD : INK_B;
    return job == attempt->grid.jobs.selected ? INK_ACCENT | STYLE_BOLD : INK_B;
}

/* Writes the text only on blank cells. */
static bool write_if_clear(Canvas *canvas, Rect area, int x, int y, Style style, const char *text)
{
    Rect place = {area.x + x, area.y + y, canvas_text_width(canvas, text), 1};
    for (int at = place.x; at < place.x + place.width; at++)
        if (!rect_holds(area, at, place.y) ||
            canvas->cells[place.y * canvas->width + at].code != ' ')
            return false;
    Pen pen = pen_lines(canvas, place);
    pen_name(&pen, style, text, place.width);
    return true;
}

/* The jobs that share a line, by name and size or else by size, from its middle outwards. */
static void label_line(Canvas *canvas, Rect area, const Attempt *attempt, int first)
{
    const Route *routes = attempt->drawing->schematic.routes;
    const Route *route = &routes[first];
    Phrase texts[2] = {0};
    Style style = INK_B;
    for (int i = first; i >= 0; i = routes[i].next) {
        int job = attempt->drawing->graph.edges[i].entry;
        double size = attempt->exercise->sizes[job];
        APPEND(texts[0].text, "%s%.8s:%.3g", i > first ? "+" : "",
               roster_name(&attempt->exercise->instance->jobs, job).text, size);
        APPEND(texts[1].text, "%s%.3g", i > first ? "+" : "", size);
        style = style & STYLE_BOLD ? style : job_style(attempt, job);
    }
    for (int i = 0; i < 2 * route->count; i++) {
        const char *text = texts[i / route->count].text;
        int turn = i % route->count;
        RouteCell cell =
            route->cells[(route->count - 1) / 2 + (turn % 2 ? turn / 2 + 1 : -turn / 2)];
        int width = canvas_text_width(canvas, text);
        for (int side = 0; side < 2; side++)
            if (cell.forward % 2 ? write_if_clear(canvas, area, cell.x - width / 2,
                                                  cell.y - 1 + 2 * side, style, text)
                                 : write_if_clear(canvas, area, side ? cell.x - width : cell.x + 1,
                                                  cell.y, style, text))
                return;
    }
}

static void draw_edge(Canvas *canvas, Rect area, const Attempt *attempt, int index, bool heads)
{
    static const wchar_t *const strokes[] = {L"   ╰ │╭  ╯─ ╮", L"   ┗ ┃┏  ┛━ ┓"};
    const Edge *edge = &attempt->drawing->graph.edges[index];
    const Route *route = &attempt->drawing->schematic.routes[index];
    Style style = job_style(attempt, edge->entry);
    for (const RouteCell *at = route->cells; !heads && at < route->cells + route->count; at++)
        canvas_put(canvas, area.x + at->x, area.y + at->y,
                   strokes[!!(style & STYLE_BOLD)][1U << at->backward | 1U << at->forward], style);
    for (int end = 0; heads && end < 2; end++) {
        RouteCell cell = route->cells[end ? route->count - 1 : 0];
        NodeBox node = attempt->drawing->schematic.boxes[edge->nodes[end]];
        if (edge->nodes[end] >= attempt->exercise->machines)
            canvas_put(canvas, area.x + node.x, area.y + node.y, MARK_CODE(MARK_PLACED), style);
        else if (!is_set(attempt) &&
                 answer_shown(attempt)->rows[edge->entry] >> edge->nodes[end] & 1)
            canvas_put(canvas, area.x + cell.x, area.y + cell.y,
                       L"▲▶▼◀"[end ? cell.forward : cell.backward], style);
    }
}

static void draw_node(Canvas *canvas, Rect area, const Attempt *attempt, int machine)
{
    NodeBox node = attempt->drawing->schematic.boxes[machine];
    bool chosen = is_set(attempt) && answer_shown(attempt)->rows[0] >> machine & 1;
    bool denser = is_set(attempt) && attempt->stage == ATTEMPT_CHECKED &&
                  attempt->feedback.better.rows[0] >> machine & 1;
    Style style = machine == attempt->grid.machines.selected ? STYLE_SELECTED
                  : chosen                                   ? STYLE_DENSEST
                                                             : STYLE_BOLD;
    Pen pen = pen_lines(canvas, (Rect){area.x + node.x, area.y + node.y, node.width, 1});
    canvas_fill(canvas, pen.area, L'─', style);
    pen_name(&pen, style, roster_label(&attempt->drawing->labels, machine).text, node.width);
    canvas_fill(canvas,
                pen_take(&pen, int_min(attempt->drawing->graph.beads[machine], node.width - pen.x)),
                MARK_CODE(MARK_PLACED), INK_B);
    /* Each mark takes a free cell beside the name, or else one at its corners. */
    for (int mark = 0; mark < 2; mark++)
        for (int i = 0; (mark ? denser : chosen) && i < 6; i++)
            if (write_if_clear(canvas, area, i % 2 ? node.x - 1 : node.x + node.width,
                               node.y + (i / 2 + 1) % 3 - 1,
                               mark ? INK_GOOD | STYLE_BOLD : STYLE_DENSEST,
                               mark ? MARK_BEST : MARK_DENSEST))
                break;
}

void draw_lines_board(Canvas *canvas, Rect box, Attempt *attempt, const char *title)
{
    Rect area = draw_box(canvas, box, "%s", title);
    if (!lay_out(attempt, area)) {
        draw_notice(canvas, area, INK_FAINT, "These lines need a larger window.");
        return;
    }
    const Graph *graph = &attempt->drawing->graph;
    /* Lines, then heads; and of jobs that share a line, those that stand out come last. */
    for (int pass = 0; pass < 4; pass++)
        for (int i = 0; i < graph->edge_count; i++)
            if (pass % 2 == !!(job_style(attempt, graph->edges[i].entry) & STYLE_BOLD))
                draw_edge(canvas, area, attempt, i, pass >= 2);
    for (int machine = 0; machine < graph->machine_count; machine++)
        draw_node(canvas, area, attempt, machine);
    for (int i = 0; i < graph->edge_count; i++)
        if (!attempt->drawing->schematic.routes[i].repeats &&
            (i == 0 || graph->edges[i].entry != graph->edges[i - 1].entry))
            label_line(canvas, area, attempt, i);
    bool wrong = attempt->stage == ATTEMPT_CHECKED && attempt_has_better(attempt);
    Pen pen = box_bottom(canvas, box);
    if (is_set(attempt))
        pen_try(&pen, INK_FAINT, " " MARK_DENSEST " set ━ trapped job %s",
                wrong ? MARK_BEST " denser " : "");
    else
        pen_try(&pen, INK_FAINT, " ─▶ job:size goes ━ %s ", wrong ? "moves" : "in hand");
}
