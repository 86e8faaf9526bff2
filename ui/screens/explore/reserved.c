/* What every job reserved, before any size is known: a row for each, above the bins' own places. */
#include "base/text.h"
#include "ui/screens/explore/explore.h"

enum {
    WIDEST_NAME = 24,
};

static void draw_job(App *app, const BinsFrame *frame, const Bins *bins, const Shown *shown,
                     int job, int y)
{
    const Reservation *reservation = shown->view->reservation;
    const int *machines = reservation_of(reservation, job);
    int count = reservation->counts[job];
    Style style = job == shown->job ? LIT_STYLE : side_ink(shown->side);
    int left = bins_place(frame, bins, machines[0]).x;
    int right = bins_place(frame, bins, machines[count - 1]).x;
    int middle = (frame->width - 1) / 2;
    canvas_fill(&app->canvas, (Rect){left + middle, y, right - left, 1}, L'─', style);
    for (int bin = 0; bin < bins->count; bin++) {
        int x = bins_place(frame, bins, bin).x;
        bool allowed = instance_allows(shown->view->instance, job, bin);
        if (!allowed || x < left || x > right)
            canvas_put(&app->canvas, x + middle, y, allowed ? L'·' : L'×', INK_FRAME);
    }
    for (int i = 0; i < count; i++)
        canvas_put(&app->canvas, bins_place(frame, bins, machines[i]).x + middle, y, L'○',
                   style | STYLE_BOLD);
}

static void draw_rows(App *app, Rect area, const Shown *shown)
{
    const Instance *instance = shown->view->instance;
    Window *window = &explore_state(app)->reserved;
    Bins bins = {.count = instance->machines.count, .names = &instance->machines};
    bins.lit_count = shown_lit(shown, &bins.lit);
    BinsFrame frame = bins_draw_floor(&app->canvas, area, &bins);
    Rect rows = {area.x, area.y, area.width, frame.plot.y + frame.plot.height - area.y};
    int room = frame.plot.x - area.x - 1;
    Labelling names = roster_labelling(&instance->jobs, int_min(room, WIDEST_NAME));
    window_fit(window, 1, instance->jobs.count, 1, rows.height);
    Pen pen = pen_lines(&app->canvas, rows);
    for (int job = window->view.y; pen.y < window->view.height; job++) {
        clickable_job(app, (Rect){rows.x, rows.y + pen.y, rows.width, 1}, shown, job);
        if (names.width <= room)
            pen_cell(&pen, job == shown->job ? STYLE_SELECTED : INK_FAINT, -room, "%s",
                     roster_label(&names, job).text);
        draw_job(app, &frame, &bins, shown, job, rows.y + pen.y);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, rect_inset(rows, 1, 0), window->view.y, rows.height,
                   window->height);
}

void reserved_draw(App *app, Rect box, const Shown *shown, Pen *legend)
{
    Explore *state = explore_state(app);
    const Window *window = &state->reserved;
    Rect area = rect_inset(box, 1, 1);
    if (shown->view->reservation->all) {
        draw_notice(&app->canvas, area, INK_FAINT, "Any job may use any machine.");
        return;
    }
    state->steered = &state->reserved;
    if (bins_pitch(area, shown->view->instance->machines.count) == 0) {
        matrix_draw(app, box, shown, NULL, legend);
        return;
    }
    draw_rows(app, area, shown);
    state->reserved.can_zoom = false;
    Pen pen = box_bottom(&app->canvas, box);
    if (window_is_partial(window))
        pen_try(&pen, INK_FAINT, " rows %d–%d of %s (PgDn) ", window->view.y + 1,
                window->view.y + window->view.height, text_count(window->height).text);
    if (!legend)
        return;
    bool restricted = instance_has_only(shown->view->instance);
    legend_add(legend, INK_PLAIN, "",
               restricted ? "a row is a job" : "a row is a job that may turn up");
    legend_add(legend, INK_PLAIN, "", "a column is a machine");
    legend_add(legend, side_ink(shown->side), "○", "reserved");
    if (restricted)
        legend_add(legend, INK_FRAME, "×", "forbidden");
}
