/* The Plan screen: the reservation of the side in focus, how it came about, and what it costs. */
#include <string.h>

#include "report/plan_report.h"
#include "ui/desks/plans.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/plan/views.h"
#include "ui/screens/screens.h"

enum {
    WIDE = 120, /* columns, from which the jobs stay beside the other views */
    TALL = 18,  /* rows, from which there is room for the guarantee */
};

typedef enum {
    FOR_ANY,
    FOR_LP,
    FOR_SEARCH,
} Audience;

static const struct {
    const char *name;
    Audience audience;
    void (*draw)(PlanView *view);
} views[] = {
    {"Jobs", FOR_ANY, draw_jobs},
    {"Law", FOR_ANY, draw_job_law},
    {"Threshold", FOR_LP, draw_trials},
    {"Rows", FOR_LP, draw_lp_rows},
    {"Shares", FOR_LP, draw_shares},
    {"Rounding", FOR_LP, draw_rounding},
    {"Search", FOR_SEARCH, draw_candidates},
    {"Changes", FOR_SEARCH, draw_changes},
};

enum {
    VIEW_JOBS,
    VIEW_LAW,
    VIEW_SEARCH = 6,
    VIEWS = COUNT_OF(views),
};

typedef struct {
    int view;
    List lists[VIEWS];
    PlanCost cost; /* with the plan on screen */
} PlanState;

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

static bool has_plan(const App *app)
{
    return plan_of(app) && session_is_current(app->session, plan_of(app)->instance);
}

static const OptimizeRecord *record_of(const App *app)
{
    const PlanDesk *desk = plans_state(app);
    if (desk->has_news && strcmp(desk->key.planner, side_of(app)->name) == 0 &&
        desk->fingerprint == app->session->instance->fingerprint)
        return &desk->news;
    return plan_of(app) ? plan_of(app)->optimize : NULL;
}

static bool is_offered(const App *app, int view)
{
    if (views[view].audience == FOR_SEARCH)
        return record_of(app) != NULL;
    return plan_of(app) && (views[view].audience == FOR_ANY || plan_of(app)->lp);
}

static int view_of(const App *app)
{
    int view = state_of(app)->view;
    return is_offered(app, view) ? view : plan_of(app) ? VIEW_JOBS : VIEW_SEARCH;
}

static void update(App *app)
{
    const Plan *plan;
    plans_for_side(app, side_of(app), &plan);
    cost_update(app, &state_of(app)->cost, plan);
    if (!plan && record_of(app))
        state_of(app)->view = VIEW_SEARCH;
}

/* The value counts the views on offer. */
static void click_view(App *app, int value)
{
    for (int view = 0; view < VIEWS; view++)
        if (is_offered(app, view) && value-- == 0)
            state_of(app)->view = view;
}

static void draw_view(App *app, Rect box, int view, bool with_tabs)
{
    const char *names[VIEWS];
    int count = 0;
    int chosen = 0;
    for (int i = 0; i < VIEWS; i++) {
        chosen = i == view_of(app) ? count : chosen;
        if (is_offered(app, i))
            names[count++] = views[i].name;
    }
    Rect inside = draw_box(&app->canvas, box, "%s", with_tabs ? "" : views[view].name);
    if (with_tabs)
        draw_tabs_on(app, box, names, count, chosen, click_view);
    views[view].draw(&(PlanView){app, plan_of(app), record_of(app),
                                 int_max(app->session->place.job, 0), &state_of(app)->lists[view],
                                 inside});
}

static void write_guarantee(const App *app, Pen *pen)
{
    Contender contender = side_contender(side_of(app));
    const Planner *planner = contender.planner;
    if (!planner) {
        pen_print(pen, INK_PLAIN, "This is %s.", contender.summary);
        return;
    }
    Verdict verdict = planner_verdict(planner, app->session->instance, side_of(app)->k);
    pen_print(pen, INK_PLAIN, "%s: %s.\n", planner->name, planner->summary);
    pen_write(pen, INK_FAINT, "Guarantee: ");
    pen_print(pen, INK_PLAIN, "%s ", planner->guarantee);
    if (planner->proved || verdict.unused_machines > 0)
        pen_print(pen,
                  (verdict.holds && !verdict.unused_machines ? INK_GOOD : INK_WARN) | STYLE_BOLD,
                  "%s %s", verdict.holds ? "✓" : "✗", verdict.text);
}

static void draw_guarantee(App *app, Rect *area)
{
    Pen pen = pen_wrapping(&app->canvas, (Rect){.width = area->width - 4});
    write_guarantee(app, &pen);
    Rect box = rect_cut_top(area, pen_height(&pen) + 2);
    app_clickable(app, box, app_press, 'p');
    pen = pen_wrapping(&app->canvas, draw_box(&app->canvas, box, "Planner"));
    write_guarantee(app, &pen);
}

static void draw(App *app, Rect area)
{
    const PlanCost *cost = &state_of(app)->cost;
    Contender contender = side_contender(side_of(app));
    if (!contender.planner && contender.kind != CONTENDER_PLANNER) {
        draw_notice(&app->canvas, area, INK_PLAIN,
                    "This side reserves nothing beforehand. Press p to choose a planner, or f for "
                    "the other side.");
        return;
    }
    if (area.height >= TALL)
        draw_guarantee(app, &area);
    if (!plan_of(app) && !record_of(app)) {
        plans_draw_waiting(app, area, "n");
        return;
    }
    if (area.height >= 11 && plan_of(app)) {
        Pen pen = pen_lines(&app->canvas,
                            draw_box(&app->canvas, rect_cut_bottom(&area, 4),
                                     "Cost over %s samples", text_count(cost->samples).text));
        cost_write(&pen, cost);
    }
    int view = view_of(app);
    if (area.width >= WIDE && plan_of(app)) {
        bool with_law = view == VIEW_JOBS || view == VIEW_LAW;
        draw_view(app, rect_cut_left(&area, area.width * 9 / 20), VIEW_JOBS, true);
        if (!with_law && area.height >= 22)
            draw_view(app, rect_cut_bottom(&area, area.height * 2 / 5), VIEW_LAW, false);
        draw_view(app, area, with_law ? VIEW_LAW : view, false);
    } else {
        draw_view(app, area, view, true);
    }
}

static void write_headline(App *app, Pen *pen)
{
    int focus = app->session->place.focus;
    pen_print(pen, (focus ? INK_B : INK_A) | STYLE_BOLD, "%c %s", 'A' + focus,
              side_label(side_of(app)).text);
    pen_write(pen, INK_PLAIN, ": each job's machines, before sizes are known");
}

static void turn_view(App *app, int change)
{
    int view = view_of(app);
    for (int i = 0; i < VIEWS && (i == 0 || !is_offered(app, view)); i++)
        view = (view + change + VIEWS) % VIEWS;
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

static bool set_machines(App *app, const char *names, Error *error)
{
    return (has_plan(app) || FAIL(error, "the plan is gone")) &&
           sides_edit_job(app->session, plan_of(app), int_max(app->session->place.job, 0), names,
                          error);
}

static void ask_machines(App *app)
{
    const Instance *instance = app->session->instance;
    const Reservation *reservation = &plan_of(app)->reservation;
    int job = int_max(app->session->place.job, 0);
    char title[128];
    snprintf(title, sizeof title, "Reserve by hand: %.80s", roster_name(&instance->jobs, job).text);
    prompt_open(app, title, "Its machines, with commas between them:",
                reservation->all ? ""
                                 : machine_names(instance, reservation_of(reservation, job),
                                                 reservation->counts[job], LIMIT_K)
                                       .text,
                set_machines);
}

static bool write_plan(App *app, FILE *stream, Error *error)
{
    if (!has_plan(app) || plan_of(app)->reservation.all)
        return FAIL(error, "there is no reservation to write");
    plan_write_csv(&plan_of(app)->reservation, app->session->instance, stream);
    return true;
}

static void export_plan(App *app)
{
    export_open(app, "Export the reservation as CSV", "plan.csv", write_plan);
}

static bool move(App *app, const Input *input)
{
    Place *place = &app->session->place;
    int view = view_of(app);
    if (view > VIEW_LAW)
        return list_key(&state_of(app)->lists[view], input->key, true);
    List *jobs = &state_of(app)->lists[VIEW_JOBS];
    jobs->selected = int_max(place->job, 0);
    list_fit(jobs, app->session->instance->jobs.count, int_max(jobs->shown, 1));
    if (!list_key(jobs, input->key, true))
        return false;
    place->job = jobs->selected;
    place->machine = -1;
    return true;
}

static bool show(App *app, const char *name)
{
    for (int view = 0; view < VIEWS; view++) {
        if (strcasecmp(views[view].name, name) == 0) {
            state_of(app)->view = view;
            return true;
        }
    }
    return false;
}

static void close_plan(void *state)
{
    plan_release(((PlanState *)state)->cost.plan);
}

static const Action actions[] = {
    {"choose-planner", {'p'}, "planner", "choose the planner", choose_planner, NULL},
    {"previous-view", {INPUT_LEFT, 'h'}, "view", "show the view before", previous_view, NULL},
    {"next-view", {INPUT_RIGHT, 'l', ' '}, "view", "show the next view", next_view, NULL},
    {"plan-more-k", {'+', '='}, "k", "one more machine a job", sides_more_k, NULL},
    {"plan-less-k", {'-'}, "k", "one machine less a job", sides_less_k, NULL},
    {"edit-job",
     {'e', INPUT_ENTER},
     "edit job",
     "reserve the selected job's machines by hand",
     ask_machines,
     has_plan},
    {"plan-focus", {'f'}, "other side", "show the other side's plan", sides_switch, NULL},
    {"export-plan", {'x'}, "export", "write the reservation as CSV", export_plan, has_plan},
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
    .show = show,
    .close = close_plan,
};
