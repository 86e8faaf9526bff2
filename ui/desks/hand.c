#include "ui/desks/hand.h"

#include <ctype.h>

#include "base/text.h"
#include "ui/desks/plans.h"
#include "ui/dialogs/menu.h"

typedef struct {
    HandEdits edits;
    NewCopy wanted; /* while the menu is open */
} Hand;

static void close_hand(void *state)
{
    hand_edits_free(&((Hand *)state)->edits);
}

const Desk hand_desk = {.state_size = sizeof(Hand), .close = close_hand};

static Hand *hand_of(const App *app)
{
    return app_desk(app, &hand_desk);
}

HandEdits *hand_edits(const App *app)
{
    return &hand_of(app)->edits;
}

void hand_say_why_not(App *app, const Error *error)
{
    app_say(app, "%c%s.", toupper((unsigned char)*error->message), error->message + 1);
}

static const Plan *plan_in_focus(App *app)
{
    const Plan *plan;
    plans_for_side(app, &app->session->place.sides[app->session->place.focus], &plan);
    if (!plan)
        app_say(app, "The plan is gone.");
    return plan;
}

/* The selection stays as it is, so that the next copy can be advised. */
static void make_copy(App *app, const Plan *plan, NewCopy copy)
{
    HandEdits *edits = hand_edits(app);
    int selected = app->session->place.job;
    Error error;
    if (!(copy.displaced < 0
              ? hand_edit_toggle(edits, app->session, plan, copy.job, copy.machine, &error)
              : hand_edit_copy(edits, app->session, plan, copy, &error)))
        hand_say_why_not(app, &error);
    app->session->place.job = selected;
}

static void displace(App *app, int job)
{
    const Plan *plan = plan_in_focus(app);
    NewCopy wanted = hand_of(app)->wanted;
    if (plan)
        make_copy(app, plan, (NewCopy){wanted.job, wanted.machine, job});
}

static void offer_displaced(Menu *menu, const Plan *plan, NewCopy copy)
{
    const Instance *instance = plan->instance;
    int others = plan->reservation.counts[copy.displaced] - 1;
    int exchanged = copy_exchange(instance, &plan->reservation, copy);
    char outcome[192] = "it cannot: it has no other machine to go to";
    if (others > 0)
        snprintf(outcome, sizeof outcome, "it gives its slot up, and keeps %s",
                 text_counted(others, "other machine").text);
    else if (exchanged >= 0)
        snprintf(outcome, sizeof outcome, "it has no other, so the two swap: it goes to %.60s",
                 roster_name(&instance->machines, exchanged).text);
    menu_add(menu, copy.displaced, roster_name(&instance->jobs, copy.displaced).text, "", outcome);
}

static void ask_for_room(App *app, const Plan *plan, NewCopy copy)
{
    char title[128];
    snprintf(title, sizeof title, "%.30s is full: who gives way?",
             roster_name(&plan->instance->machines, copy.machine).text);
    Menu *menu = menu_open(app, title, displace);
    hand_of(app)->wanted = copy;
    for (copy.displaced = 0; copy.displaced < plan->reservation.job_count; copy.displaced++)
        if (reservation_allows(&plan->reservation, copy.displaced, copy.machine))
            offer_displaced(menu, plan, copy);
}

static bool is_full(const Plan *plan, int machine)
{
    int held = 0;
    for (int job = 0; plan->instance->slots && job < plan->reservation.job_count; job++)
        held += reservation_allows(&plan->reservation, job, machine);
    return held >= instance_slots(plan->instance, machine);
}

void hand_add_copy(App *app, int job, int machine)
{
    const Plan *plan = plan_in_focus(app);
    NewCopy copy = {job, machine, -1};
    if (plan && instance_allows(plan->instance, job, machine) && is_full(plan, machine))
        ask_for_room(app, plan, copy);
    else if (plan)
        make_copy(app, plan, copy);
}
