/* The Bins screen: balls and queues under a few rules, side by side. Its keys and its layout. */
#include <math.h>

#include "report/experiment_report.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/bins/views.h"
#include "ui/screens/screens.h"
#include "ui/widgets/marks.h"

static BinsView view_of(const App *app)
{
    return bins_state(app)->settings.view;
}

static int view_count(const App *app)
{
    return BINS_SAVED + (bins_saved(app, PROCESS_THROW) || bins_saved(app, PROCESS_QUEUE));
}

/* The gap and the queues show nothing until they move. */
static void choose_view(App *app, int view)
{
    BinsState *state = bins_state(app);
    BinsSettings settings = state->settings;
    settings.view = view;
    settings.playing =
        view == BINS_QUEUES ||
        (view == BINS_GAP && (double)state->watched[PROCESS_THROW].until < bins_goal(&settings, 0));
    app->filled_panel = 0;
    running_apply(app, &settings);
}

static void next_view(App *app)
{
    choose_view(app, ((int)view_of(app) + 1) % view_count(app));
}

static void previous_view(App *app)
{
    choose_view(app, ((int)view_of(app) + view_count(app) - 1) % view_count(app));
}

static void draw(App *app, Rect area)
{
    BinsScene scene = bins_scene(app);
    Rect line = rect_cut_top(&area, 1);
    int tabs_width = 1;
    for (int i = 0; i < view_count(app); i++)
        tabs_width += 2 + canvas_text_width(&app->canvas, bins_view_names[i]);
    draw_tabs_on(app, line, bins_view_names, view_count(app), (int)view_of(app), choose_view);
    rect_cut_left(&line, tabs_width);
    Pen pen = pen_lines(&app->canvas, rect_inset(line, 1, 0));
    bins_view_status(&scene, &pen);
    bins_view_draw(app, &scene, area);
}

static void write_headline(App *app, Pen *pen)
{
    BinsScene scene = bins_scene(app);
    bins_view_headline(&scene, pen);
}

static bool is_live(const App *app)
{
    return bins_is_live(view_of(app));
}

static bool is_throwing(const App *app)
{
    return view_of(app) == BINS_BALLS || view_of(app) == BINS_GAP;
}

static bool is_queueing(const App *app)
{
    return view_of(app) == BINS_QUEUES;
}

static bool has_panels(const App *app)
{
    return view_of(app) == BINS_BALLS || is_queueing(app);
}

static bool has_rules(const App *app)
{
    return view_of(app) != BINS_SAVED;
}

static bool is_chart(const App *app)
{
    return !has_panels(app);
}

static bool has_points(const App *app)
{
    const Experiment *experiment = bins_scene(app).experiment;
    return experiment && *experiment->varied;
}

static bool shows_shares(const App *app)
{
    return view_of(app) == BINS_SHARES;
}

static bool is_moving(const App *app)
{
    BinsState *state = bins_state(app);
    const Watched *watched = bins_watched(state);
    return is_live(app) && (state->settings.playing || watched->until > watched->coming);
}

static bool is_still(const App *app)
{
    BinsState *state = bins_state(app);
    double sizes[BINS_SIZES];
    if (is_live(app) || !has_rules(app))
        return is_live(app) && !is_moving(app);
    return !bins_scene(app).measuring &&
           state->growth.runs.experiment.point_count < bins_sizes(&state->settings, sizes);
}

static void pause_play(App *app)
{
    BinsState *state = bins_state(app);
    state->settings.playing = false;
    bins_watched(state)->until = bins_watched(state)->coming;
}

static void leave_opening(App *app)
{
    if (bins_watched(bins_state(app))->opening)
        running_restart(app, PROCESS_THROW, 0);
}

static void play(App *app)
{
    leave_opening(app);
    BinsState *state = bins_state(app);
    Watched *watched = bins_watched(state);
    state->growth.runs.asked = state->growth.runs.asked && is_live(app);
    state->settings.playing = is_live(app);
    watched->begun = watched->begun && watched->frame;
    watched->due = 0;
}

static void throw_until(App *app, double balls, bool single)
{
    BinsState *state = bins_state(app);
    Watched *watched = bins_watched(state);
    state->settings.playing = false;
    watched->until = (int64_t)fmin(balls, BINS_MOST_BALLS);
    watched->single = single;
    watched->opening = false;
    watched->flight_input = app->inputs;
}

static void throw_one_more(App *app)
{
    leave_opening(app);
    const Watched *watched = bins_watched(bins_state(app));
    throw_until(app, (double)(watched->single ? watched->until : watched->coming) + 1, true);
}

static void throw_the_rest(App *app)
{
    BinsState *state = bins_state(app);
    throw_until(app, bins_goal(&state->settings, (double)bins_watched(state)->coming), false);
}

static void draw_anew(App *app)
{
    BinsState *state = bins_state(app);
    bins_watched(state)->run++;
    running_restart(app, bins_setup(state)->process, 0);
}

static void turn(App *app, BinsDial dial, int direction)
{
    if (dial == BINS_SPEED)
        leave_opening(app);
    BinsSettings settings = bins_state(app)->settings;
    if (bins_turn(&settings, dial, direction))
        running_apply(app, &settings);
    else
        app_say(app, "That is the %s.%s", direction > 0 ? "most" : "least",
                dial == BINS_SPEED ? "" : " e takes any other number.");
    if (dial == BINS_SPEED)
        play(app);
}

static void move_point(App *app, int change)
{
    BinsState *state = bins_state(app);
    const Experiment *experiment = bins_scene(app).experiment;
    int *point = has_rules(app) ? &state->growth.point : &state->saved.point;
    int last = experiment ? experiment->point_count - 1 : 0;
    *point = int_clamp(int_min(*point, last) + change, 0, last);
}

static int fullest_share(const ExperimentPoint *point)
{
    double fullest = 0;
    for (const RuleRow *row = point->rows; row < point->rows + point->setup.rule_count; row++)
        fullest = fmax(fullest, row->shares[row->share_count - 1].load);
    return (int)fullest;
}

static void move(App *app, int change)
{
    BinsState *state = bins_state(app);
    const ExperimentPoint *point = bins_scene(app).point;
    if (is_live(app))
        state->panel = int_clamp(state->panel + change, 0, bins_setup(state)->rule_count - 1);
    else if (!shows_shares(app))
        move_point(app, change);
    else if (point)
        state->growth.load = int_clamp(state->growth.load + change, 0, fullest_share(point));
}

#define KEY_ACTION(name, call)                                                                     \
    static void name(App *app)                                                                     \
    {                                                                                              \
        call;                                                                                      \
    }
KEY_ACTION(faster, turn(app, BINS_SPEED, 1))
KEY_ACTION(slower, turn(app, BINS_SPEED, -1))
KEY_ACTION(larger, turn(app, BINS_SIZE, 1))
KEY_ACTION(smaller, turn(app, BINS_SIZE, -1))
KEY_ACTION(older, turn(app, BINS_AGE, 1))
KEY_ACTION(fresher, turn(app, BINS_AGE, -1))
KEY_ACTION(move_left, move(app, -1))
KEY_ACTION(move_right, move(app, 1))
KEY_ACTION(fewer_bins, move_point(app, -1))
KEY_ACTION(more_bins, move_point(app, 1))

static void change_rule_at(App *app, int place, void (*change)(Setup *setup, int place))
{
    BinsState *state = bins_state(app);
    BinsSettings settings = state->settings;
    change(&settings.setups[bins_process(settings.view)], place);
    state->panel = place;
    running_apply(app, &settings);
    const Rule *rule = &bins_setup(state)->rules[state->panel];
    if (change == bins_next_rule)
        app_say(app, "%s: %s.", rule->name, rule->form->summary);
}

static void next_rule(App *app)
{
    change_rule_at(app, bins_state(app)->panel, bins_next_rule);
}

static void add_rule(App *app)
{
    int count = bins_setup(bins_state(app))->rule_count;
    if (count < LIVE_RULES)
        change_rule_at(app, count, bins_next_rule);
    else
        app_say(app, "Four rules are the most. r changes the marked one, and Z removes it.");
}

static void remove_rule(App *app)
{
    const BinsState *state = bins_state(app);
    int count = bins_setup(state)->rule_count;
    if (count > 1)
        change_rule_at(app, has_panels(app) ? state->panel : count - 1, bins_remove_rule);
    else
        app_say(app, "The last rule stays. r changes it.");
}

static bool has_both_saved(const App *app)
{
    return !has_rules(app) && bins_saved(app, PROCESS_THROW) && bins_saved(app, PROCESS_QUEUE);
}

static void switch_saved(App *app)
{
    bins_state(app)->saved.process = !bins_state(app)->saved.process;
}

static bool write_plot(App *app, FILE *stream, Error *error)
{
    BinsScene scene = bins_scene(app);
    Plot plot = {0};
    bool ok = charts_plot(&scene, &plot) ? plot_write_svg(&plot, stream, error)
                                         : FAIL(error, "there is no chart yet");
    plot_free(&plot);
    return ok;
}

static bool write_table(App *app, FILE *stream, Error *error)
{
    Table table = {0};
    if (!bins_scene(app).experiment)
        return FAIL(error, "there is no table yet");
    experiment_table(&table, bins_scene(app).experiment);
    bool ok = table_write_csv(&table, stream, error);
    table_free(&table);
    return ok;
}

static void ask_file(App *app, int as_table)
{
    static const char *const stems[] = {"gap", "gap", "growth", "shares", "queues", "experiment"};
    char offer[32];
    snprintf(offer, sizeof offer, "%s.%s", stems[view_of(app)], as_table ? "csv" : "svg");
    export_open(app, as_table ? "Export the table as CSV" : "Export the chart as SVG", offer,
                as_table ? write_table : write_plot);
}

static void ask_export(App *app)
{
    BinsSettings *settings = &bins_state(app)->settings;
    settings->playing = false;
    if (settings->view != BINS_GROWTH && settings->view != BINS_SAVED) {
        ask_file(app, false);
        return;
    }
    Menu *menu = menu_open(app, "Export", ask_file);
    menu_add(menu, false, "plot", "SVG", "for slides");
    menu_add(menu, true, "table", "CSV", "every number in full, with its interval");
}

static bool scroll(App *app, const Input *input)
{
    return !has_rules(app) && list_key(&bins_state(app)->saved.scroll, input->key, true);
}

static bool show(App *app, const char *words)
{
    BinsState *state = bins_state(app);
    BinsSettings settings = state->settings;
    BinsStart start;
    Error error;
    if (!bins_read(&settings, &start, words, &error))
        return false;
    running_apply(app, &settings);
    state->placed = true;
    running_rewind(state);
    Watched *watched = bins_watched(state);
    if (!start.keeps) {
        watched->run = (uint64_t)start.draw;
        state->panel = 0;
        running_restart(app, bins_setup(state)->process, 0);
    }
    if (start.thrown > (double)watched->until)
        throw_until(app, start.thrown, start.thrown < bins_goal(&settings, 0) && !is_queueing(app));
    state->settings.playing = settings.playing;
    return true;
}

static void open_on_typical_draw(App *app)
{
    BinsState *state = bins_state(app);
    Watched *watched = bins_watched(state);
    Error error;
    running_apply(app, &state->settings);
    if (!bins_typical_draw(bins_setup(state), &watched->run, &error))
        app_fail(app, &error);
    running_restart(app, PROCESS_THROW, bins_setup(state)->bins);
    watched->opening = true;
}

/* The session's place gives the first view, and then follows it. Queues come back empty, since
 * their state depends on every change that was made while they ran. */
static void update(App *app)
{
    BinsState *state = bins_state(app);
    Place *place = &app->session->place;
    if (!state->placed && *place->bins && !show(app, place->bins))
        app_say(app, "The session's view of the bins cannot be read, so this is the usual one.");
    if (!state->placed && view_of(app) == BINS_BALLS)
        open_on_typical_draw(app);
    state->placed = true;
    running_update(app);
    const Watched *watched = bins_watched(state);
    BinsStart start = {.thrown = is_throwing(app) ? (double)watched->until : 0,
                       .draw = (double)watched->run};
    bins_write(&state->settings, &start, place->bins, sizeof place->bins);
}

static const Action actions[] = {
    {"throw-ball",
     {SHARED_KEY_STEP},
     "ball",
     "throw one ball, and see its candidates",
     throw_one_more,
     is_throwing},
    {"play-bins",
     {SHARED_KEY_PLAY},
     "play",
     "keep throwing, or let the queues run",
     play,
     is_still},
    {"pause-bins",
     {SHARED_KEY_PLAY, INPUT_ESCAPE},
     "pause",
     "stop throwing, or hold the queues",
     pause_play,
     is_moving},
    {"faster",
     {'+', '=', INPUT_UP},
     "speed",
     "play faster, up to millions a second",
     faster,
     is_live},
    {"slower", {'-', INPUT_DOWN}, "speed", "play slower, down to one a second", slower, is_live},
    {"point-before",
     {INPUT_LEFT, 'h'},
     "point",
     "on a chart, read the point before",
     move_left,
     has_points},
    {"point-after",
     {INPUT_RIGHT, 'l'},
     "point",
     "on a chart, read the next point",
     move_right,
     has_points},
    {"next-bins-view",
     {SHARED_KEY_VIEW},
     "view",
     "go on to the gap, the growth, the shares and the queues",
     next_view,
     NULL},
    {"previous-bins-view",
     {SHARED_KEY_VIEW_BACK},
     NULL,
     "go to the view before",
     previous_view,
     NULL},
    {"fewer-bins", {'['}, "bins", "throw into fewer bins", smaller, is_throwing},
    {"more-bins", {']'}, "bins", "throw into more bins, up to a million", larger, is_throwing},
    {"shares-before", {'['}, "bins", "see the shares of fewer bins", fewer_bins, shows_shares},
    {"shares-after", {']'}, "bins", "see the shares of more bins", more_bins, shows_shares},
    {"lower-load", {'['}, "load", "let the queues' jobs arrive more slowly", smaller, is_queueing},
    {"higher-load", {']'}, "load", "let the queues' jobs arrive faster", larger, is_queueing},
    {"fresher", {'<', ','}, "stale", "refresh the queue lengths more often", fresher, is_queueing},
    {"staler", {'>', '.'}, "stale", "let the rules see older queue lengths", older, is_queueing},
    {"next-rule", {'r'}, "rule", "put the next rule in the marked panel", next_rule, has_panels},
    {"throw-rest",
     {'m', INPUT_END},
     "more",
     "throw the rest at once, then ten times as many",
     throw_the_rest,
     is_live},
    {"empty-bins",
     {'n', INPUT_HOME},
     "anew",
     "empty the bins, and take new random draws",
     draw_anew,
     is_live},
    {"panel-before", {INPUT_LEFT, 'h'}, "panel", "mark the panel before", move_left, has_panels},
    {"panel-after", {INPUT_RIGHT, 'l'}, "panel", "mark the next panel", move_right, has_panels},
    {"add-rule", {'A'}, "add rule", "add a rule, up to four", add_rule, has_rules},
    {"remove-rule",
     {'Z', INPUT_DELETE},
     NULL,
     "remove the marked rule, or a chart's last",
     remove_rule,
     has_rules},
    {"smaller-batch",
     {'<', ','},
     "batch",
     "let fewer balls see the same old loads",
     fresher,
     is_throwing},
    {"larger-batch",
     {'>', '.'},
     "batch",
     "let more balls see the same old loads",
     older,
     is_throwing},
    {"next-job",
     {SHARED_KEY_STEP},
     "job",
     "let one job arrive, and see its candidates",
     throw_one_more,
     is_queueing},
    {"bins-settings",
     {SHARED_KEY_EDIT, 't'},
     "edit",
     "type the rules and the numbers",
     setup_form_open,
     has_rules},
    {"switch-saved",
     {'t'},
     "switch",
     "switch between the saved throw and the saved queues",
     switch_saved,
     has_both_saved},
    {"export-chart",
     {SHARED_KEY_EXPORT},
     "export",
     "export the chart as SVG, or its table as CSV",
     ask_export,
     is_chart},
    {0},
};

const Screen bins_screen = {
    .name = "bins",
    .title = "Bins",
    .actions = actions,
    .state_size = sizeof(BinsState),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .input = scroll,
    .show = show,
    .leave = running_leave,
    .close = running_close,
};
