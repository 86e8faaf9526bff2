#include "ui/screens/instance/panels.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "model/scenarios.h"
#include "ui/services/gallery.h"
#include "ui/widgets/grid.h"
#include "ui/widgets/law_plot.h"

enum {
    SCALE_WIDTH = 7,
};

bool is_guided(const Instance *instance)
{
    return strcmp(instance->name, GALLERY_BLANK) == 0;
}

static void write_step(Pen *pen, bool done, const char *task, const char *keys, const char *text)
{
    pen_write(pen, done ? INK_GOOD : INK_FAINT, done ? "✓ " : "· ");
    pen_print(pen, STYLE_BOLD, "%s: ", task);
    pen_write(pen, INK_PLAIN, "press ");
    pen_write(pen, INK_ACCENT | STYLE_BOLD, keys);
    pen_print(pen, INK_PLAIN, " %s\n", text);
}

static void write_guide(Pen *pen, const Instance *instance)
{
    const Roster *machines = &instance->machines;
    const Roster *jobs = &instance->jobs;
    bool sized = instance->blocks[0].law.variance > 0 || instance->total_mean != 1;
    pen->indent = 2;
    write_step(pen, machines->count > 1 || instance->fastest != 1, "Machines", "Enter",
               "on their row, and say how many and how fast.");
    write_step(pen, jobs->count > 1 || sized, "Jobs", "Enter",
               "on their row, and give a count and a random size.");
    write_step(pen, machines->group_count + jobs->group_count > 2, "More kinds", "a",
               "to add a row, if you want one.");
    write_step(pen, false, "Done", "n", "to name it. Then 4 shows it at work, and s saves it.");
}

void draw_guide(Canvas *canvas, Rect *area, const Instance *instance)
{
    Pen pen = pen_wrapping(canvas, (Rect){.width = area->width - 4});
    write_guide(&pen, instance);
    Rect box = rect_cut_top(area, pen_height(&pen) + 2);
    pen = pen_wrapping(
        canvas, draw_box(canvas, box, "Your own instance: machines, and jobs to run on them"));
    write_guide(&pen, instance);
}

void draw_job_sizes(Canvas *canvas, Rect box, const Instance *instance, int job)
{
    Rect inside = draw_box(canvas, box, "%s", "");
    Pen pen = box_top(canvas, box);
    if (!pen_try(&pen, STYLE_BOLD, " Chance of each size of %s ",
                 roster_name(&instance->jobs, job).text))
        pen_write(&pen, STYLE_BOLD, " Chance of each of its sizes ");
    pen = box_bottom(canvas, box);
    pen.area.width--;
    pen_write(&pen, INK_PLAIN, " ");
    write_law_facts(&pen, instance_law(instance, job));
    canvas_put(canvas, pen.area.x + pen.x, pen.area.y, ' ', INK_PLAIN);
    draw_law(canvas, inside, instance_law(instance, job), NULL, 0,
             (Style[]){style_job(&instance->jobs, job)});
}

static double largest_size(const Instance *history, int job, int first, int end)
{
    double largest = 0;
    for (int period = first; period < end; period++)
        largest = fmax(largest, scenario_size(history, period, job));
    return largest;
}

void draw_job_periods(Canvas *canvas, Rect box, const Instance *instance, int job)
{
    const Instance *history = instance_history(instance);
    int periods = history->scenario_count;
    Rect area = draw_box(canvas, box, "Its size, period by period");
    double most = largest_size(history, job, 0, periods);
    Pen pen = pen_lines(canvas, rect_cut_left(&area, SCALE_WIDTH));
    pen_cell(&pen, INK_FAINT, 1 - SCALE_WIDTH, "%s", text_brief(most).text);
    Rect axis = rect_cut_bottom(&area, 2);
    int columns = int_clamp(periods, 1, area.width);
    int pitch = area.width / columns;
    for (int i = 0; i < columns && most > 0; i++) {
        double size = largest_size(history, job, (int)((int64_t)i * periods / columns),
                                   (int)((int64_t)(i + 1) * periods / columns));
        draw_column(canvas, (Rect){area.x + i * pitch, area.y, int_max(pitch - 1, 1), area.height},
                    size / most, style_job(&instance->jobs, job));
    }
    axis.width = columns * pitch;
    canvas_fill(canvas, rect_cut_top(&axis, 1), L'─', INK_FRAME);
    pen = pen_lines(canvas, axis);
    pen_write(&pen, INK_FAINT, "1");
    pen_cell(&pen, INK_FAINT, 1 - axis.width, "%s", text_count(periods).text);
    pen = box_bottom(canvas, box);
    if (periods > columns)
        pen_try(&pen, INK_FAINT, " a column: the largest of up to %d ",
                (periods - 1) / columns + 1);
}
