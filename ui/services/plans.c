#include "ui/services/plans.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "ui/dialogs/menu.h"
#include "ui/services/opening.h"
#include "ui/widgets/marks.h"

const Service plans_service = {.state_size = sizeof(PlanService)};

PlanService *plans_state(const App *app)
{
    return app_service(app, &plans_service);
}

typedef struct {
    const Planner *planner;
    const Instance *instance;
    PlanKey key;
    atomic_bool stop;
    const Plan *plan;
} Planning;

static void post_record(void *work, const OptimizeRecord *record)
{
    OptimizeRecord *copy = malloc(sizeof *copy);
    if (copy) {
        *copy = *record;
        work_post(work, copy);
    }
}

static bool run_planning(void *context, Work *work, Error *error)
{
    Planning *planning = context;
    PlanOptions options = {.k = planning->key.k,
                           .seed = planning->key.seed,
                           .draw = planning->key.draw,
                           .watch = {post_record, work, &planning->stop}};
    planning->plan = plan_make(planning->planner, planning->instance, &options, &work->task, error);
    return planning->plan != NULL;
}

static void finish_planning(void *owner, void *context, const Error *error)
{
    App *app = owner;
    const Planning *planning = context;
    PlanService *service = plans_state(app);
    service->has_news = false;
    if (error)
        service->error = *error;
    service->failed = error || !session_keep_plan(app->session, planning->key, planning->plan,
                                                  planning->instance, &service->error);
}

static void release_planning(void *context)
{
    Planning *planning = context;
    plan_release(planning->plan);
    instance_release(planning->instance);
    free(planning);
}

static void show_record(void *owner, void *context, void *news)
{
    (void)context;
    PlanService *service = plans_state(owner);
    service->news = *(const OptimizeRecord *)news;
    service->has_news = true;
}

static bool stop_planning(void *context)
{
    Planning *planning = context;
    return planning->planner == planner_default() && !atomic_exchange(&planning->stop, true);
}

static const WorkKind planning_work = {"Planning",  run_planning, finish_planning, release_planning,
                                       show_record, free,         stop_planning,   false};

static PlanKey key_of(const App *app, const Planner *planner, const Side *side)
{
    return plan_key(planner->name, side->k, app->session->seed, side->draw);
}

void plans_make_again(App *app, const Side *side)
{
    const Planner *planner = side_contender(side).planner;
    const Instance *instance = app->session->instance;
    Planning *planning = planner ? app_allocate(app, sizeof *planning) : NULL;
    if (!planning)
        return;
    *planning =
        (Planning){planner, instance_retain(instance), key_of(app, planner, side), false, NULL};
    *plans_state(app) = (PlanService){.key = planning->key, .fingerprint = instance->fingerprint};
    plans_state(app)->failed =
        !workers_start(&app->workers, &planning_work, planning, &plans_state(app)->error);
}

bool plans_for_side(App *app, const Side *side, const Plan **plan)
{
    Contender contender = side_contender(side);
    const PlanService *service = plans_state(app);
    if (!contender.planner) {
        *plan = contender_is_by_hand(&contender) ? side_own_plan(app->session, side) : NULL;
        return *plan || !contender_is_by_hand(&contender);
    }
    PlanKey key = key_of(app, contender.planner, side);
    *plan = session_plan(app->session, key);
    bool asked = service->fingerprint == app->session->instance->fingerprint &&
                 strcmp(service->key.planner, key.planner) == 0 && service->key.k == key.k &&
                 service->key.seed == key.seed && service->key.draw == key.draw;
    if (!*plan && !(asked && (service->failed || app_is_running(app, &planning_work))))
        plans_make_again(app, side);
    return *plan != NULL;
}

void plans_draw_waiting(App *app, Rect area, const char *retry)
{
    const PlanService *service = plans_state(app);
    char text[sizeof service->error.message + 128];
    if (service->failed)
        snprintf(text, sizeof text, "%s made no plan: %s. Press %s to try again.",
                 service->key.planner, service->error.message, retry);
    else
        snprintf(text, sizeof text, "%s is reserving machines…", service->key.planner);
    draw_notice(&app->canvas, area, service->failed ? INK_BAD : INK_FAINT, text);
}

/* The plans that a policy is offered: those of the two sides, and the one made by hand. */
enum {
    PLAN_OF_A,
    PLAN_OF_B,
    PLAN_BY_HAND,
    PLAN_ITS_OWN,
    PLAN_SOURCES,
};

/* The name is "" if there is no such offer, or if an earlier source makes the same one. */
static Side offer_of(const Session *session, int side, int index, int source)
{
    const Side *sides = session->place.sides;
    Contender contender = contender_at(index);
    Side offer = {.k = sides[side].k};
    if (source == PLAN_ITS_OWN) {
        if (contender.name || sides_hand_plan(session))
            text_copy(offer.name, sizeof offer.name, contender.name ? contender.name : BY_HAND);
        return offer;
    }
    if (!contender.policy || !contender.policy->takes_any_plan)
        return offer;
    if (source == PLAN_BY_HAND) {
        if (sides_hand_plan(session))
            snprintf(offer.name, sizeof offer.name, "%s:on=%s", contender.name, BY_HAND);
        return offer;
    }
    const Planner *planner = side_contender(&sides[source]).planner;
    bool repeats = source != side && planner == side_contender(&sides[side]).planner;
    if (planner && planner != contender.planner && !repeats) {
        offer = sides[source];
        snprintf(offer.name, sizeof offer.name, "%s:on=%s", contender.name, planner->name);
    }
    return offer;
}

/* Index 0 asks for a file, and the later ones are the session's named reservations. */
static void choose_own(App *app, int side, int index)
{
    const char *name = index > 0 ? sides_own_name_at(app->session, index - 1) : NULL;
    if (name)
        side_choose(app->session, side, name, app->session->place.sides[side].k);
    else
        opening_ask_reservation(app, side);
}

static void offer_own(Menu *menu, const Session *session, int side)
{
    const char *name;
    for (int i = 0; (name = sides_own_name_at(session, i)); i++) {
        Contender contender = contender_own(name);
        menu_add(menu, ~(2 * (i + 1) + side), name, "reserves any", contender.summary);
        menu_title_last(menu, "", contender.title);
        if (strcmp(name, session->place.sides[side].name) == 0)
            menu_select_last(menu);
    }
    menu_add(menu, ~side, "file…", "reserves any",
             "opens a reservation, as JSON or as job,machine rows");
    menu_title_last(menu, "", "A plan from a file");
}

/* The value holds the contender, the source of its plan and the side. Below 0, its complement holds
 * the index for choose_own() and the side. */
static void choose_side(App *app, int value)
{
    if (value < 0) {
        choose_own(app, ~value % 2, ~value / 2);
        return;
    }
    int side = value % 2;
    Side offer = offer_of(app->session, side, value / 2 / PLAN_SOURCES, value / 2 % PLAN_SOURCES);
    Contender contender = side_contender(&offer);
    Error error;
    if (!contender_reaches(&contender, app->session->instance, offer.k, &error)) {
        Error unused;
        error_add_place(&error, "%s%s", offer.name,
                        contender_applies(&contender, app->session->instance, &unused)
                            ? " does not apply to this instance"
                            : "");
        app_fail(app, &error);
        return;
    }
    side_choose(app->session, side, offer.name, offer.k);
    app->session->place.sides[side].draw = offer.draw;
}

static void add_offer(Menu *menu, const Instance *instance, const Side *offer, int value)
{
    Contender contender = side_contender(offer);
    char note[32] = "policy";
    bool on_another = strchr(offer->name, ':') != NULL;
    Error error;
    if (!contender_applies(&contender, instance, &error)) {
        /* Of the refusal, only its cause fits on the line. */
        char *since = strstr(error.message, "since ");
        char *cause = since ? since + strlen("since ") : error.message;
        cause[strcspn(cause, ":")] = '\0';
        menu_add(menu, value, offer->name, "not here", cause);
        return;
    }
    if (!contender_reaches(&contender, instance, offer->k, &error)) {
        menu_add(menu, value, offer->name, "not here", "only for a few jobs with a few sizes each");
        return;
    }
    if (contender.kind == CONTENDER_PLANNER && contender_uses_k(&contender) &&
        instance_lifts_k(instance, offer->k))
        text_copy(note, sizeof note, "fills slots");
    else if (contender.kind != CONTENDER_POLICY)
        snprintf(note, sizeof note, "reserves %s",
                 contender.planner                     ? planner_width_text(contender.planner)
                 : contender.kind == CONTENDER_PLANNER ? "any"
                                                       : "all");
    menu_add(menu, value, offer->name,
             contender.policy && !contender_is_adaptive(&contender)
                 ? (contender.policy->move ? "work queue" : "splitter")
                 : note,
             on_another ? "the same, kept to that reservation" : contender.summary);
}

void sides_ask(App *app, int side, bool planners_only)
{
    const char *chosen = app->session->place.sides[side].name;
    char title[96];
    snprintf(title, sizeof title, "Who runs side %c? %s" MARK_PAPER " marks the paper's",
             'A' + side, planners_only ? "" : "Plans, then policies; ");
    Menu *menu = menu_open(app, title, choose_side);
    for (int i = 0; i == 0 || contender_at(i - 1).name; i++) {
        for (int turn = 0; turn < PLAN_SOURCES; turn++) {
            int source = (PLAN_ITS_OWN + turn) % PLAN_SOURCES;
            Side offer = offer_of(app->session, side, i, source);
            if (!*offer.name || (planners_only && side_contender(&offer).kind != CONTENDER_PLANNER))
                continue;
            add_offer(menu, app->session->instance, &offer, 2 * (i * PLAN_SOURCES + source) + side);
            Contender contender = side_contender(&offer);
            menu_title_last(menu, contender.from_paper ? MARK_PAPER : "", contender.title);
            if (strcmp(offer.name, chosen) == 0)
                menu_select_last(menu);
        }
    }
    offer_own(menu, app->session, side);
}

static Side *focused(const App *app)
{
    return &app->session->place.sides[app->session->place.focus];
}

static void change_k(App *app, int change)
{
    Contender contender = side_contender(focused(app));
    const Instance *instance = app->session->instance;
    bool lifted = instance_lifts_k(instance, focused(app)->k);
    const Plan *plan =
        contender.planner && lifted
            ? session_plan(app->session, key_of(app, contender.planner, focused(app)))
            : NULL;
    /* The first k that would change the plan. */
    int k = plan ? reservation_widest(&plan->reservation) : focused(app)->k;
    if (!contender_uses_k(&contender))
        app_say(app, "%s does not depend on k.", contender.label);
    else if (lifted && change > 0)
        app_say(app, "Only the slots limit a job's copies now. The Instance screen changes them.");
    else
        sides_set_k(app->session, int_clamp(k + change, 1, LIMIT_K));
}

void sides_more_k(App *app)
{
    change_k(app, 1);
}

void sides_less_k(App *app)
{
    change_k(app, -1);
}

void sides_redraw(App *app)
{
    Contender contender = side_contender(focused(app));
    if (plans_state(app)->failed) {
        *plans_state(app) = (PlanService){0};
    } else if (contender_is_reserved(&contender) && contender.planner &&
               planner_is_random(contender.planner)) {
        focused(app)->draw = focused(app)->draw % LIMIT_SAMPLES + 1;
        session_touch(app->session);
    } else {
        app_say(app, "%s draws no reservation at random. # changes the seed.", contender.label);
    }
}

void plans_toggle_redraw(App *app)
{
    Session *session = app->session;
    session->redraw = session_redraws(session) ? REDRAW_NEVER : REDRAW_ALWAYS;
    session_touch(session);
    app_say(app, session_redraws(session)
                     ? "Random reservations are now drawn anew for each sample, as in the theorems."
                     : "One random reservation is now drawn and kept, as it would be deployed.");
}

void sides_switch(App *app)
{
    app->session->place.focus ^= 1;
}
