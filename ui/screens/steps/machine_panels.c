/* Machines as columns, fastest class first. Where they are too many, a column stands for several.
 */
#include <math.h>
#include <stdlib.h>

#include "ui/screens/steps/picture.h"
#include "ui/widgets/marks.h"

enum {
    AXIS_WIDTH = 6,
    WIDEST_COLUMN = 8,
    MOST_COLUMNS = 256,
};

/* A class, or the machines that have none. Each has columns of its own. */
typedef struct {
    int first; /* rank */
    int machines;
    int column;
    int columns;
} Band;

typedef struct {
    const Plan *plan;
    int x;
    int count;
    int width;
    int band_count;
    Band bands[MOST_CLASSES + 1];
} Columns;

/* The fast classes have few machines, and leave what they do not need to the others. */
static Columns columns_of(const StepView *view, Rect inside)
{
    const Plan *plan = view->explanation->plan;
    int machines = plan->instance->machines.count;
    int classes = plan->smoothing ? plan->smoothing->class_count : 0;
    int used = plan->smoothing ? plan->smoothing->used : 0;
    int room = int_clamp(inside.width - AXIS_WIDTH, 1, MOST_COLUMNS);
    Columns columns = {plan, inside.x + AXIS_WIDTH, .band_count = classes + (used < machines)};
    for (int index = 0; index < columns.band_count; index++) {
        Band *band = &columns.bands[index];
        band->first = index < classes ? plan->smoothing->classes[index].first : used;
        band->machines =
            index < classes ? plan->smoothing->classes[index].machines : machines - used;
        band->column = columns.count;
        band->columns =
            machines <= room
                ? band->machines
                : int_clamp((room - columns.count) / int_max(columns.band_count - index, 1), 1,
                            band->machines);
        columns.count += band->columns;
    }
    columns.width = int_clamp(room / int_max(columns.count, 1), 1, WIDEST_COLUMN);
    return columns;
}

static int column_of(const Columns *columns, int machine)
{
    int rank = columns->plan->smoothing ? columns->plan->smoothing->rank[machine] : machine;
    const Band *band = &columns->bands[columns->band_count - 1];
    while (band->first > rank)
        band--;
    return band->column +
           (int)((int64_t)(rank - band->first) * band->columns / int_max(band->machines, 1));
}

static void draw_heads(const StepView *view, Rect inside, const Columns *columns)
{
    const Smoothing *smoothing = columns->plan->smoothing;
    Pen pen = pen_lines(view->canvas, inside);
    pen_write(&pen, INK_FAINT, smoothing ? "class" : "a column is a machine");
    for (int index = 0; smoothing && index < columns->band_count; index++) {
        const Band *band = &columns->bands[index];
        bool idle = index == smoothing->class_count;
        for (int column = band->column; column < band->column + band->columns; column++)
            canvas_put(view->canvas, columns->x + column * columns->width, inside.y,
                       idle ? MARK_CODE(MARK_FORBIDDEN) : (uint32_t)'0' + (index + 1) % 10,
                       idle ? INK_FAINT : STYLE_BOLD);
    }
}

static void draw_marks(const StepView *view, Rect inside, const Columns *columns,
                       const JobLines *lines, const Booking *bookings, size_t count,
                       const char *mark)
{
    const Roster *jobs = &columns->plan->instance->jobs;
    uint32_t code = text_next(&mark);
    for (int line = 0; line < lines->count; line++) {
        Members members = lines->jobs[line];
        Style ink = style_group(roster_group_of(jobs, members.first)) | STYLE_BOLD;
        for (size_t at = 0; at < count; at++)
            if (bookings[at].job >= members.first &&
                bookings[at].job < members.first + members.count)
                canvas_put(view->canvas,
                           columns->x + column_of(columns, bookings[at].machine) * columns->width,
                           inside.y + 1 + line, code,
                           view->step->kind == AT_BOOKING && at >= view->step->first_new
                               ? ink | STYLE_REVERSE
                               : ink);
    }
}

void draw_machine_grid(const StepView *view, Rect box, const JobLines *lines)
{
    const PlanStep *step = view->step;
    const Bookings *reserved = &view->explanation->reserved;
    Rect inside = draw_box(view->canvas, box, "Each job's machines");
    Columns columns = columns_of(view, inside);
    bool day = step->kind >= AT_DENSEST;
    if (inside.height <= 0)
        return;
    draw_heads(view, inside, &columns);
    for (int cell = 0; cell < lines->count * columns.count; cell++)
        canvas_put(view->canvas, columns.x + cell % columns.count * columns.width,
                   inside.y + 1 + cell / columns.count, L'·', INK_FRAME);
    draw_marks(view, inside, &columns, lines, reserved->items,
               day ? reserved->count : step->booking_count, MARK_RESERVED);
    if (step->kind > AT_DENSEST)
        draw_marks(view, inside, &columns, lines, step->bookings, step->booking_count, MARK_PLACED);
    Pen pen = box_bottom(view->canvas, box);
    pen_try(&pen, INK_FAINT, " " MARK_RESERVED " reserved ");
    if (step->kind > AT_DENSEST)
        pen_try(&pen, INK_FAINT, " " MARK_PLACED " runs ");
    if (columns.plan->smoothing &&
        columns.plan->smoothing->used < columns.plan->smoothing->machine_count)
        pen_try(&pen, INK_FAINT, " " MARK_FORBIDDEN " left out ");
}

/* The highest load in each column. Returns the highest of all, or -1 if memory ran out. */
static double measure(const Columns *columns, const Booking *bookings, size_t count,
                      double *heights)
{
    const Instance *instance = columns->plan->instance;
    double *loads = calloc((size_t)instance->machines.count, sizeof *loads);
    double highest = loads ? 0 : -1;
    for (size_t at = 0; loads && at < count; at++) {
        Booking booking = bookings[at];
        double *height = &heights[column_of(columns, booking.machine)];
        loads[booking.machine] +=
            instance_time(instance, booking.job, booking.machine, booking.size);
        *height = fmax(*height, loads[booking.machine]);
        highest = fmax(highest, *height);
    }
    free(loads);
    return highest;
}

/* Below the loads, if each machine has a column that is wide enough. */
static void draw_names(const StepView *view, Rect *inside, const Columns *columns)
{
    const Roster *machines = &columns->plan->instance->machines;
    if (columns->count < machines->count)
        return;
    Labelling labels = roster_labelling(machines, columns->width - 1);
    if (labels.letters < 0 || labels.width >= columns->width)
        return;
    Rect line = rect_cut_bottom(inside, 1);
    for (int machine = 0; machine < machines->count; machine++) {
        line.x = columns->x + column_of(columns, machine) * columns->width;
        Pen pen = pen_lines(view->canvas, (Rect){line.x, line.y, columns->width, line.height});
        pen_name(&pen, INK_PLAIN, roster_label(&labels, machine).text, labels.width);
    }
}

static void point_at(const StepView *view, Rect line, const Columns *columns, int machine)
{
    Pen pen = pen_lines(view->canvas, line);
    Name name = roster_name(&columns->plan->instance->machines, machine);
    pen.x = AXIS_WIDTH + column_of(columns, machine) * columns->width;
    if (pen_try(&pen, INK_ACCENT | STYLE_BOLD, "▲ %s", name.text) ||
        !pen_try(&pen, INK_ACCENT | STYLE_BOLD, "▲"))
        return;
    pen.area.width = pen.x - 2;
    pen.x = int_max(0, pen.area.width - canvas_text_width(view->canvas, name.text));
    pen_name(&pen, INK_ACCENT | STYLE_BOLD, name.text, pen.area.width - pen.x);
}

void draw_machine_loads(const StepView *view, Rect box)
{
    const Explanation *explanation = view->explanation;
    const PlanStep *step = view->step;
    bool day = step->kind >= AT_DENSEST;
    Rect inside = draw_box(view->canvas, box,
                           day ? "Today's loads, at real speeds" : "Mean loads, at real speeds");
    Columns columns = columns_of(view, inside);
    Rect marks = rect_cut_bottom(&inside, 1);
    draw_names(view, &inside, &columns);
    if (step->kind == AT_BOOKING && step->job >= 0 && marks.height > 0)
        point_at(view, marks, &columns, step->bookings[step->first_new].machine);
    double heights[MOST_COLUMNS] = {0};
    double scratch[MOST_COLUMNS] = {0};
    bool dense[MOST_COLUMNS] = {0};
    const Bookings *tallest = day ? &explanation->day[1] : &explanation->reserved;
    double top = fmax(measure(&columns, step->bookings, step->booking_count, heights),
                      measure(&columns, tallest->items, tallest->count, scratch));
    for (int machine = 0; day && machine < columns.plan->instance->machines.count; machine++)
        dense[column_of(&columns, machine)] |= explanation->dense[machine];
    Pen pen = pen_lines(view->canvas, inside);
    pen_try(&pen, INK_FAINT, "%s", text_brief(top).text);
    for (int column = 0; top > 0 && column < columns.count; column++)
        draw_column(view->canvas,
                    (Rect){columns.x + column * columns.width, inside.y,
                           int_max(columns.width - 1, 1), inside.height},
                    heights[column] / top, dense[column] ? INK_DENSEST : INK_FAINT);
    for (int column = 0; marks.height > 0 && column < columns.count; column++)
        if (dense[column])
            canvas_put(view->canvas, columns.x + column * columns.width, marks.y,
                       MARK_CODE(MARK_DENSEST), STYLE_DENSEST);
    pen = box_bottom(view->canvas, box);
    if (day)
        pen_try(&pen, STYLE_DENSEST, " " MARK_DENSEST " densest set ");
    if (columns.count < columns.plan->instance->machines.count)
        pen_try(&pen, INK_FAINT, " a column: fullest of several ");
    if (!day && columns.plan->lp)
        pen_try(&pen, INK_FAINT, " without sizes too large ");
}
