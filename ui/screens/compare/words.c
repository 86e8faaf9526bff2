#include <string.h>

#include "report/comparison_report.h"
#include "report/exact_report.h"
#include "report/standing_report.h"
#include "ui/screens/compare/parts.h"

enum {
    WIDE = 110, /* columns, from which the bars have room for each ratio */
};

void write_warnings(const App *app, Pen *pen, ResultKind kind, const Row *row)
{
    (void)row;
    StudyView view = studies_view(app, kind);
    const Comparison *comparison = view.value;
    studies_write_status(app, pen, kind, "r");
    if (!comparison || view.stale)
        return;
    Sentence second = comparison_second_machine(comparison);
    pen_print(pen, STYLE_BOLD, "%s%s", second.text, *second.text ? " " : "");
    studies_write_doubt(pen, comparison->doubt.text);
}

static void write_guarantee(Pen *pen, const Result *result, const Planner *planner, const Row *row)
{
    const Comparison *comparison = result->value;
    int own_k = contender_find(row->name).k;
    Verdict verdict = planner_verdict(planner, result->instance, own_k ? own_k : comparison->k);
    pen_write(pen, STYLE_BOLD, " Guarantee:");
    pen_print(pen, INK_PLAIN, " %s", planner->guarantee);
    if (instance_lifts_k(result->instance, comparison->k) && strstr(planner->guarantee, " k "))
        pen_write(pen, INK_PLAIN, " Here k is whatever the slots allow.");
    if (planner->proved)
        pen_print(pen, verdict.holds ? INK_GOOD : INK_WARN, " %s", verdict.text);
    if (row->idle_machines > 0 && !studies_row_is_redrawn(comparison, row) &&
        !(planner->proved && verdict.unused_machines))
        pen_print(pen, INK_WARN, " It leaves %s idle.",
                  text_counted(row->idle_machines, "machine").text);
}

static void write_policy(Pen *pen, const Policy *policy, const Row *row)
{
    pen_write(pen, INK_PLAIN,
              policy && policy->knows_jobs
                  ? " It learns a size only by running the job, but knows which jobs are to run: "
                    "more than the paper lets a policy know."
                  : " A policy places one job at a time, and learns its size only afterwards.");
    if (!policy || !policy->guarantee)
        return;
    pen_write(pen, STYLE_BOLD, " Guarantee:");
    pen_print(pen, INK_PLAIN, " %s", policy->guarantee);
    pen_write(pen, row->guaranteed ? INK_GOOD : INK_WARN,
              row->guaranteed ? " That holds here." : " That is void here.");
}

void write_explanation(const App *app, Pen *pen, ResultKind kind, const Row *row)
{
    const Result *result = studies_view(app, kind).result;
    Contender contender = contender_find(row->name);
    pen_write(pen, INK_ACCENT | STYLE_BOLD, row->name);
    pen_print(pen, INK_PLAIN, ": %s%s.",
              (contender.name ? contender : contender_own(row->name)).summary,
              studies_row_is_redrawn(result->value, row) ? ", redrawn for each sample" : "");
    if (pen->area.width < WIDE && row->kind != CONTENDER_OMNISCIENT && ratio_of(row).count > 0)
        pen_print(pen, INK_PLAIN, " It takes %s × omniscient.", text_estimate(ratio_of(row)).text);
    if (contender.confined)
        pen_print(pen, INK_PLAIN, " It keeps to %s%s reservation.",
                  contender.planner ? contender.planner->name : "your own",
                  contender.planner ? "'s" : "");
    bool lifted = instance_lifts_k(app->session->instance, app->session->k);
    if (row->kind == CONTENDER_OMNISCIENT)
        pen_print(pen, INK_PLAIN,
                  " It is the yardstick: a row at 2 × omniscient takes twice as long to finish "
                  "all jobs. %s",
                  lifted ? "A row with copies must first fit them into the slots."
                         : "A row with k=2 must first reserve 2 machines for each job.");
    else if (row->kind == CONTENDER_POLICY)
        write_policy(pen, contender.policy, row);
    else if (contender.planner)
        write_guarantee(pen, result, contender.planner, row);
    if (row->kind == CONTENDER_PLANNER) {
        if (!lifted)
            pen_try(pen, INK_FAINT, " k=%d:", row->width);
        pen_try(pen, INK_FAINT, " %s job reserves up to %s.", lifted ? "A" : "a",
                text_counted(row->width, "machine").text);
        pen_try(pen, INK_FAINT, " No assignment to them beats the lower bound.");
    }
}

/* The exact ones if there are any, or else the comparison's. Returns what their bounds rest on, or
 * NULL if none are known. */
static const char *find_gaps(const App *app, ResultKind kind, Gaps *gaps)
{
    StudyView view = studies_view(app, kind);
    const Comparison *comparison = view.stale ? NULL : view.value;
    const Optima *exact = studies_view(app, RESULT_EXACT).value;
    if (exact && kind != RESULT_BACKTEST && optima_has(exact, EXACT_RESERVATIONS) &&
        optima_has(exact, EXACT_ADAPTIVE)) {
        *gaps = optima_gaps_at(exact, comparison ? comparison->k : app->session->k);
        return "";
    }
    if (!comparison || !standing_is_known(&comparison->standing))
        return NULL;
    *gaps = comparison_contested(comparison);
    return standing_basis(&comparison->standing);
}

void write_gaps_briefly(const App *app, Pen *pen, ResultKind kind, const Row *row)
{
    (void)row;
    Gaps gaps;
    if (find_gaps(app, kind, &gaps))
        write_gap_line(pen, &gaps);
}

void write_findings(const App *app, Pen *pen, ResultKind kind, const Row *row)
{
    (void)row;
    StudyView view = studies_view(app, kind);
    StudyView exact = studies_view(app, RESULT_EXACT);
    const Comparison *comparison = view.stale ? NULL : view.value;
    if (exact.error && exact.error->kind != ERROR_CANCELLED)
        pen_print(pen, INK_BAD, "No exact optima: %s.\n", exact.error->message);
    int k = comparison ? comparison->k : app->session->k;
    if (exact.value)
        pen_print(pen, INK_PLAIN, "%s%s\n", kind == RESULT_BACKTEST ? "On samples. " : "",
                  optima_costs(exact.value, k).text);
    Gaps gaps;
    const char *basis = find_gaps(app, kind, &gaps);
    if (basis)
        write_gap_table(pen, &gaps, basis);
    else if (comparison)
        pen_write(pen, INK_PLAIN, comparison_gaps(comparison).text);
    if (comparison && kind == RESULT_BACKTEST)
        pen_print(pen, INK_PLAIN, " %s%sFor planners, sizes are taken as known before assigning.",
                  comparison_unseen(comparison).text, comparison->unseen_share > 0 ? " " : "");
    if (comparison && !app->companion && *comparison_no_spread(comparison).text)
        pen_print(pen, INK_FAINT, " %s", comparison_no_spread(comparison).text);
}
