/* A reservation as a matrix: a row for each job, and a column for each machine, as in the bins. */
#include "ui/screens/explore/panels.h"

enum {
    SHORTEST_NAME = 4,
    WIDEST_NAME = 20,
    SIZE_COLUMNS = 7,
    OTHER_ROWS = 3, /* the heads, the floor and the machines' names */
};

static int job_in(const Matrix *matrix, const Shown *shown, int row)
{
    return matrix->entries ? shown->view->sample->jobs[matrix->entries[row]] : row;
}

/* The selected job's, or else that of the job of which the sentence below speaks; or -1. */
static int row_to_show(const Matrix *matrix, const Shown *shown)
{
    const Solution *solution = &shown->scene->sides[shown->side].solution;
    int entry = shown->entry;
    if (!matrix->entries)
        return shown->job;
    if (entry < 0 && shown->step == STEP_DONE && solution->bound == BOUND_LARGEST_JOB)
        entry = solution->witness;
    int row = entry < 0 ? -1 : matrix->window.height - 1;
    while (row >= 0 && matrix->entries[row] != entry)
        row--;
    return row;
}

Window *matrix_arrange(Matrix *matrix, const Frame *frame, Rect box, const int *entries)
{
    const Shown *shown = &frame->sides[frame->place->focus];
    const Instance *instance = shown->view->instance;
    Window *window = &matrix->window;
    int machines = instance->machines.count;
    int spare = box.width - 3 - int_min(machines, box.width * 2 / 3);
    bool sizes_differ = entries ? !frame->scene->unit : instance->block_count > 1;
    matrix->entries = entries;
    matrix->names = roster_labelling(&instance->jobs, int_clamp(spare, SHORTEST_NAME, WIDEST_NAME));
    matrix->size_width =
        sizes_differ && spare >= matrix->names.width + SIZE_COLUMNS ? SIZE_COLUMNS : 0;
    matrix->indent = int_max(matrix->names.width + matrix->size_width + 1, BINS_AXIS);
    window_fit(window, machines, entries ? shown->view->sample->count : instance->jobs.count,
               box.width - 2 - matrix->indent, box.height - 2 - OTHER_ROWS);
    if (matrix->moment != frame->feed->moments || matrix->job != shown->job ||
        matrix->machine != shown->machine) {
        const int *lit;
        int row = row_to_show(matrix, shown);
        window_show(window, shown_lit(shown, &lit) ? lit[0] : window->view.x,
                    row < 0 ? window->view.y : row);
    }
    matrix->moment = frame->feed->moments;
    matrix->job = shown->job;
    matrix->machine = shown->machine;
    return window;
}

typedef struct {
    Canvas *canvas;
    BinsFrame layout;
    Rect view; /* in machines and jobs */
} Columns;

/* That of a machine which is out of view lies just outside. */
static int column_of(const Columns *columns, int machine)
{
    int index = machine - columns->view.x;
    const BinsFrame *layout = &columns->layout;
    return layout->plot.x +
           int_clamp(index * layout->pitch + (layout->width - 1) / 2, -1, layout->plot.width);
}

static void put(const Columns *columns, int machine, int y, uint32_t code, Style style)
{
    if (rect_holds(columns->view, machine, columns->view.y))
        canvas_put(columns->canvas, column_of(columns, machine), y, code, style);
}

static void draw_cells(const Columns *columns, const Shown *shown, int job, int entry, int y)
{
    const SideView *view = shown->view;
    Rect plot = columns->layout.plot;
    bool dense = entry >= 0 && side_confines(view, shown->dense, entry);
    Style style = job == shown->job ? LIT_STYLE : dense ? STYLE_DENSEST : line_ink(shown, job);
    int count = view->reservation->all ? 0 : view->reservation->counts[job];
    const int *machines = count ? reservation_of(view->reservation, job) : NULL;
    for (int i = columns->view.x; i < columns->view.x + columns->view.width; i++)
        put(columns, i, y, L'·', INK_FRAME);
    if (count > 1) {
        int left = int_max(column_of(columns, machines[0]), plot.x);
        int right = int_min(column_of(columns, machines[count - 1]), plot.x + plot.width);
        canvas_fill(columns->canvas, (Rect){left, y, right - left, 1},
                    job == shown->job ? L'━' : L'─', style);
    }
    for (int i = columns->view.x; i < columns->view.x + columns->view.width; i++)
        if (!instance_allows(view->instance, job, i))
            put(columns, i, y, MARK_CODE(MARK_FORBIDDEN), INK_FRAME);
    for (int i = 0; i < count; i++)
        put(columns, machines[i], y, MARK_CODE(MARK_RESERVED), style | STYLE_BOLD);
    for (int i = 0; entry >= 0 && i < placement_pieces_of(&view->placement, entry); i++) {
        const Move *move = shown_pending(shown, entry);
        put(columns, move ? move->from : placement_piece(&view->placement, entry, i)->machine, y,
            MARK_CODE(MARK_PLACED), style | STYLE_BOLD);
    }
}

static void draw_rows(const Matrix *matrix, const Frame *frame, Rect area, const Shown *shown)
{
    const SideView *view = shown->view;
    Rect part = matrix->window.view;
    Bins bins = {.count = part.width,
                 .first = part.x,
                 .names = &view->instance->machines,
                 .marked = shown->dense};
    bins.lit_count = shown_lit(shown, &bins.lit);
    rect_cut_left(&area, matrix->indent - BINS_AXIS);
    area.height = int_min(area.height, int_max(part.height, OTHER_ROWS) + OTHER_ROWS);
    if (bins_pitch(area, bins.count) == 0)
        return;
    Columns columns = {frame->canvas, bins_draw_floor(frame->canvas, area, &bins), part};
    Rect plot = columns.layout.plot;
    Pen pen = pen_lines(frame->canvas,
                        (Rect){plot.x - matrix->indent, area.y, matrix->indent, area.height});
    for (int i = 0; i < bins.lit_count; i++)
        put(&columns, bins.lit[i], area.y, MARK_CODE(MARK_CANDIDATE), LIT_STYLE);
    pen_write(&pen, INK_FAINT, "job");
    pen.x = matrix->indent - (int)sizeof "size";
    if (matrix->size_width)
        pen_write(&pen, INK_FAINT, matrix->entries ? "size" : "mean");
    for (int row = part.y; row < int_min(part.y + part.height, matrix->window.height); row++) {
        int job = job_in(matrix, shown, row);
        int entry = matrix->entries ? matrix->entries[row] : -1;
        pen_newline(&pen);
        clickable_job(frame, (Rect){pen.area.x, area.y + pen.y, matrix->indent + plot.width, 1},
                      shown, job);
        if (!shown_has_arrived(shown, entry))
            continue;
        pen_name_cell(&pen, job == shown->job ? STYLE_SELECTED : line_ink(shown, job),
                      matrix->names.width, roster_label(&matrix->names, job).text);
        /* Before the day, a job has only its mean size. */
        NumberText size =
            size_text(view->instance, entry < 0 ? instance_law(view->instance, job)->mean
                                                : view->sample->sizes[entry]);
        pen.x += matrix->size_width - text_width(size.text);
        if (text_width(size.text) < matrix->size_width)
            pen_write(&pen, INK_PLAIN, size.text);
        draw_cells(&columns, shown, job, entry, area.y + pen.y);
    }
}

void write_prices(Pen *pen, const Shown *shown)
{
    const SideView *view = shown->view;
    Solved solved = {view->instance, view->reservation, view->sample,
                     &shown->scene->sides[shown->side].solution};
    if (solved.solution->weights && (shown->step == STEP_DONE || shown->step == STEP_SPLIT))
        pen_try(pen, STYLE_BOLD, " %s ", solved_prices(&solved).text);
}

void matrix_draw(const Matrix *matrix, const Frame *frame, Rect box, const Shown *shown,
                 Pen *legend)
{
    const Window *window = &matrix->window;
    Rect view = window->view;
    if (shown->view->reservation->all && !matrix->entries) {
        draw_notice(frame->canvas, rect_inset(box, 1, 1), INK_FAINT,
                    "Any job may use any machine.");
        return;
    }
    draw_rows(matrix, frame, rect_inset(box, 1, 1), shown);
    draw_scrollbar(frame->canvas, rect_inset(box, 2, 1), view.y, view.height, window->height);
    Pen pen = box_bottom(frame->canvas, box);
    if (view.height < window->height)
        pen_try(&pen, INK_FAINT, " jobs %d–%d of %s%s (PgDn) ", view.y + 1, view.y + view.height,
                text_count(window->height).text,
                matrix->size_width && matrix->entries && !shown->view->instance->unrelated
                    ? ", largest first"
                    : "");
    if (view.width < window->width)
        pen_try(&pen, INK_FAINT, " machines %d–%d of %s (Shift-→) ", view.x,
                view.x + view.width - 1, text_count(window->width).text);
    write_prices(&pen, shown);
    if (legend->x > 0)
        return;
    legend_add(legend, INK_PLAIN, MARK_RESERVED, "reserved");
    if (matrix->entries)
        legend_add(legend, INK_PLAIN, MARK_PLACED,
                   shown->view->in_parts ? "got a part" : "went there");
    if (instance_has_only(shown->view->instance))
        legend_add(legend, INK_FRAME, MARK_FORBIDDEN, "forbidden");
    if (shown->dense)
        legend_add(legend, STYLE_DENSEST, MARK_DENSEST, "densest set");
    legend_note(legend, "a column is a machine");
    legend_note(legend, matrix->entries ? "n: as lines" : "a row is a job that may turn up");
}
