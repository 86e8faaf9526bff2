/* The machines' loads as bars with a segment for each job, or as a profile where they are many. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/explore/panels.h"

enum {
    VALUE_WIDTH = 5,
    SHORT_NAME = 6,
    SPEED_WIDTH = 5,
    VALUES_FROM = 20, /* columns */
    SPEEDS_FROM = 34,
};

/* Each cell shows the job that covers its middle. */
static void draw_segments(Canvas *canvas, Rect bar, const LoadsView *view, int machine)
{
    const GraphRequest *shown = view->shown;
    const Placement *placement = shown->placement;
    double cells_per_size = bar.width / view->scale / shown->instance->speeds[machine];
    double length = fmin(bar.width, placement->loads[machine] / view->scale * bar.width);
    int last = placement->machine_first[machine + 1] - 1;
    double end = 0;
    int x = 0;
    bool shaded = false;
    for (int i = placement->machine_first[machine]; i <= last && x < length; i++) {
        const Piece *piece = &placement->pieces[i];
        end += piece->part * shown->sample->sizes[piece->entry] * cells_per_size;
        int stop = int_min(i == last ? (int)ceil(length) : (int)lround(end), bar.width);
        bool selected = shown->sample->jobs[piece->entry] == shown->job;
        Style style = selected ? INK_ACCENT : side_ink(view->side) + shaded;
        uint32_t code = selected ? L'▒' : shaded ? L'▓' : L'█';
        shaded ^= stop > x;
        for (; x < stop; x++) {
            Rect cell = {bar.x + x, bar.y, 1, 1};
            if (length - x < 0.9)
                draw_bar(canvas, cell, length - x, style);
            else
                canvas_fill(canvas, cell, code, style);
        }
    }
}

static void draw_mark(Canvas *canvas, Rect bar, const LoadsView *view, double load)
{
    int x = (int)ceil(view->omniscient / view->scale * bar.width - 0.1);
    bool covered = load / view->scale * bar.width > x + 0.1;
    if (view->omniscient > 0 && x <= bar.width && !covered)
        canvas_put(canvas, bar.x + x, bar.y, L'┊', INK_FAINT);
}

/* Writes the load at the right of the row, and returns the room for its bar. */
static Rect take_bar(Pen *pen, const LoadsView *view, double load)
{
    int value_width = pen->area.width >= VALUES_FROM ? VALUE_WIDTH : 1;
    Rect bar = pen_take(pen, pen->area.width - pen->x - value_width);
    /* Where loads are whole numbers, each unit gets the same number of cells. */
    if (view->scale == floor(view->scale) && view->scale <= bar.width / 2.0)
        bar.width -= bar.width % (int)view->scale;
    bool fullest = load > 0 && load == view->shown->placement->makespan;
    if (value_width > 1)
        pen_cell(pen, fullest ? STYLE_BOLD : INK_FAINT, -value_width, "%s", text_brief(load).text);
    draw_mark(pen->canvas, bar, view, load);
    return bar;
}

static int name_width(const Canvas *canvas, const Roster *machines, Rect area)
{
    /* The last of a group has its longest name; a few groups stand for all. */
    int width = canvas_text_width(canvas, roster_name(machines, machines->count - 1).text);
    for (int i = 0; i < int_min(machines->group_count, 64); i++) {
        int last = machines->groups[i].first + machines->groups[i].count - 1;
        width = int_max(width, canvas_text_width(canvas, roster_name(machines, last).text));
    }
    return width <= area.width / 3 ? width : area.width >= SPEEDS_FROM ? area.width / 3 : 0;
}

static void draw_machine(Pen *pen, const LoadsView *view, int machine, int width)
{
    const GraphRequest *shown = view->shown;
    const Instance *instance = shown->instance;
    bool dense = shown->dense && shown->dense[machine];
    Style style = machine == shown->machine ? STYLE_SELECTED : dense ? DENSE_STYLE : INK_PLAIN;
    pen_write(pen, DENSE_STYLE, dense ? "◆" : " ");
    if (width > 0)
        pen_cell(pen, style, width, "%s", roster_name(&instance->machines, machine).text);
    else
        pen_cell(pen, style, SHORT_NAME, "%s", graph_label(instance, machine, SHORT_NAME).text);
    pen->x++;
    if (!instance_has_equal_speeds(instance) && pen->area.width >= SPEEDS_FROM)
        pen_cell(pen, INK_FAINT, SPEED_WIDTH, "×%.3g", instance->speeds[machine]);
    Rect bar = take_bar(pen, view, shown->placement->loads[machine]);
    draw_segments(pen->canvas, bar, view, machine);
}

/* Solid up to the lightest of these ranks, and shaded from there to the fullest. */
static void draw_ranks(Pen *pen, const LoadsView *view, int first, int last)
{
    const GraphRequest *shown = view->shown;
    const Placement *placement = shown->placement;
    double most = placement->loads[placement->fullest[first]];
    double least = placement->loads[placement->fullest[last]];
    int width = snprintf(NULL, 0, "%d", shown->instance->machines.count) + 2;
    pen_cell(pen, INK_FAINT, -width, "#%d", first + 1);
    pen->x++;
    Rect bar = take_bar(pen, view, most);
    Rect shade = {bar.x, bar.y, (int)lround(fmin(1, most / view->scale) * bar.width), 1};
    canvas_fill(pen->canvas, shade, L'░', side_ink(view->side));
    int solid = (int)lround(fmin(1, least / view->scale) * bar.width);
    canvas_fill(pen->canvas, rect_cut_left(&shade, solid), L'█', side_ink(view->side));
}

void loads_draw(App *app, Rect area, const LoadsView *view, Clicked *click_machine)
{
    const Roster *machines = &view->shown->instance->machines;
    int rows = (machines->count + view->per_row - 1) / view->per_row;
    draw_scrollbar(&app->canvas, area, view->first_row, area.height, rows);
    /* The mark of the densest set goes in the margin. */
    area.x--;
    area.width++;
    int width = name_width(&app->canvas, machines, area);
    Pen pen = pen_lines(&app->canvas, area);
    for (int row = view->first_row; row < rows && pen.y < area.height; row++) {
        int rank = row * view->per_row;
        int machine = machines->count <= area.height ? row : view->shown->placement->fullest[rank];
        app_clickable(app, (Rect){area.x, area.y + pen.y, area.width, 1}, click_machine, machine);
        if (view->per_row == 1)
            draw_machine(&pen, view, machine, width);
        else
            draw_ranks(&pen, view, rank, int_min(rank + view->per_row, machines->count) - 1);
        pen_newline(&pen);
    }
}
