/* Smoothing by hand: the real machines and the student's classes, as blocks on one scale. */
#include "ui/screens/classes/views.h"
#include "ui/screens/exercise/attempt.h"
#include "ui/widgets/marks.h"

enum {
    SPEED_WIDTH = 7,
    POWER_WIDTH = 7,
    ROOMY_BAR = 16, /* beyond this, room is kept for a class of twice the strongest group */
};

/* `count` blocks, each as wide as it is fast; one bar where they are too thin to tell apart. What
 * is too long ends in an arrow. */
static void draw_blocks(Canvas *canvas, Rect bar, double count, double width, Style ink)
{
    if (count * width > bar.width + 0.5)
        canvas_fill(canvas, rect_cut_right(&bar, 1), L'→', ink);
    if (width < 2) {
        draw_bar(canvas, bar, fmin(1, count * width / bar.width), ink);
        return;
    }
    for (int x = 0; x < bar.width && x < lround(fmin(count * width, bar.width)); x++) {
        bool ends = floor((x + 1.5) / width) > floor((x + 0.5) / width);
        canvas_put(canvas, bar.x + x, bar.y, !ends ? L'█' : canvas->ascii ? '|' : L'▋', ink);
    }
}

static void draw_fleet(Canvas *canvas, Rect box, const Exercise *exercise, double scale)
{
    const Roster *machines = &exercise->instance->machines;
    Rect inside = draw_box(canvas, box, "The %s", text_counted(machines->count, "machine").text);
    Pen pen = pen_lines(canvas, rect_cut_top(&inside, 1));
    pen_write(&pen, INK_FAINT, "count × speed");
    int columns = (machines->group_count - 1) / int_max(inside.height, 1) + 1;
    for (int i = 0; i < machines->group_count; i++) {
        const Group *group = &machines->groups[i];
        int width = inside.width / columns;
        int pitch = inside.height >= 2 * machines->group_count ? 2 : 1;
        pen = pen_lines(canvas, (Rect){inside.x + i % columns * width,
                                       inside.y + i / columns * pitch, width, 1});
        pen_print(&pen, STYLE_BOLD, "%3d × %-5g ", group->count, group->speed);
        if (columns == 1)
            draw_blocks(canvas, pen_take(&pen, width - pen.x), group->count, group->speed * scale,
                        INK_ACCENT);
    }
    pen = box_bottom(canvas, box);
    pen_try(&pen, INK_FAINT, " width is speed ");
}

/* The Classes screen's picture: up to the rounding for a wrong answer, and whole for a solution. */
static void draw_smoothing(Canvas *canvas, Rect box, const Attempt *attempt)
{
    Smoothed smoothed = {.instance = attempt->exercise->instance};
    bool whole = attempt->stage == ATTEMPT_SHOWN;
    Rect inside = draw_box(canvas, box, "%s", whole ? "The classes" : "Dropped and rounded");
    if (smoothing_make(&smoothed.smoothing, smoothed.instance, &(Error){0}))
        draw_speed_blocks(canvas, box, inside, &smoothed, whole ? STAGE_SPLIT : STAGE_ROUND,
                          &(List){0});
    smoothing_free(&smoothed.smoothing);
}

static void write_class(Pen *pen, const Attempt *attempt, int row, double scale)
{
    int count = attempt->answer.rows[row];
    int best = attempt->exercise->best.rows[row];
    double speed = exercise_class_speed(attempt->exercise, row);
    bool chosen = row == attempt->grid.jobs.selected;
    bool wrong = attempt->stage == ATTEMPT_CHECKED && attempt->feedback.faults >> row & 1;
    pen_cell(pen, INK_ACCENT | STYLE_BOLD, 1, "%s", chosen ? MARK_SELECTED : "");
    pen_cell(pen, INK_PLAIN, SPEED_WIDTH - 1, "%s", text_brief(speed).text);
    pen_cell(pen, INK_BAD | STYLE_BOLD, 1, "%s", wrong ? MARK_FAILS : "");
    pen_cell(pen,
             chosen  ? STYLE_SELECTED | STYLE_BOLD
             : count ? STYLE_BOLD
                     : INK_FAINT,
             COUNT_WIDTH, "- %5s +", (count > 99999 ? text_brief(count) : text_exact(count)).text);
    if (attempt->stage == ATTEMPT_SHOWN && best) {
        pen_print(pen, INK_GOOD | STYLE_BOLD, " " MARK_BEST " %d", best);
    } else if (count) {
        pen_cell(pen, INK_PLAIN, POWER_WIDTH, " %s", text_brief(count * speed).text);
        draw_blocks(pen->canvas, pen_take(pen, pen->area.width - pen->x), count, speed * scale,
                    style_series(row));
    }
    pen_newline(pen);
}

Rect draw_classes_board(Canvas *canvas, Rect area, int spare, Attempt *attempt)
{
    const Exercise *exercise = attempt->exercise;
    List *rows = &attempt->grid.jobs;
    Rect box = rect_cut_right(&area, area.width / 2);
    Rect left_free = rect_cut_bottom(&box, spare);
    Rect inside = draw_box(canvas, box, "Your classes");
    int before = 1 + SPEED_WIDTH;
    int bar = int_max(inside.width - before - COUNT_WIDTH - POWER_WIDTH, 1);
    const Roster *machines = &exercise->instance->machines;
    double most = 0;
    for (int i = 0; i < machines->group_count; i++)
        most = fmax(most, machines->groups[i].count * machines->groups[i].speed);
    double scale = fmax(bar / 2.0, fmin(bar, ROOMY_BAR)) / most;
    if (attempt_has_better(attempt) && attempt->flipped)
        draw_smoothing(canvas, area, attempt);
    else
        draw_fleet(canvas, area, exercise, scale);
    Pen pen = pen_lines(canvas, rect_cut_top(&inside, 1));
    pen_write(&pen, INK_FAINT, " speed  machines  power");
    list_fit(rows, exercise_class_rows(exercise), inside.height);
    attempt->counts = (Rect){inside.x + before, inside.y, COUNT_WIDTH, rows->shown};
    pen = pen_lines(canvas, inside);
    for (int row = rows->first; row < rows->first + rows->shown; row++)
        write_class(&pen, attempt, row, scale);
    draw_scrollbar(canvas, inside, rows->first, rows->shown, rows->count);
    pen = box_bottom(canvas, box);
    pen_try(&pen, INK_FAINT, " %s ",
            attempt->stage == ATTEMPT_SHOWN ? MARK_BEST " the right count" : "0 is no class");
    return left_free;
}
