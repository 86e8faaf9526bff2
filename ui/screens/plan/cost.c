/* The cost of the plan on the Plan screen. */
#include <math.h>
#include <stdlib.h>

#include "assign/evaluate.h"
#include "base/text.h"
#include "ui/screens/plan/views.h"

/* A large instance gets fewer samples, so that an edit is answered soon. */
#define MOST_SIZES 1e6

enum {
    FEWEST_SAMPLES = 8,
};

typedef struct {
    PlanCost *shown;
    PlanCost cost;
} Costing;

static bool run_costing(void *context, Work *work, Error *error)
{
    PlanCost *cost = &((Costing *)context)->cost;
    const Reservation *reservation = &cost->plan->reservation;
    SampleSource source = {cost->plan->instance, cost->seed, STREAM_SIZES, false};
    Evaluation evaluation;
    cost->ready =
        evaluate_reservation(&evaluation, &source, cost->samples, reservation, (SolveOptions){0},
                             &work->task, error) &&
        appraise(&cost->appraisal, &source, cost->samples, reservation, &work->task, error);
    cost->makespan = evaluation.makespan;
    cost->lower_bound = evaluation.lower_bound;
    evaluation_free(&evaluation);
    return cost->ready;
}

static void finish_costing(void *owner, void *context, const Error *error)
{
    const Costing *costing = context;
    if (error)
        app_fail(owner, error);
    else
        *costing->shown = costing->cost;
}

static void release_costing(void *context)
{
    plan_release(((Costing *)context)->cost.plan);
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

void cost_update(App *app, PlanCost *cost, const Plan *plan)
{
    static const WorkKind kind = {.label = "Sampling its cost",
                                  .run = run_costing,
                                  .finish = finish_costing,
                                  .release = release_costing};
    const Session *session = app->session;
    int samples = samples_for(session);
    if (plan == cost->plan && (!plan || (cost->seed == session->seed && cost->samples == samples)))
        return;
    bool edited = plan && !plan->planner && cost->ready && cost->plan != plan &&
                  session_is_current(session, cost->plan->instance);
    workers_abandon(&app->workers, &kind);
    plan_release(cost->plan);
    *cost = (PlanCost){.plan = plan_retain(plan),
                       .seed = session->seed,
                       .samples = samples,
                       .before = edited ? cost->makespan.mean : 0};
    Costing *costing = plan ? app_allocate(app, sizeof *costing) : NULL;
    if (costing) {
        *costing = (Costing){cost, *cost};
        plan_retain(plan);
        app_start(app, &kind, costing);
    }
}

void cost_write(Pen *pen, const PlanCost *cost)
{
    if (!cost->ready) {
        pen_write(pen, INK_FAINT, "…");
        return;
    }
    pen_write(pen, INK_PLAIN, "Mean makespan ");
    pen_write(pen, STYLE_BOLD, text_estimate(cost->makespan).text);
    if (cost->before > 0) {
        double change = 100 * (cost->makespan.mean / cost->before - 1);
        pen_print(pen, change > 0 ? INK_BAD : INK_GOOD, " (%+.2f%% by your edit)", change);
    }
    pen_print(pen, INK_PLAIN, ", lower bound %s", text_estimate(cost->lower_bound).text);
    pen_print(pen, INK_FAINT, "\nThe paper's estimate: %s",
              text_brief(cost->appraisal.estimate.threshold).text);
    if (cost->appraisal.by_thresholds.count > 0)
        pen_print(pen, INK_FAINT, ". Assigned by its size thresholds: %s",
                  text_estimate(cost->appraisal.by_thresholds).text);
}
