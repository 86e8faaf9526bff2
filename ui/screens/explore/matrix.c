/* A reservation as a matrix: a row for each machine, fastest first, and a column for each job. */
#include <math.h>

#include "report/solution_report.h"
#include "ui/screens/explore/panels.h"

enum {
    WIDEST_LABEL = 12,
    WIDEST_PITCH = 3,
    SIZE_ROWS = 3,
    NUMBER_WIDTH = 7,
    LISTED_ROWS = 4, /* times the height: up to here machines scroll instead of sharing rows */
};

typedef struct {
    const Frame *frame;
    const Shown *shown;
    const int *entries; /* by column; NULL where the columns are all the jobs */
    Window *window;     /* in columns and rows */
    Rect cells;
    int pitch;
    int per_row;
} Cells;

static int job_in(const Cells *matrix, int column)
{
    return matrix->entries ? matrix->shown->view->sample->jobs[matrix->entries[column]] : column;
}

/* Before the day, a job has only its mean size. */
static double size_in(const Cells *matrix, int column)
{
    const SideView *view = matrix->shown->view;
    return matrix->entries ? view->sample->sizes[matrix->entries[column]]
                           : instance_law(view->instance, column)->mean;
}

static int row_of(const Cells *matrix, int machine)
{
    return matrix->shown->scene->speed_rank[machine] / matrix->per_row - matrix->window->view.y;
}

static void put(const Cells *matrix, int x, int row, uint32_t code, Style style)
{
    if (row >= 0 && row < matrix->window->view.height)
        canvas_put(matrix->frame->canvas, x, matrix->cells.y + row, code, style);
}

static void draw_reserved(const Cells *matrix, int x, int job, Style style)
{
    const Reservation *reservation = matrix->shown->view->reservation;
    if (reservation->all)
        return;
    const int *machines = reservation_of(reservation, job);
    int top = matrix->window->height;
    int bottom = -matrix->window->height;
    for (int i = 0; i < reservation->counts[job]; i++) {
        top = int_min(top, row_of(matrix, machines[i]));
        bottom = int_max(bottom, row_of(matrix, machines[i]));
    }
    bool lit = job == matrix->shown->job;
    for (int row = int_max(top, 0); row < int_min(bottom, matrix->cells.height); row++)
        put(matrix, x, row, L'│', lit ? style : INK_FRAME);
    for (int row = 0; lit && matrix->per_row == 1 && row < matrix->window->view.height; row++)
        if (!instance_allows(matrix->shown->view->instance, job,
                             matrix->shown->scene->by_speed[matrix->window->view.y + row]))
            put(matrix, x, row, L'×', INK_FAINT);
    for (int i = 0; i < reservation->counts[job]; i++)
        put(matrix, x, row_of(matrix, machines[i]), L'○',
            matrix->entries && !lit ? INK_FAINT : style);
}

static void draw_job(const Cells *matrix, int x, int column)
{
    const Shown *shown = matrix->shown;
    const Placement *placement = &shown->view->placement;
    int job = job_in(matrix, column);
    int entry = matrix->entries ? matrix->entries[column] : -1;
    int pieces = entry < 0 ? 0 : placement_pieces_of(placement, entry);
    bool dense = entry >= 0 && side_confines(shown->view, shown->view->dense, entry);
    Style style = job == shown->job ? LIT_STYLE : dense ? DENSE_STYLE : side_ink(shown->side);
    if (shown->step >= STEP_FIRST_TURN && pieces == 0)
        return;
    draw_reserved(matrix, x, job, style);
    for (int i = 0; i < pieces; i++) {
        const Move *move = shown_pending(shown, entry);
        int machine = move ? move->from : placement_piece(placement, entry, i)->machine;
        if (machine >= 0)
            put(matrix, x, row_of(matrix, machine), dense ? L'◆' : L'●', style);
    }
    clickable_job(matrix->frame, (Rect){x, matrix->cells.y, matrix->pitch, matrix->cells.height},
                  matrix->shown, job);
}

static double largest_size(const Cells *matrix)
{
    double largest = 0;
    if (matrix->entries)
        return matrix->window->width > 0 ? size_in(matrix, 0) : 0;
    for (int i = 0; i < matrix->window->view.width; i++)
        largest = fmax(largest, size_in(matrix, matrix->window->view.x + i));
    return largest;
}

/* Left of the sizes, or right of them where the machines' names are short. */
static void write_size_label(const Cells *matrix, Rect sizes, double largest)
{
    const char *word = matrix->entries ? "size" : "mean";
    int left = matrix->cells.x - sizes.x - 1;
    int end = matrix->cells.x + matrix->window->view.width * matrix->pitch;
    Rect room = left >= text_width(word) ? rect_cut_left(&sizes, left)
                                         : rect_cut_right(&sizes, sizes.x + sizes.width - end);
    Pen pen = pen_lines(matrix->frame->canvas, room);
    NumberText size = size_text(matrix->shown->view->instance, largest);
    if (room.height > 0 &&
        (left < text_width(word) || !pen_try(&pen, INK_FAINT, "%s, up to %s", word, size.text)))
        pen_try(&pen, INK_FAINT, "%s", word);
}

static void draw_jobs(const Cells *matrix, Rect sizes)
{
    Rect view = matrix->window->view;
    double largest = largest_size(matrix);
    for (int i = 0; i < view.width && view.x + i < matrix->window->width; i++) {
        int x = matrix->cells.x + i * matrix->pitch;
        draw_job(matrix, x, view.x + i);
        draw_column(matrix->frame->canvas, (Rect){x, sizes.y, 1, sizes.height},
                    size_in(matrix, view.x + i) / largest,
                    job_in(matrix, view.x + i) == matrix->shown->job ? LIT_STYLE : INK_FAINT);
    }
    write_size_label(matrix, sizes, largest);
}

/* A row of several machines has their ranks by speed, and the load of the fullest. */
static void draw_row(const Cells *matrix, Pen *pen, const Labelling *labels, int row)
{
    const Shown *shown = matrix->shown;
    const SideView *view = shown->view;
    int first = row * matrix->per_row;
    int last = int_min(first + matrix->per_row, view->instance->machines.count) - 1;
    int machine = shown->scene->by_speed[first];
    Style style = INK_PLAIN;
    double load = 0;
    for (int rank = first; rank <= last; rank++) {
        int other = shown->scene->by_speed[rank];
        load = fmax(load, view->placement.loads[other]);
        style = view->dense && view->dense[other] ? DENSE_STYLE | STYLE_REVERSE : style;
    }
    const int *lit;
    for (int i = shown_lit(shown, &lit) - 1; i >= 0; i--)
        style = row_of(matrix, lit[i]) == pen->y ? STYLE_SELECTED : style;
    clickable_machine(matrix->frame, (Rect){pen->area.x, pen->area.y + pen->y, labels->width, 1},
                      matrix->shown, machine);
    if (matrix->per_row > 1)
        pen_cell(pen, style, labels->width, "#%d–%d", first + 1, last + 1);
    else
        pen_name_cell(pen, style, labels->width, roster_label(labels, machine).text);
    if (matrix->per_row == 1 && pen->area.x + pen->x + NUMBER_WIDTH <= matrix->cells.x)
        pen_try(pen, INK_FAINT, " ×%s", text_brief(view->instance->speeds[machine]).text);
    pen->x = matrix->cells.x - pen->area.x;
    Rect line = pen_take(pen, matrix->cells.width);
    line.width = int_min(line.width, matrix->window->view.width * matrix->pitch);
    if (row % 2 == 0)
        canvas_fill(pen->canvas, line, L'·', INK_FRAME);
    if (matrix->entries && pen->area.width - pen->x >= NUMBER_WIDTH && load > 0)
        pen_cell(pen, load == view->placement.makespan ? STYLE_BOLD : INK_FAINT, -NUMBER_WIDTH,
                 "%s", text_brief(load / style_unit(matrix->frame->style)).text);
    pen_newline(pen);
}

static void write_extent(const Cells *matrix, Rect box)
{
    const Window *window = matrix->window;
    Pen pen = box_bottom(matrix->frame->canvas, box);
    if (window->view.width < window->width)
        pen_try(&pen, INK_FAINT, " a column is a job: %d–%d of %s ", window->view.x + 1,
                window->view.x + window->view.width, text_count(window->width).text);
    else
        pen_try(&pen, INK_FAINT, " a column is a job ");
    if (matrix->entries && !matrix->shown->scene->unit)
        pen_try(&pen, INK_FAINT, "· largest first ");
    if (window_is_partial(window))
        pen_try(&pen, INK_ACCENT, "· PgDn: more ");
    const char *unit = matrix->frame->style.suffix;
    char label[32];
    int width = snprintf(label, sizeof label, " %s%s%s ", matrix->per_row > 1 ? "fullest" : "load",
                         unit ? "," : "", unit ? unit : "");
    if (matrix->entries && pen.area.width - pen.x > width &&
        matrix->shown->view->placement.piece_count > 0) {
        pen.x = pen.area.width - width;
        pen_write(&pen, INK_FAINT, label);
    }
    draw_scrollbar(matrix->frame->canvas,
                   (Rect){box.x + 2, matrix->cells.y, box.width - 4, matrix->cells.height},
                   window->view.y, window->view.height, window->height);
}

static void write_legend(const Cells *matrix, Pen *legend)
{
    const Shown *shown = matrix->shown;
    char rows[96] = "a row is a machine";
    if (matrix->per_row > 1)
        snprintf(rows, sizeof rows, "a row is %s machines (z)", text_count(matrix->per_row).text);
    else if (matrix->window->view.height < matrix->window->height)
        snprintf(rows, sizeof rows, "machines %d–%d of %d", matrix->window->view.y + 1,
                 matrix->window->view.y + matrix->window->view.height, matrix->window->height);
    legend_note(legend, "%s", rows);
    legend_add(legend, matrix->entries ? INK_FAINT : side_ink(shown->side), "○", "reserved");
    if (matrix->entries)
        legend_add(legend, side_ink(shown->side), "●",
                   shown->view->in_parts ? "got a part" : "went there");
    if (shown->job >= 0 && matrix->per_row == 1)
        add_limit_marks(matrix->frame, legend, shown);
    if (shown->view->dense)
        legend_add(legend, DENSE_STYLE, "◆", "in the densest set");
    if (!instance_has_equal_speeds(shown->view->instance))
        legend_add(legend, INK_FAINT, "×", "speed");
    if (matrix->entries)
        legend_note(legend, "n: as lines");
}

/* Sizes get the rows that the machines leave, or some of theirs where not all fit anyway. */
static int size_rows(const Shown *shown, bool of_day, int height)
{
    const Instance *instance = shown->view->instance;
    int spare = height - instance->machines.count;
    if (of_day ? shown->scene->unit : instance->block_count == 1)
        return 0;
    return spare < 0 ? 1 + (height > 12) : int_min(spare, SIZE_ROWS);
}

static void fit(Cells *matrix, int jobs, int machines)
{
    Window *window = matrix->window;
    int height = int_max(matrix->cells.height, 1);
    int whole = machines <= LISTED_ROWS * height ? 1 : (machines + height - 1) / height;
    matrix->per_row = int_max(whole >> int_min(window->zoom, 30), 1);
    matrix->pitch = int_clamp(matrix->cells.width / int_max(jobs, 1), 2, WIDEST_PITCH);
    window_fit(window, jobs, (machines + matrix->per_row - 1) / matrix->per_row,
               matrix->cells.width / matrix->pitch, height);
    window->can_zoom = matrix->per_row > 1;
}

/* That of the view's edge for -1. */
static int column_of(const Cells *matrix, int entry)
{
    for (int column = 0; entry >= 0 && column < matrix->window->width; column++)
        if (matrix->entries[column] == entry)
            return column;
    return matrix->window->view.x;
}

/* A new day opens on its fullest machine and on the job of which the sentence below speaks. */
static void show_fullest(Matrix *state, const Cells *matrix)
{
    const Shown *shown = matrix->shown;
    if (!matrix->entries || shown->step != STEP_DONE ||
        state->moment == matrix->frame->feed->moments)
        return;
    state->moment = matrix->frame->feed->moments;
    const Solution *solution = &shown->scene->sides[shown->side].solution;
    int named = solution->bound == BOUND_LARGEST_JOB ? solution->witness : -1;
    window_show(matrix->window, column_of(matrix, shown->entry >= 0 ? shown->entry : named),
                shown->scene->speed_rank[shown->view->placement.fullest[0]] / matrix->per_row);
}

void matrix_draw(Matrix *state, const Frame *frame, Rect box, const Shown *shown,
                 const int *columns, Pen *legend)
{
    const Instance *instance = shown->view->instance;
    Rect area = rect_inset(box, 2, 1);
    Labelling labels = roster_labelling(&instance->machines, int_min(area.width / 5, WIDEST_LABEL));
    Rect sizes = rect_cut_top(&area, size_rows(shown, columns != NULL, area.height));
    Cells matrix = {frame, shown, columns, &state->window, area, 1, 1};
    if (instance->machines.count > LISTED_ROWS * area.height)
        labels.width =
            int_max(labels.width, 2 * snprintf(NULL, 0, "#%d", instance->machines.count));
    bool speeds = !instance_has_equal_speeds(instance) && area.width >= 60;
    rect_cut_left(&matrix.cells, labels.width + 1 + (speeds ? NUMBER_WIDTH - 1 : 0));
    rect_cut_right(&matrix.cells, columns ? NUMBER_WIDTH : 0);
    if (matrix.cells.width < 1 || area.height < 1)
        return;
    fit(&matrix, columns ? shown->view->sample->count : instance->jobs.count,
        instance->machines.count);
    show_fullest(state, &matrix);
    Pen pen = pen_lines(frame->canvas, area);
    for (int i = 0; i < matrix.window->view.height; i++)
        draw_row(&matrix, &pen, &labels, matrix.window->view.y + i);
    draw_jobs(&matrix, sizes);
    write_extent(&matrix, box);
    if (legend)
        write_legend(&matrix, legend);
}
