/* What every job reserved, before any size is known: a row for each, above the bins' own places. */
#include "base/text.h"
#include "ui/screens/explore/panels.h"

enum {
    WIDEST_NAME = 24,
};

static void draw_job(const Frame *frame, const BinsFrame *layout, const Bins *bins,
                     const Shown *shown, int job, int y)
{
    const Reservation *reservation = shown->view->reservation;
    const int *machines = reservation_of(reservation, job);
    int count = reservation->counts[job];
    Style style = job == shown->job ? LIT_STYLE : side_ink(shown->side);
    int left = bins_place(layout, bins, machines[0]).x;
    int right = bins_place(layout, bins, machines[count - 1]).x;
    int middle = (layout->width - 1) / 2;
    canvas_fill(frame->canvas, (Rect){left + middle, y, right - left, 1}, L'─', style);
    for (int bin = 0; bin < bins->count; bin++) {
        int x = bins_place(layout, bins, bin).x;
        bool allowed = instance_allows(shown->view->instance, job, bin);
        if (!allowed || x < left || x > right)
            canvas_put(frame->canvas, x + middle, y, allowed ? L'·' : L'×', INK_FRAME);
    }
    for (int i = 0; i < count; i++)
        canvas_put(frame->canvas, bins_place(layout, bins, machines[i]).x + middle, y, L'○',
                   style | STYLE_BOLD);
}

static void draw_rows(Window *window, const Frame *frame, Rect area, const Shown *shown)
{
    const Instance *instance = shown->view->instance;
    Bins bins = {.count = instance->machines.count, .names = &instance->machines};
    bins.lit_count = shown_lit(shown, &bins.lit);
    BinsFrame layout = bins_draw_floor(frame->canvas, area, &bins);
    Rect rows = {area.x, area.y, area.width, layout.plot.y + layout.plot.height - area.y};
    int room = layout.plot.x - area.x - 1;
    Labelling names = roster_labelling(&instance->jobs, int_min(room, WIDEST_NAME));
    window_fit(window, 1, instance->jobs.count, 1, rows.height);
    Pen pen = pen_lines(frame->canvas, rows);
    for (int job = window->view.y; pen.y < window->view.height; job++) {
        clickable_job(frame, (Rect){rows.x, rows.y + pen.y, rows.width, 1}, shown, job);
        if (names.width <= room)
            pen_cell(&pen, job == shown->job ? STYLE_SELECTED : INK_FAINT, -room, "%s",
                     roster_label(&names, job).text);
        draw_job(frame, &layout, &bins, shown, job, rows.y + pen.y);
        pen_newline(&pen);
    }
    draw_scrollbar(frame->canvas, rect_inset(rows, 1, 0), window->view.y, rows.height,
                   window->height);
}

void reserved_draw(Matrix *state, const Frame *frame, Rect box, const Shown *shown, Pen *legend)
{
    const Window *window = &state->window;
    Rect area = rect_inset(box, 1, 1);
    if (shown->view->reservation->all) {
        draw_notice(frame->canvas, area, INK_FAINT, "Any job may use any machine.");
        return;
    }
    if (bins_pitch(area, shown->view->instance->machines.count) == 0) {
        matrix_draw(state, frame, box, shown, NULL, legend);
        return;
    }
    draw_rows(&state->window, frame, area, shown);
    state->window.can_zoom = false;
    Pen pen = box_bottom(frame->canvas, box);
    if (window_is_partial(window))
        pen_try(&pen, INK_FAINT, " rows %d–%d of %s (PgDn) ", window->view.y + 1,
                window->view.y + window->view.height, text_count(window->height).text);
    if (!legend)
        return;
    bool restricted = instance_has_only(shown->view->instance);
    legend_note(legend, restricted ? "a row is a job" : "a row is a job that may turn up");
    legend_note(legend, "a column is a machine");
    legend_add(legend, side_ink(shown->side), "○", "reserved");
    if (restricted)
        legend_add(legend, INK_FRAME, "×", "forbidden");
}
