/* The panel of the reservation graph: its form, its connected parts, and how the largest grows. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/explore/panels.h"

#define ZOOM_FACTOR 1.5

enum {
    WIDEST_SHEET = 1200,
    GROWTH_FROM = 32, /* machines */
    LEAST_WIDTH = 58,
    WIDE = 110,
    GROWTH_AXIS = 5,
    FEW_ROWS = 3,
    FEW_CROSSINGS = 2,
    MOST_TERMS = 12,
};

static void write_parts(Pen *pen, const Parts *parts)
{
    char alone[80] = "";
    if (parts->alone > 0)
        snprintf(alone, sizeof alone, " · %s alone", text_count(parts->alone).text);
    if (parts->count == 0)
        pen_try(pen, INK_FAINT, " no job joins two machines ");
    for (int listed = int_min(parts->count, PARTS_LISTED); listed > 0; listed--) {
        char sizes[PARTS_LISTED * 16] = "";
        char more[96] = "";
        for (int i = 0; i < listed; i++)
            APPEND(sizes, "%s%d", i ? ", " : "", parts->largest[i].machines);
        if (listed < parts->count)
            snprintf(more, sizeof more, " and %s more", text_count(parts->count - listed).text);
        if (pen_try(pen, INK_FAINT, " %s %s machines%s%s ",
                    parts->count > 1 ? "connected parts of" : "one connected part of", sizes, more,
                    alone))
            return;
    }
    if (parts->count > 0)
        pen_try(pen, INK_FAINT, " largest part: %d ", parts->largest[0].machines);
}

/* The sizes that cannot leave the densest set, added up. */
static void write_densest(Pen *pen, const Shown *shown)
{
    const SideView *view = shown->view;
    const Solution *solution = &shown->scene->sides[shown->side].solution;
    char terms[MOST_TERMS * sizeof(NumberText)] = "";
    double sum = 0;
    if (!shown->dense || shown->scene->unit || solution->densest_jobs < 2 ||
        solution->densest_jobs > MOST_TERMS)
        return;
    for (int entry = 0; entry < view->sample->count; entry++) {
        if (!side_confines(view, shown->dense, entry))
            continue;
        sum += view->sample->sizes[entry];
        APPEND(terms, "%s%s", *terms ? "+" : "",
               size_text(view->instance, view->sample->sizes[entry]).text);
    }
    pen_try(pen, STYLE_DENSEST, " %s = %s on %s ", terms, size_text(view->instance, sum).text,
            text_counted(solution->densest_count, "machine").text);
}

static void write_tick(Pen *pen, int x, const char *text)
{
    int width = canvas_text_width(pen->canvas, text);
    int start = int_clamp(x - width / 2, 0, pen->area.width - width);
    if (start >= pen->x) {
        pen->x = start;
        pen_write(pen, INK_FAINT, text);
        pen->x++;
    }
}

/* The share of the machines in the largest part, against the jobs so far for each machine. */
static void draw_growth(const Frame *frame, Rect box, const Shown *shown)
{
    const Parts *parts = &frame->moment->parts;
    Canvas *canvas = frame->canvas;
    int machines = shown->view->instance->machines.count;
    int arrived = scene_arrived(shown->scene, shown->step);
    Rect plot = rect_inset(draw_box(canvas, box, "Largest part"), -1, 0);
    Pen above = pen_lines(canvas, rect_cut_top(&plot, 1));
    pen_try(&above, INK_FAINT, "share of the machines");
    Pen below = pen_lines(canvas, rect_cut_bottom(&plot, FEW_ROWS));
    Pen side = pen_lines(canvas, rect_cut_left(&plot, GROWTH_AXIS));
    double jobs_a_column = fmax(shown->scene->sample.count, machines) / (double)plot.width;
    int half = (int)(machines / 2.0 / jobs_a_column);
    canvas_fill(canvas, (Rect){plot.x + half, plot.y, 1, plot.height}, L'┊', INK_FAINT);
    for (int x = 0; x < plot.width && x * jobs_a_column < arrived; x++) {
        int jobs = int_min((int)((x + 1) * jobs_a_column), arrived);
        bool crowded = shown->scene->unit && parts->crowded > 0 && jobs >= parts->crowded;
        draw_column(canvas, (Rect){plot.x + x, plot.y, 1, plot.height},
                    (double)parts->growth[jobs] / machines,
                    crowded ? INK_WARN : side_ink(shown->side));
    }
    pen_write(&side, INK_FAINT, "100%");
    side = pen_lines(canvas, (Rect){side.area.x, plot.y + plot.height / 2, GROWTH_AXIS, 1});
    pen_write(&side, INK_FAINT, " 50%");
    write_tick(&below, GROWTH_AXIS, "0");
    write_tick(&below, GROWTH_AXIS + half, "0.5");
    write_tick(&below, GROWTH_AXIS + (int)(machines / jobs_a_column), "1");
    pen_newline(&below);
    below.x = GROWTH_AXIS;
    pen_try(&below, INK_FAINT, "jobs per machine");
    pen_newline(&below);
    if (parts->crowded > 0 && shown->scene->unit)
        legend_add(&below, INK_WARN, "█", "one each won't fit");
    else
        legend_add(&below, INK_FAINT, "┊", "a giant is due");
}

static void draw_lines(const GraphPanel *panel, const Frame *frame, const Shown *shown, Pen *legend)
{
    const Moment *moment = frame->moment;
    const Schematic *sheet = &moment->drawing->schematic;
    Rect box = panel->box;
    Rect inside = rect_inset(box, 1, 1);
    const Window *window = &panel->window;
    bool growing = shown->step >= STEP_FIRST_TURN && moment->parts.count > 0 &&
                   (panel->chart.width > 0 || shown->view->instance->machines.count >= GROWTH_FROM);
    lines_draw(frame, inside, window->view, growing ? moment->parts.in_largest : NULL, legend);
    Pen pen = box_bottom(frame->canvas, box);
    if (window->zoom > 0)
        pen_try(&pen, INK_ACCENT, " zoomed in: Shift-arrows pan, Z goes back ");
    if (moment->drawing->form == FORM_OUTLINE &&
        moment->drawing->graph.edge_count > 2 * moment->drawing->graph.machine_count)
        pen_try(&pen, INK_WARN, " too many jobs to follow: n shows a matrix ");
    write_densest(&pen, shown);
    write_prices(&pen, shown);
    write_parts(&pen, &moment->parts);
    if (window->zoom == 0 &&
        (moment->drawing->form == FORM_OUTLINE || sheet->crossings > FEW_CROSSINGS))
        pen_try(&pen, INK_ACCENT, "· z: more room ");
    draw_scrollbar(frame->canvas, rect_inset(inside, 1, 0), window->view.y,
                   inside.height + frame->app->notice_height, window->height);
}

/* Unasked, it is there for the random graphs of the theory, where it costs the lines no room that
 * they need. It stays for the whole day, so that the graph holds still when the turns begin. */
static bool has_growth(const GraphPanel *panel, const Frame *frame, Rect box, const Shown *shown)
{
    const Reservation *reservation = shown->view->reservation;
    const Sample *sample = &shown->scene->sample;
    int machines = shown->view->instance->machines.count;
    if (box.width < LEAST_WIDTH || box.height <= 2 * FEW_ROWS + 2 || reservation->all)
        return false;
    if (panel->growth != GROWTH_IF_APT)
        return panel->growth == GROWTH_SHOWN;
    return frame->view == VIEW_GRAPH && shown->scene->unit && sample->count > 0 &&
           sample->count <= 2 * machines && reservation->counts[sample->jobs[0]] == 2 &&
           machines >= (box.width >= WIDE ? GROWTH_FROM : 3 * GROWTH_FROM);
}

static const Drawing *drawing_in_focus(const Frame *frame)
{
    return frame->moment->request.side == frame->place->focus ? frame->moment->drawing : NULL;
}

Window *graph_panel_arrange(GraphPanel *panel, const Frame *frame, Rect room, Rect area)
{
    const Shown *shown = &frame->sides[frame->place->focus];
    const Drawing *drawing = frame->moment->drawing;
    if (!app_panel(frame->app, room, &area))
        return NULL;
    panel->chart = rect_cut_right(
        &area, has_growth(panel, frame, area, shown) ? int_max(area.width / 4, 23) : 0);
    panel->box = area;
    Rect inside = rect_inset(area, 1, 1);
    bool matrix = drawing && drawing->form == FORM_MATRIX;
    double factor = matrix ? 1 : pow(ZOOM_FACTOR, panel->window.zoom);
    /* A message takes rows for a moment only, which is no reason to lay the graph out again. */
    panel->request = (DrawingRequest){
        panel->form ? panel->form : FORM_BEST, shown->side, (int)(factor * inside.width),
        (int)(factor * (inside.height + frame->app->notice_height)), false};
    panel->window.can_zoom = panel->request.width * ZOOM_FACTOR <= WIDEST_SHEET;
    if (shown->step == STEP_RESERVED)
        return matrix_arrange(&panel->matrix, frame, area, NULL);
    if (matrix && drawing_in_focus(frame))
        return matrix_arrange(&panel->matrix, frame, area, drawing->by_size);
    if (drawing && drawing_request_equals(panel->request, frame->moment->request))
        window_fit(&panel->window, drawing->schematic.width, drawing->schematic.height,
                   inside.width, inside.height);
    return &panel->window;
}

void graph_panel_draw(const GraphPanel *panel, const Frame *frame)
{
    const Shown *shown = &frame->sides[frame->place->focus];
    const Drawing *drawing = drawing_in_focus(frame);
    Pen legend = legend_below(frame, panel->box);
    legend.area.width += panel->chart.width;
    Rect inside = draw_side_box(frame, panel->box, shown->side,
                                shown->step == STEP_RESERVED ? "'s reservation" : "'s graph");
    if (panel->chart.width > 0 && drawing)
        draw_growth(frame, panel->chart, shown);
    if (shown->step == STEP_RESERVED || (drawing && drawing->form == FORM_MATRIX))
        matrix_draw(&panel->matrix, frame, panel->box, shown, &legend);
    else if (!drawing)
        draw_notice(frame->canvas, inside, INK_FAINT, "Laying the graph out…");
    else
        draw_lines(panel, frame, shown, &legend);
}
