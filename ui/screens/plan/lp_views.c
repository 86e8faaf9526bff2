/* The views that replay what an LP planner did. */
#include <math.h>

#include "base/text.h"
#include "ui/screens/plan/views.h"

enum {
    ROW_NAME_WIDTH = 12,
    LOAD_WIDTH = 9,
};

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

static double fill_of(const PlanView *view, const RowFill *fill, int row)
{
    return row < view->plan->smoothing->class_count ? fill->classes[row] : fill->exceptional;
}

static Style write_row_name(const PlanView *view, Pen *pen, int row)
{
    if (row == view->plan->smoothing->class_count) {
        pen_cell(pen, STYLE_BOLD, ROW_NAME_WIDTH, "exceptional");
        return INK_FAINT;
    }
    pen_cell(pen, style_series(row) | STYLE_BOLD, ROW_NAME_WIDTH, "class %d", row + 1);
    return style_series(row);
}

static void write_lp_row(const PlanView *view, Pen *pen, int row)
{
    double fill = fill_of(view, &view->plan->lp->rows, row);
    Style style = write_row_name(view, pen, row);
    draw_gauge(pen->canvas, pen_take(pen, pen->area.width - pen->x - 10), fill, style);
    pen_cell(pen, STYLE_BOLD, -10, "%.0f%% full", 100 * fill);
}

void draw_lp_rows(PlanView *view)
{
    int classes = view->plan->smoothing->class_count;
    if (!can_replay(view))
        return;
    view_caption(view,
                 "The LP (linear program) has %d limits, or rows: one on the work for each class, "
                 "and one on exceptional sizes, which are too large for a job's classes.",
                 classes + 1);
    view_rows(view, classes + 1, write_lp_row);
}

static void write_fit(const PlanView *view, Pen *pen, int row)
{
    const LpRecord *lp = view->plan->lp;
    double rounded = fill_of(view, &lp->rounded, row);
    double allowed = fill_of(view, &lp->allowed, row);
    Style style = write_row_name(view, pen, row);
    draw_gauge(pen->canvas, pen_take(pen, pen->area.width - pen->x - 3 * LOAD_WIDTH),
               allowed > 0 ? rounded / allowed : 0, style);
    pen_cell(pen, INK_PLAIN, -LOAD_WIDTH, "%.3g", fill_of(view, &lp->fractional, row));
    pen_cell(pen, STYLE_BOLD, -LOAD_WIDTH, "%.3g", rounded);
    pen_cell(pen, INK_GOOD, -LOAD_WIDTH, "%.3g", allowed);
}

void draw_fit(PlanView *view)
{
    if (!can_replay(view))
        return;
    view_caption(view,
                 "Each class's mean load before and after split jobs are made whole, as a "
                 "multiple of the threshold t. A full bar is the limit that the paper proves.");
    Pen pen = pen_lines(&view->app->canvas, rect_cut_top(&view->area, 1));
    pen_cell(&pen, INK_FAINT, -view->area.width, "%*s%*s%*s", LOAD_WIDTH, "before", LOAD_WIDTH,
             "after", LOAD_WIDTH, "limit");
    view_rows(view, view->plan->smoothing->class_count + 1, write_fit);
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
        pen_print(pen, INK_WARN, "drop the row of class %d: it cannot overfill much",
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
