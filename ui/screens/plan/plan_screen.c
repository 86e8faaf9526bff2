/* The Plan screen: the reservation of the side in focus, how it came about, and what it costs. */
#include <string.h>

#include "report/plan_report.h"
#include "ui/dialogs/export.h"
#include "ui/screens/plan/views.h"
#include "ui/screens/screens.h"
#include "ui/services/hand.h"
#include "ui/services/plans.h"
#include "ui/widgets/marks.h"

enum {
    WIDE = 120,      /* columns, from which other views may stand beside the jobs */
    TWO_PANELS = 28, /* rows */
    ROWS_ABOVE = 4,
};

typedef enum {
    FOR_ANY,
    FOR_SLOTS,
    FOR_SEARCH,
} Audience;

static const struct {
    const char *name;
    Audience audience;
    void (*draw)(PlanView *view);
} views[PLAN_VIEWS] = {
    {"Jobs", FOR_ANY, draw_jobs},          {"Sizes", FOR_ANY, draw_job_law},
    {"Slots", FOR_SLOTS, draw_slots},      {"Search", FOR_SEARCH, draw_candidates},
    {"Changes", FOR_SEARCH, draw_changes}, {"Cost", FOR_ANY, draw_cost},
};

enum {
    VIEW_JOBS,
    VIEW_LAW,
    VIEW_SEARCH = 3,
};

static PlanState *state_of(const App *app)
{
    return app_state(app, &plan_screen);
}

static const Side *side_of(const App *app)
{
    return &app->session->place.sides[app->session->place.focus];
}

static const Plan *plan_of(const App *app)
{
    return state_of(app)->cost.plan;
}

bool plan_is_shown(const App *app)
{
    return plan_of(app) && session_is_current(app->session, plan_of(app)->instance);
}

static const OptimizeRecord *record_of(const App *app)
{
    const PlanService *service = plans_state(app);
    if (service->has_news && strcmp(service->key.planner, side_of(app)->name) == 0 &&
        service->fingerprint == app->session->instance->fingerprint)
        return &service->news;
    return plan_of(app) ? plan_of(app)->optimize : NULL;
}

static bool is_offered(const App *app, int view)
{
    if (views[view].audience == FOR_SEARCH)
        return record_of(app) != NULL;
    if (views[view].audience == FOR_SLOTS)
        return state_of(app)->holdings.first != NULL;
    return plan_of(app) != NULL;
}

static int view_of(const App *app)
{
    int view = state_of(app)->view;
    return is_offered(app, view) ? view : plan_of(app) ? VIEW_JOBS : VIEW_SEARCH;
}

static void list_holdings(App *app, const Plan *plan)
{
    PlanState *state = state_of(app);
    Error error;
    arena_free(&state->arena);
    state->arena = (Arena){0};
    state->holdings = (Holdings){0};
    if (plan && plan->instance->slots &&
        !holdings_list(&state->holdings, plan->instance, &plan->reservation, &state->arena, &error))
        app_fail(app, &error);
}

static void update(App *app)
{
    const Plan *plan;
    plans_for_side(app, side_of(app), &plan);
    if (plan != plan_of(app))
        list_holdings(app, plan);
    cost_update(app, &state_of(app)->cost, plan, hand_edit_origin(hand_edits(app), plan),
                side_of(app)->k);
    /* A job that was chosen elsewhere appears among its neighbours, and not on the edge. */
    List *jobs = &state_of(app)->grid.jobs;
    int job = session_job(app->session);
    if (job != jobs->selected && (job < jobs->first || job >= jobs->first + jobs->shown))
        jobs->first = job - ROWS_ABOVE;
}

/* The value counts the views on offer. */
static void click_view(App *app, int value)
{
    for (int view = 0; view < PLAN_VIEWS; view++)
        if (is_offered(app, view) && value-- == 0)
            state_of(app)->view = view;
}

static void draw_way_on(App *app, Rect box)
{
    const Session *session = app->session;
    Pen pen = box_bottom(&app->canvas, box);
    if (app->companion)
        return;
    if (session->followed_job < 0 ||
        !pen_try(&pen, INK_PLAIN, " Following %s: press 4 to see it run ",
                 roster_name(&session->instance->jobs, session_job(session)).text))
        pen_try(&pen, INK_FAINT, " Pick a job with ↑↓, then press 4 to see it run ");
}

static void draw_view(App *app, Rect box, int view, bool with_tabs)
{
    const char *names[PLAN_VIEWS];
    int count = 0;
    int chosen = 0;
    for (int i = 0; i < PLAN_VIEWS; i++) {
        chosen = i == view_of(app) ? count : chosen;
        if (is_offered(app, i))
            names[count++] = views[i].name;
    }
    Rect inside = draw_box(&app->canvas, box, "%s",
                           with_tabs           ? ""
                           : view == VIEW_JOBS ? "What each job reserves"
                                               : "The selected job's sizes");
    if (with_tabs)
        draw_tabs_on(app, box, names, count, chosen, click_view);
    PlanState *state = state_of(app);
    if (view == VIEW_JOBS) {
        state->jobs_box = box;
        draw_way_on(app, box);
    }
    views[view].draw(&(PlanView){app, state, plan_of(app), record_of(app),
                                 session_job(app->session), &state->lists[view], inside});
}

/* The jobs open alone. On a wide screen they and the job's law stay beside the other views. */
static void draw_panels(App *app, Rect room)
{
    int view = view_of(app);
    Rect boxes[3] = {room};
    int shown[] = {view, VIEW_JOBS, VIEW_LAW};
    if (room.width >= WIDE && view != VIEW_JOBS && plan_of(app)) {
        boxes[1] = rect_cut_right(&boxes[0], room.width * 9 / 20);
        if (view != VIEW_LAW && room.height >= TWO_PANELS)
            boxes[2] = rect_cut_bottom(&boxes[0], room.height * 2 / 5);
    }
    for (int i = 0; i < COUNT_OF(boxes); i++)
        if (boxes[i].height > 0 && app_panel(app, room, &boxes[i]))
            draw_view(app, boxes[i], shown[i], i == 0);
}

static void draw(App *app, Rect area)
{
    Contender contender = side_contender(side_of(app));
    state_of(app)->jobs_box = (Rect){0};
    if (!contender.planner && !contender_is_by_hand(&contender)) {
        draw_notice(&app->canvas, area, INK_PLAIN,
                    "This side reserves nothing beforehand. Press c to choose a planner, or f for "
                    "the other side.");
        return;
    }
    if (!plan_of(app) && !record_of(app)) {
        plans_draw_waiting(app, area, "n");
        return;
    }
    draw_panels(app, area);
}

static void write_headline(App *app, Pen *pen)
{
    int focus = app->session->place.focus;
    pen_print(pen, (focus ? INK_B : INK_A) | STYLE_BOLD, "%c %s", 'A' + focus,
              side_label(side_of(app), app->session->instance).text);
    pen_write(pen, INK_PLAIN, ": which machines each job may use");
}

static void turn_view(App *app, int change)
{
    int view = view_of(app);
    for (int i = 0; i < PLAN_VIEWS && (i == 0 || !is_offered(app, view)); i++)
        view = (view + change + PLAN_VIEWS) % PLAN_VIEWS;
    state_of(app)->view = view;
}

static void next_view(App *app)
{
    turn_view(app, 1);
}

static void previous_view(App *app)
{
    turn_view(app, -1);
}

static void choose_planner(App *app)
{
    sides_ask(app, app->session->place.focus, true);
}

static void plan_again(App *app)
{
    plans_make_again(app, side_of(app));
}

static bool write_plan(App *app, FILE *stream, Error *error)
{
    if (!plan_is_shown(app) || plan_of(app)->reservation.unreserved)
        return FAIL(error, "there is no reservation to write");
    plan_write_csv(&plan_of(app)->reservation, app->session->instance, stream);
    return true;
}

static const Export exports[] = {
    {"reservation", "plan.csv", "each job's machines", write_plan},
    {"picture", "plan.svg", "this view, for a slide", export_picture},
    {0},
};

static bool move(App *app, const Input *input)
{
    PlanState *state = state_of(app);
    List *jobs = &state->grid.jobs;
    int view = view_of(app);
    if (view > VIEW_LAW && input->key != INPUT_CLICK)
        return list_key(&state->lists[view], input->key, true);
    Rect rows = {state->jobs_box.x, state->grid.cells.y, state->jobs_box.width,
                 state->grid.cells.height};
    jobs->selected = session_job(app->session);
    list_fit(jobs, app->session->instance->jobs.count, int_max(jobs->shown, 1));
    if (input->key == INPUT_CLICK && rect_holds(rows, input->x, input->y))
        jobs->selected = jobs->first + input->y - rows.y;
    else if (!list_key(jobs, input->key == ']' ? 'j' : input->key == '[' ? 'k' : input->key, true))
        return false;
    if (input->key == INPUT_CLICK && jobs->selected == app->session->place.job)
        app_press(app, SHARED_KEY_EDIT);
    session_follow(app->session, jobs->selected);
    return true;
}

static bool show(App *app, const char *name)
{
    /* Lessons also know this view as "law". */
    name = strcasecmp(name, "law") == 0 ? views[VIEW_LAW].name : name;
    for (int view = 0; view < PLAN_VIEWS; view++) {
        if (strcasecmp(views[view].name, name) == 0) {
            state_of(app)->view = view;
            return true;
        }
    }
    return false;
}

static void close_plan(void *state)
{
    cost_release(&((PlanState *)state)->cost);
    arena_free(&((PlanState *)state)->arena);
}

static bool has_edits(const App *app)
{
    return hand_edits(app)->count > 0;
}

static const Action actions[] = {
    {"choose-planner", {'c', 'p'}, "planner", "choose the planner", choose_planner, NULL},
    {"previous-view",
     {SHARED_KEY_VIEW_BACK, INPUT_LEFT, 'h'},
     NULL,
     "show the view before",
     previous_view,
     NULL},
    {"next-view",
     {SHARED_KEY_VIEW, INPUT_RIGHT, 'l'},
     "view",
     "show the next view",
     next_view,
     NULL},
    {"step-view", {SHARED_KEY_STEP}, NULL, "step on through the views", next_view, NULL},
    ACTION_STEPS,
    {"plan-more-k", {'+', '='}, "k", "one more machine a job", sides_more_k, NULL},
    {"plan-less-k", {'-'}, "k", "one machine less a job", sides_less_k, NULL},
    {"edit-job",
     {SHARED_KEY_EDIT, INPUT_ENTER},
     "edit job",
     "reserve the selected job's machines by hand",
     editor_open,
     plan_is_shown},
    {"type-machines",
     {'t'},
     NULL,
     "type the names of the selected job's machines",
     editor_ask_names,
     plan_is_shown},
    {"undo-edit", {SHARED_KEY_UNDO}, "undo", "undo the last edit by hand", editor_undo, has_edits},
    {"redo-edit",
     {'U', INPUT_CONTROL('R')},
     NULL,
     "redo the edit that was undone",
     editor_redo,
     NULL},
    {"plan-focus", {'f'}, "other side", "show the other side's plan", sides_switch, NULL},
    {"export-plan",
     {SHARED_KEY_EXPORT},
     "export",
     "export the reservation or the picture",
     export_choose,
     plan_is_shown},
    {"plan-redraw", {'r'}, "redraw", "draw the random reservation anew", sides_redraw, NULL},
    {"plan-again", {'n'}, NULL, "plan again", plan_again, NULL},
    {0},
};

const Screen plan_screen = {
    .name = "plan",
    .title = "Plan",
    .actions = actions,
    .state_size = sizeof(PlanState),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .input = move,
    .exports = exports,
    .show = show,
    .close = close_plan,
};
