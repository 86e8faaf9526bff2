/* The parts of the Plan screen. Each view fills the inside of a box. */
#ifndef SLBR_UI_PLAN_VIEWS_H
#define SLBR_UI_PLAN_VIEWS_H

#include "session/sides.h"
#include "study/appraisal.h"
#include "ui/app/app.h"
#include "ui/widgets/grid.h"

enum {
    PLAN_VIEWS = 6,
};

/* The plan on screen, and its sampled cost. */
typedef struct {
    const Plan *plan;   /* retained */
    const Plan *origin; /* retained: the plan that it was edited from, or NULL */
    uint64_t seed;
    int samples;
    bool redraw; /* each sample has a random reservation of its own */
    int k;
    int past_k; /* jobs of a plan by hand that have more machines */

    bool failed;
    bool ready; /* the rest is measured */
    Estimate makespan;
    Estimate lower_bound;
    Estimate before; /* the origin's makespan, on the same samples */
    Estimate change; /* from that, paired */
    Appraisal appraisal;
} PlanCost;

typedef struct {
    int view;
    List lists[PLAN_VIEWS];
    Grid grid;
    Rect jobs_box; /* where the jobs were last drawn */
    PlanCost cost;
    Holdings holdings; /* of the cost's plan, where machines have slots */
    Arena arena;       /* of those */
} PlanState;

typedef struct {
    App *app;
    PlanState *state;
    const Plan *plan;             /* NULL while optimize is still searching */
    const OptimizeRecord *record; /* or NULL */
    int job;                      /* selected */
    List *list;                   /* the view's own */
    Rect area;
} PlanView;

/* plan_screen.c */

/* Whether there is a plan on screen, and it is for the instance as it is. */
bool plan_is_shown(const App *app);

/* Writes a sentence at the top of the view, and takes its lines off the area. */
void view_caption(PlanView *view, const char *format, ...) PRINTF_LIKE(2, 3);

/* The mark of the selected row, and the scroll bar. */
void view_mark_list(const PlanView *view, const List *list);

/* Draws those of `count` rows that are in view. */
typedef void ViewRow(const PlanView *view, Pen *pen, int row);
void view_rows(const PlanView *view, int count, ViewRow *write);

/* job_views.c */
void draw_jobs(PlanView *view);
void draw_jobs_to_edit(PlanView *view);
void draw_job_law(PlanView *view);

/* slot_view.c */
void draw_slots(PlanView *view);

/* search_views.c */
void draw_candidates(PlanView *view);
void draw_changes(PlanView *view);

/* cost.c */
void cost_update(App *app, PlanCost *cost, const Plan *plan, const Plan *origin, int k);
void cost_release(const PlanCost *cost);
void cost_write(Pen *pen, const PlanView *view);
void draw_cost(PlanView *view);

/* editor.c: actions on the selected job. */
void editor_open(App *app);
void editor_ask_names(App *app);
void editor_undo(App *app);
void editor_redo(App *app);

#endif
