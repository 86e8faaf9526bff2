/* The views that any plan has: each job's machines, and the selected job's law. */
#include <math.h>
#include <stdlib.h>

#include "base/text.h"
#include "report/plan_report.h"
#include "reserve/paper/portion.h"
#include "ui/screens/plan/views.h"
#include "ui/widgets/law_plot.h"
#include "ui/widgets/passage.h"

enum {
    MOST_NAMED = 12,
    MEAN_WIDTH = 9,
    CLASSES_WIDTH = 8,
    LEAST_BAR = 6,
    MOST_MEASURED = 1 << 16, /* laws whose means set the scale of the bars */
};

typedef struct {
    const PlanView *view;
    double least_mean;
    double largest_mean;
    bool editing;
} Jobs;

static const Instance *instance_of(const PlanView *view)
{
    return view->app->session->instance;
}

static void write_machines(Pen *pen, const PlanView *view, int job)
{
    const Reservation *reservation = &view->plan->reservation;
    pen_name(pen, STYLE_BOLD,
             reservation->all ? "any machine"
                              : machine_names(instance_of(view), reservation_of(reservation, job),
                                              reservation->counts[job], MOST_NAMED)
                                    .text,
             pen->area.width - pen->x);
}

/* "1+3", counted from 1 as in the paper, each in its class's ink. */
static void write_classes(Pen *pen, ClassSet classes)
{
    for (ClassSet rest = classes; rest; rest &= rest - 1) {
        pen_write(pen, INK_PLAIN, rest == classes ? "" : "+");
        pen_print(pen, style_series(__builtin_ctz(rest)) | STYLE_BOLD, "%d",
                  __builtin_ctz(rest) + 1);
    }
}

static void write_facts(Pen *pen, const PlanView *view, int job)
{
    int start = pen->x;
    if (view->plan->lp) {
        write_classes(pen, view->plan->lp->classes[job]);
        pen->x = int_max(pen->x + 1, start + CLASSES_WIDTH);
    }
    pen_cell(pen, INK_PLAIN, -MEAN_WIDTH, "%s",
             text_brief(instance_law(instance_of(view), job)->mean).text);
}

static const char *facts_title(const PlanView *view)
{
    return view->plan->lp ? "classes mean size" : "mean size";
}

static void write_note(Pen *pen, const void *context, int job)
{
    const Jobs *jobs = context;
    write_facts(pen, jobs->view, job);
    pen->x++;
    if (jobs->least_mean < (1 - 1e-9) * jobs->largest_mean &&
        pen->area.width - pen->x >= LEAST_BAR) {
        double part = instance_law(instance_of(jobs->view), job)->mean / jobs->largest_mean;
        int width = (int)ceil(fmin(part, 1) * (pen->area.width - pen->x));
        canvas_fill(pen->canvas, pen_take(pen, width), L'━',
                    style_job(&instance_of(jobs->view)->jobs, job));
    }
}

/* In place of the grid, where that would hide some of the machines. */
static void draw_list(PlanView *view)
{
    const Reservation *reservation = &view->plan->reservation;
    const PlanCost *cost = &view->state->cost;
    Grid *grid = &view->state->grid;
    List *list = &grid->jobs;
    Labelling labels = roster_labelling(&instance_of(view)->jobs, view->area.width / 3);
    int width = labels.letters < 0 ? view->area.width / 3 : int_max(labels.width, 3);
    Pen pen = pen_lines(&view->app->canvas, rect_cut_top(&view->area, 1));
    pen_print(&pen, INK_FAINT, "%-*s  %s   machines", width, "job", facts_title(view));
    list_fit(list, reservation->job_count, view->area.height);
    grid->cells = (Rect){view->area.x, view->area.y, view->area.width, list->shown};
    pen = pen_lines(&view->app->canvas, view->area);
    for (int job = list->first; job < list->first + list->shown; job++) {
        grid_write_job(&pen, job == view->job, width, &labels, job);
        pen.x += 2;
        write_facts(&pen, view, job);
        pen_write(&pen, INK_WARN | STYLE_BOLD,
                  cost->past_k > 0 && reservation->counts[job] > cost->k ? " ! " : "   ");
        write_machines(&pen, view, job);
        pen_newline(&pen);
    }
    view_mark_list(view, list);
}

static void write_foot(Pen *pen, void *context)
{
    const Jobs *jobs = context;
    const PlanView *view = jobs->view;
    const PlanCost *cost = &view->state->cost;
    if (cost->past_k > 0)
        pen_print(pen, INK_WARN | STYLE_BOLD, "! %s reserve%s more than k=%d machine%s.\n",
                  text_counted(cost->past_k, "job").text, cost->past_k > 1 ? "" : "s", cost->k,
                  cost->k > 1 ? "s" : "");
    cost_write(pen, view);
}

/* Names in full what the grid has only labels for. */
static void write_selection(Pen *pen, const Jobs *jobs)
{
    const PlanView *view = jobs->view;
    const Instance *instance = instance_of(view);
    const List *machines = &view->state->grid.machines;
    if (jobs->editing) {
        pen_write(pen, INK_FAINT, "On ");
        pen_name(pen, INK_PLAIN, roster_name(&instance->machines, machines->selected).text, 16);
        if (machines->shown < machines->count)
            pen_print(pen, INK_FAINT, " (%s of %s; ← → more)",
                      text_count(machines->selected + 1).text, text_count(machines->count).text);
        pen_write(pen, INK_FAINT, ". ");
    }
    pen_name(pen, style_job(&instance->jobs, view->job) | STYLE_BOLD,
             roster_name(&instance->jobs, view->job).text,
             pen->area.width / (jobs->editing ? 4 : 2));
    if (!jobs->editing)
        pen_print(pen, INK_FAINT, " (job %s of %s)", text_count(view->job + 1).text,
                  text_count(instance->jobs.count).text);
    pen_write(pen, INK_PLAIN, " has ");
    write_machines(pen, view, view->job);
}

static void draw_reservation(PlanView *view, bool editing)
{
    Canvas *canvas = &view->app->canvas;
    const Instance *instance = instance_of(view);
    const PlanCost *cost = &view->state->cost;
    Jobs jobs = {view, INFINITY, 0, editing};
    for (int i = 0; i < instance->block_count && i < MOST_MEASURED; i++) {
        jobs.least_mean = fmin(jobs.least_mean, instance->blocks[i].law.mean);
        jobs.largest_mean = fmax(jobs.largest_mean, instance->blocks[i].law.mean);
    }
    GridContent content = {.instance = instance,
                           .reservation = &view->plan->reservation,
                           .k = cost->past_k > 0 ? cost->k : 0,
                           .holdings = view->state->holdings.first ? &view->state->holdings : NULL,
                           .ink = view->app->session->place.focus ? INK_B : INK_A,
                           .editing = editing,
                           .note_title = facts_title(view),
                           .note_width = canvas_text_width(canvas, facts_title(view)),
                           .write_note = write_note,
                           .context = &jobs};
    bool as_grid = editing || grid_fits(canvas, view->area.width, &content);
    view_caption(view, "Each job reserves machines%s now, and %s when all sizes are known.%s%s",
                 as_grid ? " (○)" : "", instance_is_divisible(instance) ? "is split" : "takes one",
                 as_grid && instance_has_only(instance) ? " It may not use those marked ×." : "",
                 view->plan->lp ? " A class is a group of machines of like speed; 1 is fastest."
                                : "");
    Pen pen = pen_wrapping(
        canvas,
        rect_cut_bottom(&view->area, passage_height(canvas, view->area.width, write_foot, &jobs)));
    write_foot(&pen, &jobs);
    pen = pen_lines(canvas, rect_cut_bottom(&view->area, 1));
    view->state->grid.jobs.selected = view->job;
    if (as_grid)
        grid_draw(canvas, view->area, &view->state->grid, &content);
    else
        draw_list(view);
    write_selection(&pen, &jobs);
}

void draw_jobs(PlanView *view)
{
    draw_reservation(view, false);
}

void draw_jobs_to_edit(PlanView *view)
{
    draw_reservation(view, true);
}

/* With digits enough that no likely size changes sides: a size of 1 is below 1.0005. */
static NumberText cut_text(const Law *law, double cut)
{
    NumberText text;
    double above = law_survival(law, cut);
    for (int digits = 5; digits <= 17; digits++) {
        snprintf(text.text, sizeof text.text, "%.*g", digits, cut);
        if (fabs(law_survival(law, strtod(text.text, NULL)) - above) <= 0.01 * above)
            break;
    }
    return text;
}

static void write_portion(Pen *pen, const Law *law, const Portion *portion, Style ink)
{
    if (portion->speed_class == NO_CLASS)
        pen_print(pen, ink, "from %s on: exceptional", cut_text(law, portion->low).text);
    else
        pen_print(pen, ink, "below %s: class %d", cut_text(law, portion->high).text,
                  portion->speed_class + 1);
    pen_print(pen, INK_FAINT, " (chance %.2g; adds %s to the mean)\n", portion->probability,
              text_brief(portion->mean).text);
}

void draw_job_law(PlanView *view)
{
    const Instance *instance = instance_of(view);
    const Law *law = instance_law(instance, view->job);
    Portion portions[MOST_CLASSES + 1];
    double cuts[MOST_CLASSES];
    Style inks[MOST_CLASSES + 1] = {style_job(&instance->jobs, view->job)};
    int count = view->plan && view->plan->lp ? portions_of_job(view->plan, view->job, portions) : 0;
    view_caption(view, "A job's size is random. Its law, below, is the chance of each size%s.",
                 count > 0 ? ". It is cut (┊) into what each of its speed classes takes, and "
                             "exceptional sizes, too large for any"
                           : "");
    Pen pen = pen_wrapping(&view->app->canvas, view->area);
    pen_name(&pen, style_job(&instance->jobs, view->job) | STYLE_BOLD,
             roster_name(&instance->jobs, view->job).text, 24);
    pen_write(&pen, INK_PLAIN, ": ");
    write_law_facts(&pen, law);
    rect_cut_top(&view->area, pen_height(&pen));
    pen = pen_lines(&view->app->canvas, rect_cut_bottom(&view->area, count));
    for (int i = 0; i < count; i++) {
        inks[i] =
            portions[i].speed_class == NO_CLASS ? INK_PLAIN : style_series(portions[i].speed_class);
        write_portion(&pen, law, &portions[i], inks[i]);
        if (i > 0)
            cuts[i - 1] = portions[i].low;
    }
    draw_law(&view->app->canvas, view->area, law, cuts, int_max(count - 1, 0), inks);
}
