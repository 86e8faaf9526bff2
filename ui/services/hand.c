#include "ui/services/hand.h"

#include <ctype.h>

#include "model/filling.h"
#include "ui/dialogs/menu.h"
#include "ui/services/plans.h"

typedef struct {
    HandEdits edits;
    NewCopy wanted; /* while the menu is open */
} Hand;

static void close_hand(void *state)
{
    hand_edits_free(&((Hand *)state)->edits);
}

const Service hand_service = {.state_size = sizeof(Hand), .close = close_hand};

static Hand *hand_of(const App *app)
{
    return app_service(app, &hand_service);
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

/* An edit by hand may pass k, but then it is no fair rival of a planner. */
static void warn_past_k(App *app, int job)
{
    const Place *place = &app->session->place;
    const Plan *plan = sides_hand_plan(app->session);
    int k = place->sides[place->focus].k;
    if (plan && plan->reservation.counts[job] > k)
        app_say(app, "%.60s now has %d machines, more than k=%d.",
                roster_name(&plan->instance->jobs, job).text, plan->reservation.counts[job], k);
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
    else
        warn_past_k(app, copy.job);
    app->session->place.job = selected;
}

static void displace(App *app, int job)
{
    const Plan *plan = plan_in_focus(app);
    NewCopy wanted = hand_of(app)->wanted;
    if (plan)
        make_copy(app, plan, (NewCopy){wanted.job, wanted.machine, job});
}

static void offer_displaced(Menu *menu, const Plan *plan, NewCopy copy, const char *note)
{
    const Instance *instance = plan->instance;
    Name name = roster_name(&instance->jobs, copy.displaced);
    int others = plan->reservation.counts[copy.displaced] - 1;
    int exchanged = copy_exchange(instance, &plan->reservation, copy);
    char outcome[256] = "it cannot: it has no other machine to go to";
    if (others > 0)
        snprintf(outcome, sizeof outcome, "it gives its slot up, and keeps %s",
                 text_counted(others, "other machine").text);
    else if (exchanged >= 0)
        snprintf(outcome, sizeof outcome, "no new copy: %.60s moves here, and %.60s to %.60s",
                 roster_name(&instance->jobs, copy.job).text, name.text,
                 roster_name(&instance->machines, exchanged).text);
    menu_add(menu, copy.displaced, name.text, note, outcome);
}

static bool was_tried(const Advice *advice, int job)
{
    for (int i = 0; i < advice->eviction_count; i++)
        if (advice->evictions[i].job == job)
            return true;
    return false;
}

static void ask_for_room(App *app, const Plan *plan, const Advice *advice, NumberStyle style)
{
    NewCopy copy = advice->copy;
    char text[128];
    snprintf(text, sizeof text, "%.30s needs a slot on %.30s: who gives way?",
             roster_name(&plan->instance->jobs, copy.job).text,
             roster_name(&plan->instance->machines, copy.machine).text);
    Menu *menu = menu_open(app, text, displace);
    hand_of(app)->wanted = copy;
    for (int i = 0; i < advice->eviction_count; i++) {
        copy.displaced = advice->evictions[i].job;
        snprintf(text, sizeof text, "fullest %s",
                 text_amount(advice->evictions[i].makespan, style).text);
        offer_displaced(menu, plan, copy, text);
    }
    for (copy.displaced = 0; copy.displaced < plan->reservation.job_count; copy.displaced++)
        if (reservation_allows(&plan->reservation, copy.displaced, copy.machine) &&
            !was_tried(advice, copy.displaced))
            offer_displaced(menu, plan, copy, "");
}

void hand_take_advice(App *app, const Advice *advice, NumberStyle style)
{
    const Plan *plan = plan_in_focus(app);
    NewCopy copy = advice->copy;
    if (plan && instance_allows(plan->instance, copy.job, copy.machine) &&
        !reservation_has_room(&plan->reservation, plan->instance, copy.machine))
        ask_for_room(app, plan, advice, style);
    else if (plan)
        make_copy(app, plan, copy);
}

void hand_add_copy(App *app, int job, int machine)
{
    hand_take_advice(app, &(Advice){.copy = {job, machine, -1}}, (NumberStyle){0});
}
