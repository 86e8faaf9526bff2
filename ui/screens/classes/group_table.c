#include "base/text.h"
#include "model/restriction.h"
#include "ui/screens/classes/views.h"
#include "ui/screens/instance/group_name.h"

enum {
    NUMBER_WIDTH = 10,
    FATE_WIDTH = 26,
    WIDEST_NAME = 32,
};

static void write_fate(Pen *pen, const Smoothing *smoothing, int machine, SmoothingStep stage)
{
    int level = smoothing_level_of(smoothing, machine);
    int speed_class = smoothing_class_of(smoothing, machine);
    int64_t pieces = smoothing_pieces_of(smoothing, machine);
    if (level < 0)
        pen_write(pen, INK_FAINT, "× too slow");
    else if (stage == STAGE_DROP)
        pen_write(pen, INK_GOOD, "kept");
    else if (stage == STAGE_ROUND)
        pen_print(pen, INK_PLAIN, "speed %s", text_brief(smoothing->levels[level].speed).text);
    else if (speed_class == NO_CLASS)
        pen_write(pen, INK_FAINT, "× left over");
    else if (stage == STAGE_POOL || pieces == 1)
        pen_print(pen, style_series(speed_class), "%s %d", stage == STAGE_POOL ? "pool" : "class",
                  speed_class + 1);
    else
        pen_print(pen, style_series(speed_class), "class %d, cut in %s", speed_class + 1,
                  text_brief((double)pieces).text);
}

static void write_check(Pen *pen, bool holds, const char *text)
{
    pen_write(pen, holds ? INK_GOOD : INK_BAD, holds ? "✓ " : "✗ ");
    pen_print(pen, INK_PLAIN, "%s  ", text);
}

static void write_proof(Pen *pen, const Smoothed *smoothed, int machine)
{
    const SmoothingCheck *check = &smoothed->check;
    SmoothedMachine stand_in = smoothing_stand_in(&smoothed->smoothing, machine);
    pen_write(pen, INK_FAINT, "In the proof, the jobs of ");
    pen_name(pen, STYLE_BOLD, roster_name(&smoothed->instance->machines, machine).text, 20);
    pen_print(pen, INK_FAINT, " move to piece %s of class %d. ",
              text_count(stand_in.piece + 1).text, stand_in.speed_class + 1);
    pen_print(pen, INK_FAINT,
              "Finishing times grow at most %s-fold onto the classes, and %s-fold "
              "back.\n",
              text_brief(check->forward_factor).text, text_brief(check->reverse_factor).text);
    if (!instance_is_plain(smoothed->instance))
        pen_print(pen, INK_WARN, "That is void here, since %s.\n",
                  instance_departure(smoothed->instance));
    write_check(pen, check->powers_of_two, "powers of two");
    write_check(pen, check->speeds_halve, "speeds halve");
    write_check(pen, check->powers_grow, "each as strong as all before");
}

static void draw_proof(Canvas *canvas, Rect *area, const Smoothed *smoothed, int machine)
{
    Pen pen = pen_wrapping(canvas, (Rect){.width = area->width});
    write_proof(&pen, smoothed, machine);
    pen = pen_wrapping(canvas, rect_cut_bottom(area, pen_height(&pen)));
    write_proof(&pen, smoothed, machine);
}

void draw_group_table(App *app, Rect area, const Smoothed *smoothed, SmoothingStep stage,
                      List *list, Clicked *choose)
{
    const Roster *machines = &smoothed->instance->machines;
    int width = int_clamp(area.width - 2 * NUMBER_WIDTH - FATE_WIDTH, 6, WIDEST_NAME);
    if (stage == STAGE_SPLIT)
        draw_proof(&app->canvas, &area, smoothed,
                   smoothed->rows[int_clamp(list->selected, 0, smoothed->row_count - 1)]);
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&area, 1));
    pen_print(&pen, INK_FAINT, "%-*s%*s%*s  becomes", width, "name", NUMBER_WIDTH, "count",
              NUMBER_WIDTH, "speed");
    list_fit(list, smoothed->row_count, area.height);
    pen = pen_lines(&app->canvas, area);
    for (int row = list->first; row < list->first + list->shown; row++) {
        int machine = smoothed->rows[row];
        const Group *group = &machines->groups[roster_group_of(machines, machine)];
        Style style = row == list->selected ? STYLE_SELECTED : INK_PLAIN;
        app_clickable(app, (Rect){area.x, area.y + pen.y, area.width, 1}, choose, row);
        write_group_name(&pen, style, width, machines, group);
        pen_cell(&pen, style, -NUMBER_WIDTH, "%s", text_count(group->count).text);
        pen_cell(&pen, style, -NUMBER_WIDTH, "%s", text_brief(group->speed).text);
        pen.x += 2;
        write_fate(&pen, &smoothed->smoothing, machine, stage);
        pen_newline(&pen);
    }
    draw_scrollbar(&app->canvas, area, list->first, list->shown, list->count);
}
