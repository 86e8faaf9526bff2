/* The views that show what optimize tried. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/plan/views.h"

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
                 "The mean makespan of each plan that was tried, newest first, on samples that the "
                 "search never sees. %s of %s changes kept%s.",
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
