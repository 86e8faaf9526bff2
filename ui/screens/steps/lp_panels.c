/* The LP's rows, the search's interval, and where a job's sizes go. */
#include <math.h>

#include "reserve/paper/portion.h"
#include "ui/screens/steps/picture.h"
#include "ui/widgets/law_plot.h"
#include "ui/widgets/marks.h"

#define NEAR_SPAN 1.5 /* of a short bar, beyond which its axis is broken */
#define OVER 1e-6

enum {
    NAME_WIDTH = 14,
    T_WIDTH = 10,
    PROMISE_WIDTH = 12,
    MOST_TERMS = 8,
    FILL_WIDTH = 7,
    BEYOND_WIDTH = 3, /* the limit's own column, the break and the promise */
    LONG_BAR = 45,
    MOST_BANDS = 4,
};

typedef struct {
    double span;
    double cells; /* for a fill of 1 */
} Scale;

/* The same at every step. */
static Scale scale_of(const Explanation *explanation, int width)
{
    const LpRecord *lp = explanation->plan->lp;
    int classes = explanation->program.class_count;
    bool promises = false;
    for (int index = 0; index < explanation->count; index++)
        promises = promises || explanation->steps[index].kind == AT_OWN_ROWS;
    double span = promises && width >= LONG_BAR ? rows_fullest(&lp->allowed, classes) : 0;
    span = fmax(span, fmax(NEAR_SPAN, rows_fullest(&lp->rounded, classes)));
    return (Scale){span, fmax(1, floor((width - BEYOND_WIDTH) / span))};
}

/* Its column in a bar of that width; the last one if it lies beyond the scale. */
static int promise_column(const Explanation *explanation, int row, int width)
{
    Scale scale = scale_of(explanation, width);
    double promise = explanation->plan->lp->allowed.classes[row];
    return promise > scale.span ? width - 1 : 1 + (int)lround(promise * scale.cells);
}

/* The limit has a column of its own, so that the least overflow shows beyond it. */
static void draw_fill(const StepView *view, Rect bar, int row, bool in_force)
{
    const PlanStep *step = view->step;
    Canvas *canvas = view->canvas;
    int classes = view->explanation->program.class_count;
    Scale scale = scale_of(view->explanation, bar.width);
    double fill = row_value(&step->fill, row, classes);
    double limit = row_value(&step->limit, row, classes);
    double reach = row_value(&step->reach, row, classes);
    Rect beyond = {bar.x, bar.y, bar.width - 2, bar.height};
    Rect within = rect_cut_left(&beyond, (int)lround(limit * scale.cells));
    Rect line = rect_cut_left(&beyond, 1);
    if (reach > fill + OVER) {
        canvas_fill(
            canvas,
            (Rect){bar.x, bar.y, int_min(within.width, (int)ceil(reach * scale.cells)), bar.height},
            L'░', INK_FAINT);
        canvas_fill(canvas,
                    (Rect){beyond.x, bar.y,
                           (int)fmin(ceil((reach - limit) * scale.cells), beyond.width),
                           bar.height},
                    L'░', INK_WARN);
    }
    draw_bar(canvas, within, limit > 0 ? fill / limit : 0, in_force ? INK_PLAIN : INK_FAINT);
    if (step_has_own_rows(step) && row == classes) {
        Pen pen = pen_lines(canvas, (Rect){line.x, bar.y, bar.x + bar.width - line.x, 1});
        pen_try(&pen, INK_FAINT, " shrink");
        return;
    }
    canvas_fill(canvas, line, in_force ? L'│' : L'·', in_force ? STYLE_BOLD : INK_FRAME);
    if (fill > limit + OVER && beyond.width > 0)
        draw_bar(canvas, beyond, (fill - limit) * scale.cells / beyond.width,
                 in_force ? INK_BAD : INK_WARN);
    if ((fill - limit) * scale.cells > beyond.width)
        canvas_put(canvas, beyond.x + beyond.width, bar.y, L'▶', INK_BAD);
    if (!step_has_own_rows(step))
        return;
    int x = promise_column(view->explanation, row, bar.width);
    if (view->explanation->plan->lp->allowed.classes[row] > scale.span)
        canvas_put(canvas, bar.x + x - 1, bar.y, L'≈', INK_FRAME);
    canvas_fill(canvas, (Rect){bar.x + x, bar.y, 1, bar.height}, L'╎', INK_GOOD | STYLE_BOLD);
}

static void write_row(const StepView *view, Pen *pen, int row, int height)
{
    const ClassProgram *program = &view->explanation->program;
    const PlanStep *step = view->step;
    bool in_force = row == program->class_count || !class_set_has(step->dropped, row);
    double fill = row_value(&step->fill, row, program->class_count);
    bool over = in_force && fill > row_value(&step->limit, row, program->class_count) + OVER;
    if (row == view->row || over)
        canvas_put(view->canvas, pen->area.x - 1, pen->area.y + pen->y,
                   row == view->row ? MARK_CODE(MARK_SELECTED) : MARK_CODE(MARK_FAILS),
                   (row == view->row ? INK_ACCENT : INK_BAD) | STYLE_BOLD);
    pen_cell(pen, in_force ? INK_PLAIN : INK_FAINT, NAME_WIDTH, "%s",
             row_name(program, step, row).text);
    Rect bar = pen_take(pen, pen->area.width - pen->x - FILL_WIDTH);
    bar.height = height;
    draw_fill(view, bar, row, in_force);
    pen_cell(pen,
             over       ? INK_BAD | STYLE_BOLD
             : in_force ? STYLE_BOLD
                        : INK_FAINT,
             -FILL_WIDTH, "%s", fill_text(fill).text);
}

/* Below a row, where there is a line to spare: as much of its sum as fits, and its promise. */
static void write_row_note(const StepView *view, Pen pen, int row)
{
    const Explanation *explanation = view->explanation;
    bool of_class = row < explanation->program.class_count;
    if (of_class && step_has_own_rows(view->step)) {
        Pen right = pen;
        int mark = promise_column(explanation, row, pen.area.width - NAME_WIDTH - FILL_WIDTH);
        right.x = int_max(1, int_min(NAME_WIDTH + mark, pen.area.width - PROMISE_WIDTH));
        pen.area.width = right.x - 1;
        pen_try(&right, INK_GOOD, "promise %s",
                fill_text(explanation->plan->lp->allowed.classes[row]).text);
    }
    if (of_class && class_set_has(view->step->dropped, row)) {
        pen_try(&pen, INK_WARN, "row %d is dropped", row + 1);
        return;
    }
    for (int terms = MOST_TERMS; terms >= 0; terms--)
        if (pen_try(&pen, INK_FAINT, "%s", row_sum(explanation, view->step, row, terms).text))
            return;
}

/* With `noted`, the lines below the rows have named the marks of the rounding. */
static void write_rows_legend(const StepView *view, Pen *pen, int bar_width, bool noted)
{
    const PlanStep *step = view->step;
    const Explanation *explanation = view->explanation;
    int classes = explanation->program.class_count;
    pen_try(pen, INK_FAINT, " │ limit ");
    if (step->dropped && !noted)
        pen_try(pen, INK_FAINT, " · dropped ");
    if (step->kind == AT_THRESHOLD)
        pen_try(pen, INK_FAINT, " ░ fill at t = %s ", threshold_text(step->too_small).text);
    else if (rows_fullest(&step->reach, classes) > 0)
        pen_try(pen, INK_FAINT, " ░ if whole ");
    if (step_has_own_rows(step) && !noted)
        pen_try(pen, INK_GOOD, " ╎ promise ");
    if (step_has_own_rows(step) && bar_width < LONG_BAR)
        pen_try(pen, INK_FAINT, " ≈ gap in scale ");
    if (!step->feasible)
        pen_try(pen, INK_BAD, " " MARK_FAILS " overflows ");
}

void draw_row_bars(const StepView *view, Rect box)
{
    int classes = view->explanation->program.class_count;
    int in_force = classes - __builtin_popcount(view->step->dropped);
    Rect inside =
        step_has_own_rows(view->step)
            ? draw_box(view->canvas, box, "%s in force", text_counted(in_force, "class row").text)
            : draw_box(view->canvas, box, "%s at t = %s",
                       box.width < 42 ? "Rows" : "How full each row is",
                       threshold_text(view->step->t).text);
    int shown = int_min(classes + 1, inside.height);
    int first = int_max(0, view->row - shown + 1);
    int pitch = int_clamp((inside.height + 1) / (classes + 1), 1, 3);
    Pen pen = pen_lines(view->canvas, inside);
    for (int row = first; row < first + shown; row++) {
        write_row(view, &pen, row, int_max(pitch - 1, 1));
        pen_newline(&pen);
        pen.y += int_max(pitch - 2, 0);
        if (pitch > 1 && pen.y < inside.height)
            write_row_note(view, pen, row);
        pen.y += pitch > 1;
    }
    draw_scrollbar(view->canvas, inside, first, shown, classes + 1);
    pen = box_bottom(view->canvas, box);
    write_rows_legend(view, &pen, inside.width - NAME_WIDTH - FILL_WIDTH, pitch > 1);
}

static void write_trial(Pen *pen, const PlanStep *step, double low, double high, bool current)
{
    Style style = (step->feasible ? INK_GOOD : INK_BAD) | STYLE_BOLD;
    pen_cell(pen, current ? STYLE_BOLD : INK_FAINT, T_WIDTH, "%s", threshold_text(step->t).text);
    Rect line = pen_take(pen, pen->area.width - pen->x);
    double cells = (line.width - 1) / log(high / low);
    int from = step->too_small > 0 ? (int)lround(cells * log(step->too_small / low)) : 0;
    int to = step->fits > 0 ? (int)lround(cells * log(step->fits / low)) : line.width - 1;
    canvas_fill(pen->canvas, line, L'·', INK_FRAME);
    canvas_fill(pen->canvas, (Rect){line.x + from, line.y, to - from + 1, line.height}, L'━',
                INK_PLAIN);
    canvas_put(pen->canvas,
               line.x + int_clamp((int)lround(cells * log(step->t / low)), 0, line.width - 1),
               line.y, step->feasible ? MARK_CODE(MARK_HOLDS) : MARK_CODE(MARK_FAILS), style);
    pen_newline(pen);
}

void draw_interval(const StepView *view, Rect box)
{
    const Explanation *explanation = view->explanation;
    bool by_hand = view_is_by_hand(view);
    Rect inside = draw_box(view->canvas, box, "Each t that was tried");
    double low = INFINITY;
    double high = 0;
    int tried = by_hand;
    for (int index = 0; index < explanation->count; index++) {
        const PlanStep *step = &explanation->steps[index];
        low = step_is_trial(step) ? fmin(low, step->t) : low;
        high = step_is_trial(step) ? fmax(high, step->t) : high;
        tried += step_is_trial(step) && (index <= view->index || by_hand);
    }
    Pen pen = pen_lines(view->canvas, inside);
    for (int index = 0; index < explanation->count && (index <= view->index || by_hand); index++)
        if (step_is_trial(&explanation->steps[index]) && tried-- <= inside.height)
            write_trial(&pen, &explanation->steps[index], low, high,
                        index == view->index && !by_hand);
    if (by_hand && high > low)
        write_trial(&pen, view->step, low, high, true);
    pen = box_bottom(view->canvas, box);
    pen_try(&pen, INK_BAD, " " MARK_FAILS " too small ");
    pen_try(&pen, INK_GOOD, " " MARK_HOLDS " fits ");
    pen_try(&pen, INK_FAINT, " ━ still open ");
}

/* Along the law's axis: which class of the set carries each size. */
static void draw_band(const StepView *view, Rect line, const Law *law, ClassSet set, LawAxis axis)
{
    const Smoothing *smoothing = view->explanation->plan->smoothing;
    Pen pen = pen_lines(view->canvas, (Rect){line.x, line.y, axis.x - line.x - 1, 1});
    if (!pen_try(&pen, INK_PLAIN, "in %s", class_set_text(set).text))
        pen_try(&pen, INK_PLAIN, "%s", class_set_text(set).text);
    int width = line.x + line.width - axis.x;
    for (int index = NO_CLASS; index < smoothing->class_count; index++) {
        if (index != NO_CLASS && !class_set_has(set, index))
            continue;
        Portion portion = portion_at(smoothing, view->step->t, law, set, index);
        int from = (int)fmin(round(portion.low / axis.step), width);
        Rect part = {axis.x + from, line.y,
                     (int)fmin(round(portion.high / axis.step), width) - from, 1};
        Style style = index == NO_CLASS ? INK_WARN : INK_PLAIN;
        canvas_fill(view->canvas, part, index == NO_CLASS ? L'░' : L'━', style);
        pen = pen_lines(view->canvas, part);
        if (index == NO_CLASS)
            pen_try(&pen, style, "too large");
        else if (!pen_try(&pen, style | STYLE_BOLD, "class %d", index + 1))
            pen_try(&pen, style | STYLE_BOLD, "%d", index + 1);
    }
}

/* Those of which the job has a share; before it has any, single classes. */
static int list_bands(const StepView *view, int job, int room, ClassSet *sets)
{
    const Shares *shares = &view->step->shares;
    int classes = view->explanation->program.class_count;
    int count = 0;
    for (; view->step->kind == AT_GUESS && count < int_min(room, classes); count++)
        sets[count] = (ClassSet)1 << (count + 1 == room ? classes - 1 : count);
    for (const JobShare *share = shares_of(shares, job);
         view->step->kind != AT_GUESS && share < shares->items + shares->count &&
         share->job <= job && count < room;
         share++)
        sets[count++] = share->classes;
    return count;
}

void draw_cut_law(const StepView *view, Rect box)
{
    const ClassProgram *program = &view->explanation->program;
    int job = view_job(view);
    const Law *law = instance_law(program->instance, job);
    Rect inside = draw_box(view->canvas, box, "Where the size of %s goes",
                           roster_name(&program->instance->jobs, job).text);
    ClassSet sets[MOST_BANDS];
    double cuts[MOST_CLASSES];
    Style inks[MOST_CLASSES + 1];
    int count = list_bands(view, job, int_min(inside.height - 3, MOST_BANDS), sets);
    for (int index = 0; index <= program->class_count; index++) {
        inks[index] = style_group(roster_group_of(&program->instance->jobs, job));
        if (index < program->class_count)
            cuts[index] = view->step->t * program->speeds[program->class_count - 1 - index];
    }
    Rect bands = rect_cut_bottom(&inside, count);
    LawAxis axis = draw_law(view->canvas, inside, law, cuts, program->class_count, inks);
    for (int band = 0; axis.step > 0 && band < count; band++)
        draw_band(view, rect_cut_top(&bands, 1), law, sets[band], axis);
    Pen pen = box_bottom(view->canvas, box);
    pen_try(&pen, INK_FAINT, " ┊ ");
    for (int index = 0; index < program->class_count; index++)
        pen_try(&pen, INK_FAINT, "t×%s=%s ",
                text_brief(program->speeds[program->class_count - 1 - index]).text,
                threshold_text(cuts[index]).text);
}
