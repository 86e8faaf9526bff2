/* The views that replay what an LP planner did. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/plan/views.h"

void write_classes(Pen *pen, ClassSet classes)
{
    for (ClassSet rest = classes; rest; rest &= rest - 1) {
        pen_write(pen, INK_PLAIN, rest == classes ? "" : "+");
        pen_print(pen, style_series(__builtin_ctz(rest)) | STYLE_BOLD, "%d",
                  __builtin_ctz(rest) + 1);
    }
}

static bool can_replay(const PlanView *view)
{
    if (!view->plan->lp->replayable)
        draw_notice(
            &view->app->canvas, view->area, INK_PLAIN,
            "A saved plan keeps its result, not its steps. Press n to plan again: that gives "
            "the same plan, with its steps.");
    return view->plan->lp->replayable;
}

static void write_job_name(const PlanView *view, Pen *pen, int job)
{
    pen_name(pen, STYLE_BOLD, roster_name(&view->app->session->instance->jobs, job).text, 24);
}

static void write_trial(const PlanView *view, Pen *pen, int row)
{
    const LpRecord *lp = view->plan->lp;
    const Trial *trial = &lp->trials[row];
    double low = INFINITY;
    double high = 0;
    for (int i = 0; i < lp->trial_count; i++) {
        low = fmin(low, lp->trials[i].threshold);
        high = fmax(high, lp->trials[i].threshold);
    }
    Style style = trial->feasible ? INK_GOOD : INK_BAD;
    pen_cell(pen, STYLE_BOLD, 14, "t = %.5g", trial->threshold);
    pen_cell(pen, style, 12, "%s", trial->feasible ? "feasible" : "infeasible");
    Rect line = pen_take(pen, pen->area.width);
    double span = high > low && low > 0 ? (line.width - 1) / log(high / low) : 0;
    canvas_fill(pen->canvas, line, L'·', INK_FRAME);
    if (span > 0 && line.height > 0) {
        canvas_put(pen->canvas, line.x + (int)(span * log(fmax(lp->threshold, low) / low)), line.y,
                   L'┊', INK_PLAIN);
        canvas_put(pen->canvas, line.x + (int)(span * log(trial->threshold / low)), line.y,
                   trial->feasible ? L'✓' : L'✗', style | STYLE_BOLD);
    }
}

void draw_trials(PlanView *view)
{
    const LpRecord *lp = view->plan->lp;
    if (!can_replay(view))
        return;
    view_caption(view,
                 "A linear program (LP) finds numbers that meet a list of limits, and is feasible "
                 "if there are any. This one asks if the classes can take the jobs at a cost of t, "
                 "the threshold. It is feasible at %.5g (┊), and not at %.5g.",
                 lp->threshold, lp->infeasible_at);
    view_rows(view, lp->trial_count, write_trial);
}

static double fill_of(const RowFill *fill, int row, int classes)
{
    return row < classes ? fill->classes[row] : fill->exceptional;
}

static void write_lp_row(const PlanView *view, Pen *pen, int row)
{
    const LpRecord *lp = view->plan->lp;
    int classes = view->plan->smoothing->class_count;
    Style style = row < classes ? style_series(row) : INK_FAINT;
    if (row < classes)
        pen_cell(pen, style | STYLE_BOLD, 12, "class %d", row + 1);
    else
        pen_cell(pen, STYLE_BOLD, 12, "exceptional");
    draw_gauge(pen->canvas, pen_take(pen, pen->area.width - pen->x - 33),
               fill_of(&lp->rows, row, classes), style);
    pen_cell(pen, STYLE_BOLD, -6, "%.0f%%", 100 * fill_of(&lp->rows, row, classes));
    pen_cell(pen, INK_PLAIN, -9, "%.3g", fill_of(&lp->fractional, row, classes));
    pen_cell(pen, INK_PLAIN, -9, "%.3g", fill_of(&lp->rounded, row, classes));
    pen_cell(pen, INK_GOOD, -9, "%.3g", fill_of(&lp->allowed, row, classes));
}

void draw_lp_rows(PlanView *view)
{
    if (!can_replay(view))
        return;
    view_caption(view,
                 "The LP (linear program) has a limit, or row, for each class, and one for sizes "
                 "too large for a job's classes. Bars show how full they are. Then come the mean "
                 "load with jobs split, with jobs whole, and its proved limit.");
    Pen pen = pen_lines(&view->app->canvas, rect_cut_top(&view->area, 1));
    pen_cell(&pen, INK_FAINT, -view->area.width, "%6s%9s%9s%9s", "full", "split", "whole", "limit");
    view_rows(view, view->plan->smoothing->class_count + 1, write_lp_row);
}

static void write_share(const PlanView *view, Pen *pen, int row)
{
    const Share *share = &view->plan->lp->shares[row];
    draw_gauge(pen->canvas, pen_take(pen, 10), share->amount / share->like_jobs, INK_ACCENT);
    pen_cell(pen, STYLE_BOLD, -9, "%.5g", share->amount);
    pen_print(pen, INK_PLAIN, " of %s ", text_count(share->like_jobs).text);
    pen_write(pen, INK_PLAIN, share->like_jobs > 1 ? "jobs like " : "job, ");
    write_job_name(view, pen, share->job);
    pen_write(pen, INK_PLAIN, " → class ");
    write_classes(pen, share->classes);
}

void draw_shares(PlanView *view)
{
    const LpRecord *lp = view->plan->lp;
    if (!can_replay(view))
        return;
    view_caption(view,
                 "The LP (linear program) may split a job, and give a share of it to each set of "
                 "classes. Shown: %d of "
                 "%s shares.",
                 lp->share_count, text_count(lp->share_total).text);
    view_rows(view, lp->share_count, write_share);
}

static void write_step(const PlanView *view, Pen *pen, int row)
{
    const RoundingStep *step = &view->plan->lp->steps[row];
    pen_cell(pen, INK_FAINT, -11, "%s open", text_count(step->jobs_left).text);
    pen->x += 2;
    if (step->kind == ROUNDING_WHOLE) {
        pen_print(pen, INK_PLAIN, "%s jobs get the whole parts of the shares",
                  text_count(step->count).text);
    } else if (step->kind == ROUNDING_VERTEX) {
        pen_print(pen, INK_ACCENT, "solve the LP again, over %s open choices",
                  text_count(step->count).text);
    } else if (step->kind == ROUNDING_DROP_ROW) {
        pen_print(pen, INK_WARN, "drop the row of class %d: what is open cannot overfill it much",
                  step->speed_class + 1);
    } else {
        write_job_name(view, pen, step->job);
        pen_write(pen, step->kind == ROUNDING_FIX ? INK_GOOD : INK_FAINT,
                  step->kind == ROUNDING_FIX ? " gets class " : " will not get class ");
        write_classes(pen, step->classes);
    }
}

void draw_rounding(PlanView *view)
{
    if (!can_replay(view))
        return;
    view_caption(view,
                 "Rounding makes split jobs whole: keep what is whole, drop a limit (row) that is "
                 "safe, and solve the LP (linear program) again. Open jobs are still split.");
    view_rows(view, view->plan->lp->step_count, write_step);
}
