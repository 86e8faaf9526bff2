/* The views that any plan has, and those of optimize. */
#include <math.h>
#include <stdarg.h>

#include "report/plan_report.h"
#include "reserve/portion.h"
#include "ui/screens/plan/views.h"
#include "ui/widgets/law_plot.h"

enum {
    MOST_NAMED = 12,
};

void view_caption(PlanView *view, const char *format, ...)
{
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    Rect room = {view->area.x, view->area.y, view->area.width, view->area.height / 2};
    Pen pen = pen_wrapping(&view->app->canvas, room);
    pen_write(&pen, INK_FAINT, text);
    rect_cut_top(&view->area, int_min(pen_height(&pen), room.height));
}

void view_rows(const PlanView *view, int count, ViewRow *write)
{
    Canvas *canvas = &view->app->canvas;
    List *list = view->list;
    Pen pen = pen_lines(canvas, view->area);
    list_fit(list, count, view->area.height);
    for (int row = list->first; row < list->first + list->shown; row++) {
        write(view, &pen, row);
        if (row == list->selected)
            canvas_put(canvas, view->area.x - 1, view->area.y + pen.y, L'▸',
                       INK_ACCENT | STYLE_BOLD);
        pen_newline(&pen);
    }
    draw_scrollbar(canvas, view->area, list->first, list->shown, count);
}

void write_classes(Pen *pen, ClassSet classes)
{
    for (ClassSet rest = classes; rest; rest &= rest - 1) {
        pen_write(pen, INK_PLAIN, rest == classes ? "" : "+");
        pen_print(pen, style_series(__builtin_ctz(rest)) | STYLE_BOLD, "%d", __builtin_ctz(rest));
    }
}

static int name_width(const PlanView *view)
{
    return int_clamp(view->area.width / 4, 10, 40);
}

static void click_job(App *app, int job)
{
    if (app->session->place.job == job)
        app_press(app, 'e');
    app->session->place.job = job;
    app->session->place.machine = -1;
}

static void write_job(const PlanView *view, Pen *pen, int job)
{
    const Instance *instance = view->app->session->instance;
    const Reservation *reservation = &view->plan->reservation;
    app_clickable(view->app, (Rect){view->area.x, view->area.y + pen->y, view->area.width, 1},
                  click_job, job);
    pen_cell(pen, job == view->job ? STYLE_SELECTED : INK_PLAIN, name_width(view), "%s",
             roster_name(&instance->jobs, job).text);
    pen_cell(pen, INK_PLAIN, -8, "%s", text_brief(instance_law(instance, job)->mean).text);
    pen->x += 2;
    if (view->plan->lp) {
        int start = pen->x;
        write_classes(pen, view->plan->lp->classes[job]);
        pen->x = int_max(pen->x + 1, start + 9);
    }
    pen_name(pen, STYLE_BOLD,
             reservation->all ? "all"
                              : machine_names(instance, reservation_of(reservation, job),
                                              reservation->counts[job], MOST_NAMED)
                                    .text,
             view->area.width);
}

void draw_jobs(PlanView *view)
{
    Pen pen = pen_lines(&view->app->canvas, rect_cut_top(&view->area, 1));
    pen_print(&pen, INK_FAINT, "%-*s%8s  %sreserved machines", name_width(view), "job", "mean",
              view->plan->lp ? "classes  " : "");
    view->list->selected = view->job;
    view_rows(view, view->plan->reservation.job_count, write_job);
}

static void write_portion(Pen *pen, const Portion *portion, Style ink)
{
    if (portion->speed_class == NO_CLASS)
        pen_print(pen, ink, "from %s on: exceptional", text_brief(portion->low).text);
    else
        pen_print(pen, ink, "below %s: class %d", text_brief(portion->high).text,
                  portion->speed_class);
    pen_print(pen, INK_FAINT, " (probability %.2g, mean %s)\n", portion->probability,
              text_brief(portion->mean).text);
}

void draw_job_law(PlanView *view)
{
    const Instance *instance = view->app->session->instance;
    const Law *law = instance_law(instance, view->job);
    Portion portions[MOST_CLASSES + 1];
    double cuts[MOST_CLASSES];
    Style inks[MOST_CLASSES + 1] = {INK_SERIES};
    int count = view->plan && view->plan->lp ? portions_of_job(view->plan, view->job, portions) : 0;
    Pen pen = pen_lines(&view->app->canvas, rect_cut_top(&view->area, 1));
    pen_name(&pen, STYLE_BOLD, roster_name(&instance->jobs, view->job).text, 24);
    pen_write(&pen, INK_PLAIN, ": ");
    write_law_facts(&pen, law);
    pen = pen_lines(&view->app->canvas,
                    rect_cut_bottom(&view->area, int_min(count, view->area.height / 2)));
    for (int i = 0; i < count; i++) {
        inks[i] =
            portions[i].speed_class == NO_CLASS ? INK_PLAIN : style_series(portions[i].speed_class);
        write_portion(&pen, &portions[i], inks[i]);
        if (i > 0)
            cuts[i - 1] = portions[i].low;
    }
    draw_law(&view->app->canvas, view->area, law, cuts, int_max(count - 1, 0), inks);
}

static void write_candidate(const PlanView *view, Pen *pen, int row)
{
    const OptimizeRecord *record = view->record;
    int index = record->candidate_count - 1 - row;
    const OptimizeCandidate *candidate = &record->candidates[index];
    double most = 1e-300;
    for (int i = 0; i < record->candidate_count; i++)
        most = fmax(most, record->candidates[i].cost.mean);
    bool chosen = index == record->chosen;
    pen_cell(pen, chosen ? INK_GOOD | STYLE_BOLD : INK_PLAIN, 25, "%s", candidate->name);
    draw_bar(pen->canvas, pen_take(pen, pen->area.width - pen->x - 20), candidate->cost.mean / most,
             chosen                                   ? INK_GOOD
             : candidate->origin == CANDIDATE_PLANNER ? INK_FRAME
                                                      : INK_ACCENT);
    pen_cell(pen, INK_PLAIN, -15, "%s", text_estimate(candidate->cost).text);
    pen_write(pen, INK_GOOD | STYLE_BOLD, chosen ? " best" : "");
}

void draw_candidates(PlanView *view)
{
    const OptimizeRecord *record = view->record;
    view_caption(view,
                 "Newest first, on samples that the search never sees. %s of %s changes kept%s.",
                 text_count(record->changes_kept).text, text_count(record->changes_tried).text,
                 record->stopped ? "; stopped early"
                 : view->plan    ? ""
                                 : "; Esc keeps the best so far");
    view_rows(view, record->candidate_count, write_candidate);
}

static void write_change(const PlanView *view, Pen *pen, int row)
{
    const Instance *instance = view->app->session->instance;
    const OptimizeChange *change = &view->record->changes[row];
    pen_cell(pen, INK_GOOD, -7, "%.2f%%", -100 * change->gain);
    pen->x += 2;
    pen_name(pen, STYLE_BOLD, roster_name(&instance->jobs, change->job).text, 24);
    pen_write(pen, INK_PLAIN, ": ");
    pen_name(pen, INK_PLAIN, roster_name(&instance->machines, change->from_machine).text, 16);
    pen_write(pen, INK_PLAIN, " → ");
    pen_name(pen, INK_PLAIN, roster_name(&instance->machines, change->to_machine).text, 16);
    if (change->jobs > 1)
        pen_print(pen, INK_FAINT, ", and %s more", text_count(change->jobs - 1).text);
}

void draw_changes(PlanView *view)
{
    view_caption(view, view->record->changes_kept
                           ? "The first changes kept, with what each saved on the training samples."
                           : "The search has kept no change.");
    view_rows(view, int_min(view->record->changes_kept, OPTIMIZE_MOST_CHANGES), write_change);
}
