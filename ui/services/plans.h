/* Plans for the screens: the session's if it has them, else made in the background. */
#ifndef SLBR_UI_PLANS_H
#define SLBR_UI_PLANS_H

#include "session/sides.h"
#include "ui/app/app.h"

typedef struct {
    PlanKey key; /* of the plan that is being made, or was last */
    uint64_t fingerprint;
    bool failed; /* or was cancelled: it is not tried again unasked */
    Error error;
    bool has_news;
    OptimizeRecord news;
} PlanService;

extern const Service plans_service;
PlanService *plans_state(const App *app);

/* Sets *plan, which is NULL for a side that needs none. False while it is not ready. */
bool plans_for_side(App *app, const Side *side, const Plan **plan);

/* Makes the side's plan afresh, and forgets a failure. */
void plans_make_again(App *app, const Side *side);

/* What to show in place of a plan that is not ready. `retry` is the key that tries again. */
void plans_draw_waiting(App *app, Rect area, const char *retry);

/* Opens a menu that sets a side. */
void sides_ask(App *app, int side, bool planners_only);

/* Switches the session between keeping a random reservation and drawing one for each sample. */
void plans_toggle_redraw(App *app);

/* Actions on the side in focus. */
void sides_more_k(App *app);
void sides_less_k(App *app);
void sides_redraw(App *app);
void sides_switch(App *app);

#endif
