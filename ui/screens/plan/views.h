/* The views of the Plan screen. Each fills the inside of a box. */
#ifndef SLBR_UI_PLAN_VIEWS_H
#define SLBR_UI_PLAN_VIEWS_H

#include "study/appraisal.h"
#include "ui/app/app.h"
#include "ui/widgets/list.h"

typedef struct {
    App *app;
    const Plan *plan;             /* NULL while optimize is still searching */
    const OptimizeRecord *record; /* or NULL */
    int job;                      /* selected */
    List *list;                   /* the view's own */
    Rect area;
} PlanView;

/* Writes a sentence at the top of the view, and takes its lines off the area. */
void view_caption(PlanView *view, const char *format, ...) PRINTF_LIKE(2, 3);

/* Draws those of `count` rows that are in view. */
typedef void ViewRow(const PlanView *view, Pen *pen, int row);
void view_rows(const PlanView *view, int count, ViewRow *write);

/* "0, 2", each in its class's ink. */
void write_classes(Pen *pen, ClassSet classes);

/* job_views.c */
void draw_jobs(PlanView *view);
void draw_job_law(PlanView *view);
void draw_candidates(PlanView *view);
void draw_changes(PlanView *view);

/* lp_views.c */
void draw_trials(PlanView *view);
void draw_lp_rows(PlanView *view);
void draw_shares(PlanView *view);
void draw_rounding(PlanView *view);

/* cost.c: the sampled cost of the plan on screen, beside the paper's estimate. */
typedef struct {
    const Plan *plan; /* retained */
    uint64_t seed;
    int samples;
    bool ready;
    Estimate makespan;
    Estimate lower_bound;
    Appraisal appraisal;
    double before; /* the mean of the plan that this one was edited from, or 0 */
} PlanCost;

void cost_update(App *app, PlanCost *cost, const Plan *plan);
void cost_write(Pen *pen, const PlanCost *cost);

#endif
