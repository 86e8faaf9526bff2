/* The machines' loads as bars with a segment for each job, or as a profile where they are many. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/explore/panels.h"

enum {
    VALUE_WIDTH = 6,
    SPEED_WIDTH = 7,
    VALUES_FROM = 20, /* columns */
    SPEEDS_FROM = 34,
    LISTED_ROWS = 4, /* times the height: up to here machines scroll instead of sharing rows */
};

typedef struct {
    const Frame *frame;
    const Shown *shown;
    double scale; /* the load of a full bar */
    double level; /* marked, unless it is 0 */
    NumberStyle style;
    Labelling labels;
} Bars;

/* Each cell shows the job that covers its middle. */
static void draw_segments(Canvas *canvas, Rect bar, const Bars *bars, int machine)
{
    const SideView *view = bars->shown->view;
    const Placement *placement = &view->placement;
    double length = fmin(bar.width, placement->loads[machine] / bars->scale * bar.width);
    int last = placement->machine_first[machine + 1] - 1;
    double end = 0;
    int x = 0;
    bool shaded = false;
    for (int i = placement->machine_first[machine]; i <= last && x < length; i++) {
        const Piece *piece = &placement->pieces[i];
        int job = view->sample->jobs[piece->entry];
        double size = piece->part * view->sample->sizes[piece->entry];
        end += instance_time(view->instance, job, machine, size) / bars->scale * bar.width;
        int stop = int_min(i == last ? (int)ceil(length) : (int)lround(end), bar.width);
        bool selected = job == bars->shown->job;
        Style ink = job_ink(bars->shown, job);
        Style style = selected ? STYLE_IN_HAND : ink + (shaded && (ink == INK_A || ink == INK_B));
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

static void draw_mark(Canvas *canvas, Rect bar, const Bars *bars, double load)
{
    int x = (int)ceil(bars->level / bars->scale * bar.width - 0.1);
    bool covered = load / bars->scale * bar.width > x + 0.1;
    if (bars->level > 0 && x <= bar.width && !covered)
        canvas_put(canvas, bar.x + x, bar.y, L'┊', INK_FAINT);
}

/* Writes the load at the right of the row, and returns the room for its bar. */
static Rect take_bar(Pen *pen, const Bars *bars, double load)
{
    int suffix = bars->style.suffix ? text_width(bars->style.suffix) : 0;
    int value_width = pen->area.width >= VALUES_FROM + suffix ? VALUE_WIDTH + suffix : 1;
    Rect bar = pen_take(pen, pen->area.width - pen->x - value_width - 1);
    /* The mark of a full bar's level has this column to itself. */
    pen->x++;
    /* Where loads are whole numbers, each unit gets the same number of cells. */
    if (bars->scale == floor(bars->scale) && bars->scale <= bar.width / 2.0)
        bar.width -= bar.width % (int)bars->scale;
    bool fullest = load > 0 && load == bars->shown->view->placement.makespan;
    if (value_width > 1)
        pen_cell(pen, fullest ? STYLE_BOLD : INK_FAINT, -value_width, "%s",
                 text_amount(load, bars->style).text);
    draw_mark(pen->canvas, bar, bars, load);
    return bar;
}

static bool shows_speeds(const Instance *instance, int width)
{
    return !instance_has_equal_speeds(instance) && !instance->unrelated && width >= SPEEDS_FROM;
}

static void draw_machine(Pen *pen, const Bars *bars, int machine)
{
    const SideView *view = bars->shown->view;
    const Instance *instance = view->instance;
    bool dense = view->dense && view->dense[machine];
    Style style = machine == bars->shown->machine ? STYLE_SELECTED
                  : dense                         ? STYLE_DENSEST
                                                  : INK_PLAIN;
    Mark mark = limit_mark(bars->frame, bars->shown, machine);
    if (dense && !mark.code)
        mark = (Mark){MARK_CODE(MARK_DENSEST), STYLE_DENSEST};
    canvas_fill(pen->canvas, pen_take(pen, 1), mark.code ? mark.code : ' ', mark.style);
    pen_name_cell(pen, style, bars->labels.width, roster_label(&bars->labels, machine).text);
    pen->x++;
    if (shows_speeds(instance, pen->area.width))
        pen_cell(pen, INK_FAINT, SPEED_WIDTH, "×%s", text_brief(instance->speeds[machine]).text);
    slots_write_beside(pen, bars->shown, machine, pen->area.width - pen->x - VALUE_WIDTH);
    Rect bar = take_bar(pen, bars, view->placement.loads[machine]);
    draw_segments(pen->canvas, bar, bars, machine);
}

/* Solid up to the lightest of these ranks, and shaded from there to the fullest. */
static void draw_ranks(Pen *pen, const Bars *bars, int first, int last)
{
    const SideView *view = bars->shown->view;
    const Placement *placement = &view->placement;
    double most = placement->loads[placement->fullest[first]];
    double least = placement->loads[placement->fullest[last]];
    int width = snprintf(NULL, 0, "%d", view->instance->machines.count) + 2;
    pen_cell(pen, INK_FAINT, -width, "#%d", first + 1);
    pen->x++;
    Rect bar = take_bar(pen, bars, most);
    Rect shade = {bar.x, bar.y, (int)lround(fmin(1, most / bars->scale) * bar.width), 1};
    canvas_fill(pen->canvas, shade, L'░', side_ink(bars->shown->side));
    int solid = (int)lround(fmin(1, least / bars->scale) * bar.width);
    canvas_fill(pen->canvas, rect_cut_left(&shade, solid), L'█', side_ink(bars->shown->side));
}

static int machines_per_row(int machines, int rows, int zoom)
{
    int whole = machines <= LISTED_ROWS * rows ? 1 : (machines + rows - 1) / rows;
    return int_max(whole >> int_min(zoom, 30), 1);
}

void bars_fit(Loads *loads, int machines, int height)
{
    Window *window = &loads->window;
    loads->per_row = machines_per_row(machines, height, window->zoom);
    /* The fullest are what one zooms in on. */
    if (window->zoomed)
        window->view.y = 0;
    window->zoomed = false;
    window_fit(window, 1, (machines + loads->per_row - 1) / loads->per_row, 1, height);
    window->can_zoom = loads->per_row > 1;
}

bool bars_name_slots(Rect area, const Shown *shown)
{
    const Instance *instance = shown->view->instance;
    int width = area.width - 1;
    int before = roster_labelling(&instance->machines, area.width / 3).width + 2 +
                 (shows_speeds(instance, width) ? SPEED_WIDTH : 0);
    return machines_per_row(instance->machines.count, int_max(area.height, 1), 0) == 1 &&
           slots_are_named_beside(shown, width - before - VALUE_WIDTH);
}

void bars_draw(const Loads *loads, const Frame *frame, Rect area, const Shown *shown, double scale,
               double level)
{
    const Window *window = &loads->window;
    const Roster *machines = &shown->view->instance->machines;
    int per_row = loads->per_row;
    Bars bars = {frame, shown,        scale,
                 level, frame->style, roster_labelling(machines, area.width / 3)};
    area.width--;
    draw_scrollbar(frame->canvas, area, window->view.y, area.height, window->height);
    Pen pen = pen_lines(frame->canvas, area);
    for (int row = window->view.y; row < window->height && pen.y < area.height; row++) {
        int rank = row * per_row;
        int machine = machines->count <= area.height ? row : shown->view->placement.fullest[rank];
        clickable_machine(frame, (Rect){area.x, area.y + pen.y, area.width, 1}, shown, machine);
        if (per_row == 1)
            draw_machine(&pen, &bars, machine);
        else
            draw_ranks(&pen, &bars, rank, int_min(rank + per_row, machines->count) - 1);
        pen_newline(&pen);
    }
}
