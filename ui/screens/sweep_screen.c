/* The Sweep screen: what k buys, cost against any parameter, and the map of who wins. */
#include <math.h>
#include <string.h>

#include "model/family.h"
#include "report/map_report.h"
#include "report/sweep_report.h"
#include "session/edit.h"
#include "session/sides.h"
#include "ui/dialogs/form.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/map_panel.h"
#include "ui/screens/screens.h"
#include "ui/services/studies.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/marks.h"

typedef struct {
    bool begun;
    bool sweeping; /* the second tab */
    int point;
    double within;

    /* While a cell's duel is open: its instance, and what the session had before. */
    uint64_t cell_fingerprint;
    uint64_t map_fingerprint;
    int map_k;
} SweepState;

static SweepState *state_of(const App *app)
{
    return app_state(app, &sweep_screen);
}

static ResultKind kind_of(const App *app)
{
    return state_of(app)->sweeping ? RESULT_SWEEP : RESULT_TRADEOFF;
}

static const Sweep *shown(const App *app)
{
    return studies_view(app, kind_of(app)).value;
}

/* NULL unless a map is on show. */
static const Sweep *shown_map(const App *app)
{
    const Sweep *sweep = shown(app);
    return sweep && sweep_is_map(sweep) ? sweep : NULL;
}

/* Any cell can be selected, measured or not. */
static int selected_cell(const App *app)
{
    const Sweep *map = shown_map(app);
    int cells = map ? map->axes[0].count * map->axes[1].count : 0;
    return state_of(app)->point < cells ? state_of(app)->point : 0;
}

/* NULL if it has yet to be measured. */
static const SweepPoint *selected_point(const App *app)
{
    const Sweep *sweep = shown(app);
    int count = sweep ? sweep->point_count : 0;
    int index = shown_map(app) ? selected_cell(app) : int_min(state_of(app)->point, count - 1);
    return index >= 0 && index < count ? &sweep->points[index] : NULL;
}

/* The map would be out of date on a cell's instance. If that was edited since, it stays. */
static void leave_cell(App *app)
{
    SweepState *state = state_of(app);
    Session *session = app->session;
    const VersionStack *undo = &session->undo;
    if (state->cell_fingerprint == session->instance->fingerprint) {
        if (state->cell_fingerprint != state->map_fingerprint && undo->count > 0 &&
            undo->versions[undo->count - 1].instance->fingerprint == state->map_fingerprint)
            edit_undo(session);
        session->k = state->map_k;
    }
    state->cell_fingerprint = 0;
}

static StudyOrder tradeoff_order(const App *app)
{
    double within = state_of(app)->within;
    return (StudyOrder){.kind = RESULT_TRADEOFF, .within = within > 0 ? within : USUAL_WITHIN};
}

static void update(App *app)
{
    SweepState *state = state_of(app);
    if (!state->begun)
        state->sweeping = session_result(app->session, RESULT_SWEEP) != NULL;
    state->begun = true;
    leave_cell(app);
    StudyOrder order = tradeoff_order(app);
    if (state->sweeping)
        studies_withdraw(app, RESULT_TRADEOFF);
    else
        studies_offer(app, &order);
}

static void choose_tab(App *app, int tab)
{
    state_of(app)->sweeping = tab == 1;
}

static bool is_redrawn(const Comparison *comparison)
{
    bool any = false;
    for (int i = 0; i < comparison->row_count; i++)
        any = any || studies_row_is_redrawn(comparison, &comparison->rows[i]);
    return any;
}

static void write_words(const App *app, Pen *pen, const SweepPoint *point)
{
    StudyView view = studies_view(app, kind_of(app));
    const Sweep *sweep = view.value;
    studies_write_status(app, pen, kind_of(app), "Enter");
    if (view.stale || !point)
        return;
    const Comparison *comparison = &point->comparison;
    if (sweep_is_map(sweep)) {
        pen_print(pen, STYLE_BOLD, "%s. ", sweep_point_name(sweep, point).text);
        pen_write(pen, INK_PLAIN, map_verdict(point).text);
        return;
    }
    if (sweep->within > 0)
        pen_write(pen, STYLE_BOLD, sweep_verdict(sweep).text);
    else
        pen_print(pen, INK_PLAIN, "At %s=%s. %s", sweep->varied,
                  (strchr(sweep->varied, '.') ? text_exact(point->value)
                                              : text_count((int64_t)fmin(point->value, 1e18)))
                      .text,
                  comparison_gaps(comparison).text);
    if (*sweep_second_machine(sweep).text)
        pen_print(pen, INK_PLAIN, " %s", sweep_second_machine(sweep).text);
    if (*sweep_doubt(sweep).text) {
        pen_write(pen, INK_PLAIN, " ");
        studies_write_doubt(pen, sweep_doubt(sweep).text);
    }
    if (!app->companion)
        pen_print(pen, INK_FAINT, " Omniscient sees every size and may use every %smachine.",
                  instance_has_only(app->session->instance) ? "allowed " : "");
    if (is_redrawn(comparison))
        pen_write(pen, INK_PLAIN, " Random reservations are redrawn for each sample (D stops it).");
}

/* As high as any point's, so that the plot holds still. */
static void draw_words(App *app, Rect *area, const Sweep *sweep, const SweepPoint *point)
{
    int height = 0;
    for (int i = -1; i < sweep->point_count; i++) {
        Pen measure = pen_wrapping(&app->canvas, (Rect){.width = area->width - 2});
        write_words(app, &measure, i < 0 ? NULL : &sweep->points[i]);
        height = int_max(height, pen_height(&measure));
    }
    Pen pen = pen_wrapping(&app->canvas, rect_inset(rect_cut_bottom(area, height), 1, 0));
    write_words(app, &pen, point);
}

static bool has_cell(const App *app)
{
    return shown_map(app) && selected_point(app) && !studies_view(app, RESULT_SWEEP).stale;
}

/* Side A adapts and side B reserves: the optimum where that was solved, else the best row. */
static void choose_side(Session *session, int side, const Comparison *comparison)
{
    const char *finder = comparison->standing.optima[side ? OPT_RESERVED : OPT_ADAPTIVE].found_by;
    int best = side ? comparison->best_plan : comparison->best_policy;
    const char *name = side ? "optimize" : "lookahead";
    Contender exact = contender_find(side ? "exact" : "exact-policy");
    Error unused;
    if (strcmp(finder, FOUND_EXACTLY) == 0 &&
        contender_reaches(&exact, session->instance, comparison->k, &unused))
        name = exact.name;
    else if (best >= 0 && !contender_find(comparison->rows[best].name).k)
        name = comparison->rows[best].name;
    side_choose(session, side, name, comparison->k);
}

static void open_duel(App *app)
{
    SweepState *state = state_of(app);
    Session *session = app->session;
    const Sweep *map = shown_map(app);
    const SweepPoint *point = selected_point(app);
    SweepRequest request = {.compare.instance = session->instance,
                            .family = *session->family ? session->family : NULL,
                            .vary = map->axes[0],
                            .second = map->axes[1]};
    Error error;
    state->map_fingerprint = session->instance->fingerprint;
    state->map_k = session->k;
    const Instance *instance = sweep_instance_at(&request, point, &error);
    if (instance && (session_is_current(session, instance) ||
                     edit_replace_instance(session, instance, NULL, &error))) {
        state->cell_fingerprint = instance->fingerprint;
        session->k = point->comparison.k;
        choose_side(session, 0, &point->comparison);
        choose_side(session, 1, &point->comparison);
        app_show(app, &explore_screen);
        explore_screen.show(app, "duel");
        app_say(app, "The duel at %s. %d goes back to the map.", sweep_point_name(map, point).text,
                screen_index(app, &sweep_screen) + 1);
    } else {
        app_fail(app, &error);
    }
    instance_release(instance);
}

/* A second click opens it. */
static void click_cell(App *app, int cell)
{
    bool again = cell == selected_cell(app);
    state_of(app)->point = cell;
    if (again && has_cell(app))
        open_duel(app);
}

static void draw_plot(App *app, Rect box, const Sweep *sweep, const SweepPoint *point)
{
    Plot plot = {0};
    Error error;
    sweep_plot(&plot, sweep);
    if (plot_ok(&plot, &error))
        draw_lines(&app->canvas, rect_inset(box, 2, 1), &plot, point->value);
    plot_free(&plot);
    Pen pen = box_bottom(&app->canvas, box);
    pen_print(&pen, INK_FAINT, " %s%s, %s%s ", comparison_axis(&point->comparison).text,
              box.width < 80 || *point->comparison.unit ? "" : " (time until all is done)",
              text_counted(point->comparison.samples, "sample").text,
              point->comparison.samples > 1 ? ", 95% intervals" : "");
}

static void draw(App *app, Rect area)
{
    SweepState *state = state_of(app);
    StudyView view = studies_view(app, kind_of(app));
    const Sweep *sweep = view.value;
    const SweepPoint *point = selected_point(app);
    const Sweep *map = shown_map(app);
    if (sweep && (point || map))
        draw_words(app, &area, sweep, point);
    Rect inside = draw_box(&app->canvas, area, "%s", "");
    const char *tabs[] = {studies_trade_slots(app->session->instance, app->session->k)
                              ? "What slots buy"
                              : "What k buys",
                          map ? "Who wins" : "Sweep", NULL};
    draw_tabs_on(app, area, tabs, 2, state->sweeping, choose_tab);
    if (!point && !map) {
        studies_draw_waiting(app, inside, &view, "Enter");
        return;
    }
    if (map)
        draw_map(app, area, map, selected_cell(app), click_cell);
    else
        draw_plot(app, area, sweep, point);
    if (view.stale)
        canvas_restyle(&app->canvas, inside, INK_FRAME);
}

static void write_headline(App *app, Pen *pen)
{
    const Sweep *sweep = shown(app);
    if (!state_of(app)->sweeping)
        pen_write(pen, INK_PLAIN,
                  studies_trade_slots(app->session->instance, app->session->k)
                      ? "What it buys to give each machine more slots"
                      : "What it buys to reserve k machines for each job");
    else if (shown_map(app))
        pen_write(pen, INK_PLAIN, map_summary(sweep).text);
    else
        pen_print(pen, INK_PLAIN, "How the cost changes with %s",
                  sweep ? sweep->varied : "k or a parameter");
}

static bool read_order(const Form *form, StudyOrder *order, Error *error)
{
    *order = (StudyOrder){.kind = RESULT_SWEEP};
    return vary_parse(&order->vary, form_text(form, 0), error) &&
           (!*form_text(form, 2) || vary_parse(&order->second, form_text(form, 2), error)) &&
           (!*form_text(form, 1) || contenders_parse(form_text(form, 1), &order->only, error));
}

static bool check_sweep(App *app, Form *form, Error *error)
{
    (void)app;
    StudyOrder order;
    return read_order(form, &order, error);
}

static bool submit_sweep(App *app, Form *form, Error *error)
{
    StudyOrder order;
    if (!read_order(form, &order, error))
        return false;
    state_of(app)->sweeping = true;
    studies_start(app, &order);
    return true;
}

static const char *usual_vary(const Session *session)
{
    const Family *family = family_find(session->family);
    const char *vary = "k=1..4";
    for (int i = 0; family && family->parameters[i].name; i++) {
        if (strcmp(family->parameters[i].name, "m") == 0)
            return "m=16,32,64,128,256";
        if (strcmp(family->parameters[i].name, "delta") == 0)
            vary = "delta=2,4,8";
    }
    return vary;
}

/* `second` may be "". */
static void open_form(App *app, const char *title, const char *vary, const char *lines,
                      const char *second)
{
    static const FormKind kind = {
        .size = sizeof(Form), .submit = submit_sweep, .check = check_sweep};
    Form *form = form_open(app, &kind, title);
    if (!form)
        return;
    form_add(form, "Vary", vary,
             "k=1..4, slots=3..6, a family's m=8,16, or GROUP.speed=1,2.5 (.count, .scale)");
    form_add(form, "Lines", lines, "Planners and policies between commas; empty for all");
    form_add(form, "And vary", second, "A second number makes a map of who wins");
}

static void ask_sweep(App *app)
{
    open_form(app, "A new sweep", usual_vary(app->session), "uniform,mean-lpt,list", "");
}

/* A group without a name goes by its first member's. */
static Vary vary_group(const Roster *roster, int index, const char *number, double first)
{
    const Group *group = &roster->groups[index];
    Vary vary = {.count = 4, .values = {first, 2 * first, 4 * first, 8 * first}};
    APPEND(vary.name, "%s.%s", group->name ? group->name : roster_name(roster, group->first).text,
           number);
    return vary;
}

/* It offers the map on show again; or else the first machines' speed, and the last jobs' size. */
static void ask_map(App *app)
{
    const Roster *machines = &app->session->instance->machines;
    const Roster *jobs = &app->session->instance->jobs;
    const Vary usual[] = {vary_group(machines, 0, "speed", machines->groups[0].speed / 2),
                          vary_group(jobs, jobs->group_count - 1, "scale", 0.25)};
    const Sweep *map = shown_map(app);
    const Vary *axes = map ? map->axes : usual;
    Sentence texts[2] = {{""}, {""}};
    for (int i = 0; i < 2; i++)
        for (int at = 0; at < axes[i].count; at++)
            APPEND(texts[i].text, "%s%c%s", at ? "" : axes[i].name, at ? ',' : '=',
                   text_exact(axes[i].values[at]).text);
    open_form(app, "A new map of who wins", texts[0].text, "optimize,lookahead", texts[1].text);
}

static void run_again(App *app)
{
    StudyOrder order = tradeoff_order(app);
    if (shown_map(app))
        ask_map(app);
    else if (state_of(app)->sweeping)
        ask_sweep(app);
    else
        studies_start(app, &order);
}

static bool set_within(App *app, const char *text, Error *error)
{
    double percent;
    if (!law_read_number(&text, &percent) || percent <= 0 || text[strspn(text, " %")])
        return FAIL(error, "Type a number above 0.");
    state_of(app)->within = percent / 100;
    state_of(app)->sweeping = false;
    run_again(app);
    return true;
}

static void ask_within(App *app)
{
    prompt_open(app, "Near enough", "Within how many percent of the omniscient makespan?",
                text_brief(100 * tradeoff_order(app).within).text, set_within);
}

static void move_point(App *app, int change)
{
    int last = shown(app) ? shown(app)->point_count - 1 : 0;
    state_of(app)->point = int_clamp(int_min(state_of(app)->point, last) + change, 0, last);
}

static void next_point(App *app)
{
    move_point(app, 1);
}

static void previous_point(App *app)
{
    move_point(app, -1);
}

static bool has_map(const App *app)
{
    return shown_map(app) != NULL;
}

static void move_cell(App *app, int right, int up)
{
    const Sweep *map = shown(app);
    int height = map->axes[1].count;
    int column = int_clamp(selected_cell(app) / height + right, 0, map->axes[0].count - 1);
    state_of(app)->point =
        column * height + int_clamp(selected_cell(app) % height + up, 0, height - 1);
}

static void cell_left(App *app)
{
    move_cell(app, -1, 0);
}

static void cell_right(App *app)
{
    move_cell(app, 1, 0);
}

static void cell_up(App *app)
{
    move_cell(app, 0, 1);
}

static void cell_down(App *app)
{
    move_cell(app, 0, -1);
}

static bool has_lines(const App *app)
{
    return !has_map(app);
}

static bool lacks_cell(const App *app)
{
    return !has_cell(app);
}

static void switch_tab(App *app)
{
    state_of(app)->sweeping ^= true;
}

static void export_result(App *app)
{
    studies_export(app, kind_of(app));
}

static bool show(App *app, const char *view)
{
    static const char *const views[] = {"tradeoff", "sweep", NULL};
    state_of(app)->begun = true;
    state_of(app)->point = MOST_POINTS;
    choose_tab(app, view_named(views, view));
    return view_named(views, view) >= 0;
}

static const Action actions[] = {
    {"cell-left", {INPUT_LEFT, 'h'}, "cell", "select the cell to the left", cell_left, has_map},
    {"cell-right", {INPUT_RIGHT, 'l'}, "cell", "select the cell to the right", cell_right, has_map},
    {"cell-up", {INPUT_UP, 'k'}, "cell", "select the cell above", cell_up, has_map},
    {"cell-down", {INPUT_DOWN, 'j'}, "cell", "select the cell below", cell_down, has_map},
    {"cell-duel", {'d', INPUT_ENTER}, "duel", "open this cell's duel", open_duel, has_cell},
    {"previous-point",
     {INPUT_LEFT, 'h', INPUT_UP},
     "point",
     "read the point before",
     previous_point,
     has_lines},
    {"next-point",
     {INPUT_RIGHT, 'l', INPUT_DOWN},
     "point",
     "read the next point",
     next_point,
     has_lines},
    {"new-sweep", {'n'}, "new sweep", "sweep over k or a number of the instance", ask_sweep, NULL},
    {"new-map", {'m'}, "map", "map who wins, over two numbers", ask_map, NULL},
    {"switch-sweep",
     {SHARED_KEY_VIEW, 't'},
     "view",
     "switch between what k buys and the sweep",
     switch_tab,
     NULL},
    {"within", {'w'}, "within", "set how near omniscient is near enough", ask_within, NULL},
    {"export-sweep",
     {SHARED_KEY_EXPORT},
     "export",
     "export the plot as SVG, or the table as CSV",
     export_result,
     NULL},
    {"sweep-again", {INPUT_ENTER, 'r'}, "run", "run it again", run_again, lacks_cell},
    {0},
};

const Screen sweep_screen = {
    .name = "sweep",
    .title = "Sweep",
    .actions = actions,
    .state_size = sizeof(SweepState),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .show = show,
};
