#include "ui/screens/instance/speed_table.h"

#include "model/restriction.h"
#include "model/speeds.h"
#include "ui/screens/instance/group_name.h"
#include "ui/widgets/marks.h"
#include "ui/widgets/shapes.h"

enum {
    NAME_WIDTH = 11,
    CELL_WIDTH = 9,
};

int speed_table_width(const Instance *instance)
{
    return 2 * NAME_WIDTH + int_clamp(instance->kind_count, 2, 100) * CELL_WIDTH + 4;
}

/* The shade is the quarter of the job's best speed that this one reaches. */
static void write_speed(Pen *pen, const Instance *instance, int group, int machine)
{
    static const char *const shades[] = {"░░", "▒▒", "▓▓", "██"};
    int job = instance->jobs.groups[group].first;
    double speed = instance_speed(instance, job, machine);
    if (!instance_allows(instance, job, machine)) {
        pen_cell(pen, INK_FAINT, CELL_WIDTH, MARK_FORBIDDEN);
        return;
    }
    double share = speed / instance->speed_rows[group].fastest;
    pen_write(pen, style_group(group), shades[int_clamp((int)(share * 4 - 1e-9), 0, 3)]);
    pen->x++;
    pen_cell(pen, share == 1 ? STYLE_BOLD : INK_PLAIN, CELL_WIDTH - 3, "%s",
             text_brief(speed).text);
}

static int first_shown(int selected, int shown, int count)
{
    return int_clamp(selected - shown / 2, 0, count - shown);
}

void speed_table_draw(Canvas *canvas, Rect box, const Instance *instance, int group, int machine)
{
    const Roster *jobs = &instance->jobs;
    Rect inside = draw_box(canvas, box, "Speed on each kind of machine");
    int rows = int_clamp(inside.height - 1, 0, jobs->group_count);
    int columns = int_clamp((inside.width - NAME_WIDTH) / CELL_WIDTH, 0, instance->kind_count);
    int name_width = int_min(inside.width - columns * CELL_WIDTH, 2 * NAME_WIDTH);
    int kind = 0;
    while (instance->kind_first[kind + 1] <= machine)
        kind++;
    int left = first_shown(kind, columns, instance->kind_count);
    int top = first_shown(group, rows, jobs->group_count);
    Pen pen = pen_lines(canvas, inside);
    pen_cell(&pen, INK_FAINT, name_width, "job");
    for (kind = left; kind < left + columns; kind++, pen.x++)
        pen_name_cell(&pen, STYLE_BOLD, CELL_WIDTH - 1, kind_name(instance, kind).text);
    for (int row = top; row < top + rows; row++) {
        pen_newline(&pen);
        write_group_name(&pen, style_group(row) | (row == group ? STYLE_REVERSE | STYLE_BOLD : 0),
                         name_width - 1, jobs, &jobs->groups[row]);
        pen.x++;
        for (kind = left; kind < left + columns; kind++)
            write_speed(&pen, instance, row, instance->kind_first[kind]);
    }
    rect_cut_top(&inside, 1);
    draw_scrollbar(canvas, inside, top, rows, jobs->group_count);
    pen = box_bottom(canvas, box);
    if (columns < instance->kind_count)
        pen_try(&pen, INK_FAINT, " kinds %d–%d of %d: select a machine ", left + 1, left + columns,
                instance->kind_count);
    pen_try(&pen, INK_FAINT, " █ near its best ░ slow%s ",
            instance_has_only(instance) ? " " MARK_FORBIDDEN " forbidden" : "");
}
