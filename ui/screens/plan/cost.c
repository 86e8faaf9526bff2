/* The cost of the plan on the Plan screen. */
#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/text.h"
#include "study/runner.h"
#include "ui/screens/plan/views.h"
#include "ui/services/hand.h"
#include "ui/services/plans.h"
#include "ui/widgets/passage.h"

/* A large instance gets fewer samples, so that an edit is answered soon. */
#define MOST_SIZES 1e6

enum {
    FEWEST_SAMPLES = 8,
};

typedef struct {
    PlanCost *shown;
    PlanCost cost;
} Costing;

static bool sample_costs(const PlanCost *cost, const Plan *plan, bool redraw, double *makespans,
                         double *bounds, Task *task, Error *error)
{
    SampleSource source = {plan->instance, cost->seed, STREAM_SIZES, false};
    Entry entry = {.contender = {.kind = CONTENDER_PLANNER},
                   .instance = plan->instance,
                   .plan = plan,
                   .seed = cost->seed,
                   .redraw = redraw};
    return entry_costs(&entry, &source, 0, cost->samples, makespans, bounds, task, error);
}

static bool run_costing(void *context, Work *work, Error *error)
{
    PlanCost *cost = &((Costing *)context)->cost;
    const Plan *plan = cost->plan;
    Task *task = &work->task;
    SampleSource source = {plan->instance, cost->seed, STREAM_SIZES, false};
    double *makespans = NEW(double, cost->samples, error);
    double *others = NEW(double, cost->samples, error);
    task_begin(task, NULL, (int64_t)cost->samples * (cost->origin ? 2 : 1));
    bool ok = makespans && others &&
              sample_costs(cost, plan, cost->redraw, makespans, others, task, error);
    if (ok) {
        cost->makespan = estimate_mean(makespans, cost->samples);
        cost->lower_bound = estimate_mean(others, cost->samples);
    }
    /* An edit changes one reservation, so that is what it is measured against. */
    ok =
        ok && (!cost->origin || sample_costs(cost, cost->origin, false, others, NULL, task, error));
    if (ok && cost->origin) {
        cost->before = estimate_mean(others, cost->samples);
        cost->change = estimate_difference(makespans, others, cost->samples);
    }
    free(makespans);
    free(others);
    cost->ready =
        ok && appraise(&cost->appraisal, &source, cost->samples, &plan->reservation, task, error);
    return cost->ready;
}

static void finish_costing(void *owner, void *context, const Error *error)
{
    const Costing *costing = context;
    if (error) {
        costing->shown->failed = true;
        app_fail(owner, error);
    } else {
        *costing->shown = costing->cost;
    }
}

void cost_release(const PlanCost *cost)
{
    plan_release(cost->plan);
    plan_release(cost->origin);
}

static void release_costing(void *context)
{
    cost_release(&((Costing *)context)->cost);
    free(context);
}

static int samples_for(const Session *session)
{
    const Instance *instance = session->instance;
    double sizes = instance->machines.count;
    for (int i = 0; i < instance->block_count; i++)
        sizes += instance->blocks[i].count * instance->blocks[i].law.positive;
    return (int)fmin(session->samples, fmax(FEWEST_SAMPLES, MOST_SIZES / sizes));
}

static int count_past(const Reservation *reservation, int k)
{
    int count = 0;
    for (int job = 0; !reservation->all && job < reservation->job_count; job++)
        count += reservation->counts[job] > k;
    return count;
}

void cost_update(App *app, PlanCost *cost, const Plan *plan, const Plan *origin, int k)
{
    static const WorkKind kind = {.label = "Sampling its cost",
                                  .run = run_costing,
                                  .finish = finish_costing,
                                  .release = release_costing};
    const Session *session = app->session;
    int samples = samples_for(session);
    bool redraw =
        plan && plan->planner && planner_is_random(plan->planner) && session_redraws(session);
    if (plan == cost->plan && origin == cost->origin && redraw == cost->redraw && k == cost->k &&
        cost->seed == session->seed && cost->samples == samples)
        return;
    workers_abandon(&app->workers, &kind);
    PlanCost old = *cost;
    *cost = (PlanCost){.plan = plan_retain(plan),
                       .origin = plan_retain(origin),
                       .seed = session->seed,
                       .samples = samples,
                       .redraw = redraw,
                       .k = k,
                       .past_k = plan && !plan->planner ? count_past(&plan->reservation, k) : 0};
    cost_release(&old);
    Costing *costing = plan ? app_allocate(app, sizeof *costing) : NULL;
    if (costing) {
        *costing = (Costing){cost, *cost};
        plan_retain(plan);
        plan_retain(origin);
        app_start(app, &kind, costing);
    }
}

/* On one line. */
static void write_estimate(Pen *pen, Estimate estimate)
{
    pen_name(pen, STYLE_BOLD, text_estimate(estimate).text, pen->area.width);
}

static void write_change(Pen *pen, const PlanView *view)
{
    const PlanCost *cost = &view->state->cost;
    Estimate change = cost->change;
    pen_write(pen, INK_PLAIN, "\nYour edits: ");
    if (change.low == 0 && change.high == 0)
        pen_write(pen, STYLE_BOLD, "no change");
    else
        pen_print(pen,
                  STYLE_BOLD | (change.low > 0    ? INK_BAD
                                : change.high < 0 ? INK_GOOD
                                                  : INK_PLAIN),
                  "%s%s", change.mean > 0 ? "+" : "", text_estimate(change).text);
    pen_print(pen, INK_PLAIN, " from %s (%s)%s.", text_estimate(cost->before).text,
              hand_edits(view->app)->now.origin_label.text,
              change.low > 0             ? ": worse"
              : change.high < 0          ? ": better"
              : change.low < change.high ? ": maybe chance"
                                         : "");
}

void cost_write(Pen *pen, const PlanView *view)
{
    const PlanCost *cost = &view->state->cost;
    pen_write(pen, INK_PLAIN, "Mean makespan (the load of the fullest machine): ");
    if (!cost->ready) {
        pen_write(pen, INK_FAINT, cost->failed ? "not measured" : "…");
        pen_write(pen, INK_FAINT, cost->origin ? "\nYour edits: …" : "");
        return;
    }
    write_estimate(pen, cost->makespan);
    pen_write(pen, INK_PLAIN, cost->redraw ? ", over new draws" : "");
    if (cost->origin)
        write_change(pen, view);
}

static void write_planner(Pen *pen, const PlanView *view)
{
    const Place *place = &view->app->session->place;
    const Planner *planner = view->plan->planner;
    if (!planner) {
        pen_write(pen, INK_PLAIN, "This is the reservation that you edited.\n\n");
        return;
    }
    Verdict verdict =
        planner_verdict(planner, view->app->session->instance, place->sides[place->focus].k);
    pen_print(pen, STYLE_BOLD, "%s: ", planner->name);
    pen_print(pen, INK_PLAIN, "%s.\nGuarantee: %s ", planner->summary, planner->guarantee);
    if (planner->proved || verdict.unused_machines > 0)
        pen_print(pen,
                  (verdict.holds && !verdict.unused_machines ? INK_GOOD : INK_WARN) | STYLE_BOLD,
                  "%s %s", verdict.holds ? "✓" : "✗", verdict.text);
    pen_write(pen, INK_FAINT,
              "\nk: the machines that a job may reserve, of m in all. Omniscient: free to use any "
              "machine, with all sizes known.");
    pen_write(pen, INK_FAINT,
              planner->uses_lp ? " LP: a linear program, which finds numbers that meet a list of "
                                 "limits on their sums.\n\n"
                               : "\n\n");
}

static void write_costs(Pen *pen, void *context)
{
    const PlanView *view = context;
    const PlanCost *cost = &view->state->cost;
    write_planner(pen, view);
    cost_write(pen, view);
    if (!cost->ready)
        return;
    pen_print(pen, INK_FAINT, "\nOver %s, with a 95%% interval.",
              text_counted(cost->samples, "sampled day").text);
    if (cost->redraw)
        pen_write(pen, INK_FAINT, " Each has a new random reservation; D keeps one.");
    if (instance_periods(cost->plan->instance) > 0)
        pen_write(pen, INK_FAINT, " The planner saw these days: a backtest tries later ones.");
    pen_write(pen, INK_PLAIN, "\nLower bound, which no assignment on these machines beats: ");
    write_estimate(pen, cost->lower_bound);
    if (isnan(cost->appraisal.estimate.threshold))
        return;
    pen_write(pen, INK_PLAIN, "\nThe paper's rough estimate, made without samples: ");
    pen_write(pen, STYLE_BOLD, text_brief(cost->appraisal.estimate.threshold).text);
    if (cost->appraisal.by_thresholds.count == 0)
        return;
    pen_write(pen, INK_PLAIN, "\nIf each job chose by its own size alone, as in the proofs: ");
    write_estimate(pen, cost->appraisal.by_thresholds);
}

void draw_cost(PlanView *view)
{
    draw_passage(&view->app->canvas, view->area, view->list, write_costs, view);
}
