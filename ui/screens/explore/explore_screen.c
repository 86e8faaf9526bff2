/* The Explore screen's actions: two contenders on the same realization. */
#include <stdlib.h>
#include <string.h>

#include "ui/dialogs/prompt.h"
#include "ui/screens/explore/explore.h"
#include "ui/services/hand.h"
#include "ui/services/plans.h"

#define JOBS_WORD "jobs="

enum {
    SLOWEST_PACE = -3,
    FASTEST_PACE = 4,
    FIRST_DAYS = 16,        /* of which the most typical is shown first */
    FIRST_DAYS_JOBS = 2000, /* beyond, that would be too long a wait */
};

static Place *place_of(const App *app)
{
    return &app->session->place;
}

static Feed *feed_of(const App *app)
{
    Feed *feed = &explore_state(app)->feed;
    feed->session = app->session;
    return feed;
}

/* False while a plan is missing. */
static bool find_plans(App *app, const Plan *plans[2])
{
    const Place *place = place_of(app);
    bool replaying = place->replaying && instance_periods(app->session->instance) > 1;
    for (int side = 0; side < 2; side++) {
        plans[side] = NULL;
        if (!(replaying && side_contender(&place->sides[side]).planner) &&
            !plans_for_side(app, &place->sides[side], &plans[side]))
            return false;
    }
    return true;
}

static void supply(App *app)
{
    Explore *state = explore_state(app);
    Feed *feed = feed_of(app);
    const Scene *scene = feed->moment.scene;
    const Plan *plans[2];
    if (state->wanted_jobs > 0 && scene && feed_is_current(feed)) {
        int turn = int_min((state->wanted_jobs - 1) / scene->jobs_a_turn, scene->turns - 1);
        place_of(app)->step = STEP_FIRST_TURN + turn;
        state->wanted_jobs = 0;
    }
    feed->workers = &app->workers;
    /* In a duel, knowing the sizes is the reservation's whole advantage. */
    feed->foresight = explore_view(app) == VIEW_DUEL;
    feed_update(feed, find_plans(app, plans) ? plans : NULL, state->panels.graph.request);
    if (feed->failed) {
        app_fail(app, &feed->error);
        feed->failed = state->motion.playing = false;
    }
}

static bool is_playing(const App *app)
{
    return explore_state(app)->player.playing;
}

static Frame frame_of(const App *app)
{
    const Explore *state = explore_state(app);
    const Moment *moment = &state->feed.moment;
    Frame frame = {.place = place_of(app),
                   .instance = app->session->instance,
                   .view = explore_view(app),
                   .feed = &state->feed,
                   .moment = moment,
                   .reviewer = &state->reviewer,
                   .scene = moment->scene};
    if (state->opening == OPENING_SEEKS_DAY || state->hidden_moment == state->feed.moments)
        frame.scene = NULL;
    if (!frame.scene)
        return frame;
    /* The densest set is the second idea, so the first screen leaves it out, but for limits. */
    bool first =
        moment->step == STEP_DONE && frame.view == VIEW_BINS && instance_is_plain(frame.instance);
    for (int side = 0; side < 2; side++) {
        frame.sides[side] = shown_side(app, side);
        frame.sides[side].dense =
            first || frame.view == VIEW_DUEL ? NULL : moment->views[side].dense;
    }
    frame.style = text_style(frame.instance->unit, feed_scale(frame.feed));
    /* A lesson shows advice from the step that explains it. */
    if (frame.view < VIEW_DUEL && (!app->companion || state->lesson_advises))
        frame.advice = moment->views[frame.place->focus].advice;
    if (is_playing(app) && state->player.game.scene == frame.scene)
        frame.game = &state->player.game;
    frame.hides_split = app->companion && !state->asked_why;
    return frame;
}

static Frame frame_to_draw(App *app)
{
    Frame frame = frame_of(app);
    frame.app = app;
    frame.canvas = &app->canvas;
    return frame;
}

static void arrange(App *app, Rect area)
{
    Panels *panels = &explore_state(app)->panels;
    DrawingRequest before = panels->graph.request;
    const Frame frame = frame_to_draw(app);
    views_arrange(panels, &frame, area);
    if (!drawing_request_equals(before, panels->graph.request))
        supply(app);
}

static void draw(App *app, Rect area)
{
    const Frame frame = frame_to_draw(app);
    views_draw(&explore_state(app)->panels, &frame, area);
}

static void headline(App *app, Pen *pen)
{
    const Explore *state = explore_state(app);
    const Moment *moment = &state->feed.moment;
    const Place *place = &app->session->place;
    const Instance *instance = app->session->instance;
    if (state->opening == OPENING_SEEKS_DAY || (moment->scene && !frame_of(app).scene)) {
        pen_write(pen, INK_FAINT, "Finding a typical day…");
        return;
    }
    if (place->what_if)
        pen_write(pen, INK_WARN | STYLE_BOLD, "What if");
    else
        pen_print(pen, STYLE_BOLD, "%s %d", place->replaying ? "Replayed period" : "Day",
                  moment->scene ? moment->scene->index : place->sample);
    if (state->motion.playing)
        pen_try(pen, INK_GOOD | STYLE_BOLD, " ▶ %s/s", text_brief(motion_rate(app)).text);
    pen_try(pen, INK_PLAIN, " · %s", text_counted(instance->machines.count, "machine").text);
    if (!moment->scene)
        return;
    int count = moment->scene->sample.count;
    if (moment->step == STEP_RESERVED || is_playing(app) || count == instance->jobs.count)
        pen_try(pen, INK_PLAIN, ", %s", text_counted(instance->jobs.count, "job").text);
    else if (!pen_try(pen, INK_PLAIN, " · %s of %s jobs turned up", text_count(count).text,
                      text_count(instance->jobs.count).text))
        pen_try(pen, INK_PLAIN, ", %s", text_counted(count, "job").text);
    if (!instance_is_plain(instance) && count == instance->jobs.count)
        pen_try(pen, INK_FAINT, " · %s", instance_limits_text(instance).text);
    if (moment->scene->sides[0].redrawn.machines || moment->scene->sides[1].redrawn.machines)
        pen_try(pen, INK_FAINT, " · redrawn daily");
}

/* A new session opens on a typical day, with what is usual beside it. That is no change to save. */
static void open_on_typical_day(App *app)
{
    Explore *state = explore_state(app);
    Place *place = place_of(app);
    int days = int_min(FIRST_DAYS, feed_sample_count(app->session));
    bool may_seek =
        place->sample == 0 && !place->what_if && !app->companion && !state->feed.stalled;
    if (state->opening == OPENING_NOT_BEGUN && may_seek && !place->has_sizes &&
        app->session->instance->jobs.count <= FIRST_DAYS_JOBS) {
        /* A duel's gap is in its rare days. */
        place->samples_seen = int_max(
            place->samples_seen, explore_view(app) == VIEW_DUEL ? app->session->samples : days);
        state->opening = OPENING_SEEKS_DAY;
    }
    if (state->opening != OPENING_SEEKS_DAY || !may_seek || place->samples_seen < days) {
        state->opening = OPENING_DONE;
    } else if (state->feed.known >= days) {
        int64_t changes = app->session->changes;
        int step = place->step;
        feed_go_to(feed_of(app), feed_typical(&state->feed, days));
        place->step = step;
        app->session->changes = changes;
        state->opening = OPENING_DONE;
        state->hidden_moment = place->sample > 0 ? state->feed.moments : 0;
    }
}

static void update(App *app)
{
    if (place_of(app)->job >= 0)
        app->session->followed_job = place_of(app)->job;
    open_on_typical_day(app);
    motion_play(app);
    duel_update(app);
    supply(app);
    motion_update(app);
    duel_review_moves(app);
}

static void close_state(void *memory)
{
    Explore *state = memory;
    feed_free(&state->feed);
    reviewer_free(&state->reviewer);
    game_free(&state->player.game);
}

static bool has_scene(const App *app)
{
    return feed_of(app)->moment.scene != NULL;
}

static void go_to(App *app, int64_t sample)
{
    explore_state(app)->opening = OPENING_DONE;
    feed_go_to(feed_of(app), (int)sample);
}

static void ask_sample(App *app)
{
    prompt_number(app, "Go to a day", "Days count from 0: day I is \"slbr assign --sample I\".",
                  place_of(app)->sample, 0, feed_sample_count(app->session) - 1, go_to);
}

static void go_to_worst(App *app)
{
    const Feed *feed = feed_of(app);
    const double *makespans = feed->makespans[place_of(app)->focus];
    int worst = 0;
    for (int i = 0; i < feed->known; i++)
        worst = makespans[i] > makespans[worst] ? i : worst;
    go_to(app, worst);
}

static void see_more(App *app)
{
    Place *place = place_of(app);
    int more = app->session->samples;
    place->samples_seen =
        int_min((place->samples_seen / more + 1) * more, feed_sample_count(app->session));
    session_touch(app->session);
}

static void step_back(App *app)
{
    place_of(app)->step = scene_previous_step(feed_of(app)->moment.scene, place_of(app)->step);
    session_touch(app->session);
}

/* Only the steps that give the reason. */
static void step_of_proof(App *app)
{
    const Instance *instance = app->session->instance;
    int first = instance_is_divisible(instance) ? STEP_SIZES : STEP_SPLIT;
    int last = scene_last_step(instance);
    int step = place_of(app)->step;
    explore_state(app)->asked_why = true;
    place_of(app)->step = step == last                   ? STEP_DONE
                          : step >= first && step < last ? step + 1
                                                         : first;
    session_touch(app->session);
}

static void toggle_play(App *app)
{
    explore_state(app)->motion.playing ^= true;
    explore_state(app)->motion.due = 0;
}

static void change_pace(App *app, int change)
{
    Motion *motion = &explore_state(app)->motion;
    motion->pace = int_clamp(motion->pace + change, SLOWEST_PACE, FASTEST_PACE);
    motion->playing = true;
}

static bool has_selection(const App *app)
{
    return place_of(app)->machine >= 0 || place_of(app)->job >= 0;
}

static bool follows_job(const App *app)
{
    return has_scene(app) && place_of(app)->job >= 0;
}

static void select_nothing(App *app)
{
    place_of(app)->machine = place_of(app)->job = -1;
}

static void zoom(App *app, int change)
{
    Window *window = explore_state(app)->panels.steered;
    if (!(window && window_zoom(window, change)) && change > 0)
        app_say(app, "There is no closer view of this.");
}

static void change_view(App *app, int change)
{
    explore_set_view(
        app, (int_min(explore_view(app), change > 0 ? VIEW_ALL : VIEW_DUEL) + change + VIEW_DUEL) %
                 VIEW_DUEL);
}

static bool pan(App *app, const Input *input)
{
    return explore_state(app)->panels.steered &&
           window_key(explore_state(app)->panels.steered, input->key);
}

static void switch_form(App *app)
{
    Explore *state = explore_state(app);
    const Drawing *drawing = state->feed.moment.drawing;
    if (drawing)
        state->panels.graph.form = drawing->form == FORM_MATRIX ? FORM_SCHEMATIC : FORM_MATRIX;
    else
        explore_set_view(app, VIEW_GRAPH);
    state->panels.graph.window = state->panels.graph.matrix.window = (Window){0};
}

static void switch_growth(App *app)
{
    Explore *state = explore_state(app);
    bool shown = state->panels.graph.chart.width > 0 && explore_view(app) == VIEW_GRAPH;
    state->panels.graph.growth = shown ? GROWTH_HIDDEN : GROWTH_SHOWN;
    explore_set_view(app, VIEW_GRAPH);
}

static void switch_bars(App *app)
{
    Explore *state = explore_state(app);
    state->panels.loads.bars ^= true;
    state->panels.loads.window = (Window){0};
    if (explore_view(app) != VIEW_ALL)
        explore_set_view(app, VIEW_BINS);
}

static bool has_advice(const App *app)
{
    const Feed *feed = &explore_state(app)->feed;
    const Place *place = &app->session->place;
    return frame_of(app).advice && feed_is_current(feed) && place->job < 0 && !place->replaying &&
           !feed->moment.scene->sides[place->focus].redrawn.machines;
}

static bool has_edits(const App *app)
{
    const Place *place = &app->session->place;
    Contender contender = side_contender(&place->sides[place->focus]);
    return hand_edits(app)->done > 0 && contender_is_by_hand(&contender);
}

static void advice_undo(App *app)
{
    Place *place = &app->session->place;
    int selected = place->job;
    Error error;
    if (!hand_edit_undo(hand_edits(app), app->session, &error))
        hand_say_why_not(app, &error);
    place->job = selected;
}

static bool has_periods(const App *app)
{
    return instance_periods(app->session->instance) > 1;
}

static void toggle_replay(App *app)
{
    place_of(app)->replaying ^= true;
    place_of(app)->samples_seen = 1;
    go_to(app, 0);
}

/* A view keeps the step, and a step keeps the view. */
static bool show(App *app, const char *word)
{
    static const char *const steps[] = {"done",    "reserved", "sizes", "split",
                                        "rounded", "turns",    NULL};
    Explore *state = explore_state(app);
    state->asked_why = false;
    if (strcmp(word, "advice") == 0) {
        state->lesson_advises = true;
        return true;
    }
    if (strcmp(word, "growth") == 0) {
        state->panels.graph.growth = GROWTH_SHOWN;
        word = "graph";
    }
    bool bars = strcmp(word, "bars") == 0;
    int view = bars ? VIEW_BINS : explore_view_named(word);
    int step = view_named(steps, word);
    bool jobs = strncmp(word, JOBS_WORD, strlen(JOBS_WORD)) == 0 && !strchr(word, ' ');
    if (jobs)
        state->wanted_jobs = (int)strtol(word + strlen(JOBS_WORD), NULL, 10);
    if (view >= 0 || jobs) {
        explore_set_view(app, jobs ? VIEW_GRAPH : (View)view);
        state->panels.loads.bars = bars;
        state->lesson_advises = false;
    }
    if (step >= 0)
        place_of(app)->step = step;
    return view >= 0 || step >= 0 || jobs;
}

static bool tell_why(App *app, Pen *pen)
{
    const Moment *moment = &feed_of(app)->moment;
    if (!explore_state(app)->asked_why || !frame_of(app).scene || moment->step <= STEP_RESERVED ||
        moment->step >= STEP_FIRST_TURN || has_selection(app))
        return false;
    const Frame frame = frame_to_draw(app);
    story_tell(&frame, pen);
    return true;
}

static bool in_duel(const App *app)
{
    return explore_view(app) >= VIEW_DUEL && !is_playing(app);
}

static bool is_watching(const App *app)
{
    return !is_playing(app);
}

/* The actions that are a single call. */
#define ACTION(name, call)                                                                         \
    static void name(App *app)                                                                     \
    {                                                                                              \
        call;                                                                                      \
    }
ACTION(play_faster, change_pace(app, 1))
ACTION(play_slower, change_pace(app, -1))
ACTION(choose_a, sides_ask(app, 0, false))
ACTION(choose_b, sides_ask(app, 1, false))
ACTION(next_machine, select_machine_by(app, 1))
ACTION(previous_machine, select_machine_by(app, -1))
ACTION(next_job, select_job_by(app, 1))
ACTION(previous_job, select_job_by(app, -1))
ACTION(aim_left, player_type(app, -1))
ACTION(aim_right, player_type(app, 1))
ACTION(place_job, player_type(app, 0))
ACTION(next_sample, go_to(app, place_of(app)->sample + 1))
ACTION(previous_sample, go_to(app, place_of(app)->sample - !place_of(app)->what_if))
ACTION(advice_take, hand_take_advice(app, frame_of(app).advice, frame_of(app).style))
ACTION(next_view, change_view(app, 1))
ACTION(previous_view, change_view(app, -1))
ACTION(zoom_in, zoom(app, 1))
ACTION(zoom_out, zoom(app, -1))

static const Action actions[] = {
    ACTION_GROUP("Game"),
    {"aim-left", {INPUT_LEFT, 'h', INPUT_UP}, "aim", "aim further left", aim_left, is_playing},
    {"aim-right", {INPUT_RIGHT, 'l', INPUT_DOWN}, "aim", "aim right", aim_right, is_playing},
    {"place", {INPUT_ENTER, ' '}, "place", "put the job there", place_job, is_playing},
    {"stop-game", {INPUT_ESCAPE, 'P', 'v'}, "stop", "stop the game", player_stop, is_playing},
    ACTION_GROUP("Time"),
    {"previous-sample", {INPUT_LEFT, 'h'}, "day", "the day before", previous_sample, is_watching},
    {"next-sample", {INPUT_RIGHT, 'l'}, "day", "the next day", next_sample, is_watching},
    {"step", {SHARED_KEY_STEP}, "step", "step through the day", motion_next_step, is_watching},
    {"step-back", {INPUT_BACKSPACE, ','}, NULL, "step back", step_back, has_scene},
    {"play", {SHARED_KEY_PLAY}, "play", "play or pause days or steps", toggle_play, is_watching},
    {"faster", {'>'}, NULL, "play faster", play_faster, NULL},
    {"slower", {'<'}, NULL, "play slower", play_slower, NULL},
    ACTION_GROUP("Duel"),
    {"hindsight", {'H'}, "★", "what hindsight would change", duel_go_to_hindsight, in_duel},
    {"biggest-win", {'W'}, "wins", "the day that A wins most, then B", duel_find_win, in_duel},
    {"you-play", {'P'}, "you play", "play the policy yourself", duel_open_game, in_duel},
    {"tree", {'T'}, "tree", "the best policy's decision tree", duel_open_tree, in_duel},
    ACTION_GROUP("Edit"),
    {"add-copy", {SHARED_KEY_EDIT}, "add copy", "add the copy marked +", advice_take, has_advice},
    {"undo-copy", {INPUT_CONTROL('U')}, "undo", "undo the last edit", advice_undo, has_edits},
    ACTION_GROUP("View"),
    {"layout", {SHARED_KEY_VIEW}, "view", "loads, graph, days, or all", next_view, is_watching},
    {"layout-back", {SHARED_KEY_VIEW_BACK}, NULL, "the view before", previous_view, is_watching},
    {"matrix", {'n'}, NULL, "the graph as lines or as a matrix", switch_form, NULL},
    {"bars", {'u'}, NULL, "the loads as named bars or as bins", switch_bars, NULL},
    {"growth", {'c'}, NULL, "chart how the largest connected part grows", switch_growth, NULL},
    {"zoom-in", {'z'}, NULL, "zoom in; then Shift-arrows, PgUp and PgDn pan", zoom_in, NULL},
    {"zoom-out", {'Z'}, NULL, "zoom out", zoom_out, NULL},
    ACTION_GROUP("Follow"),
    {"previous-job", {'['}, "job", "select the job before", previous_job, NULL},
    {"next-job", {']'}, "job", "select the next job", next_job, NULL},
    {"job-day", {'J'}, "its day", "the next day with that job", selection_find_day, follows_job},
    {"machine-above", {INPUT_UP, 'k'}, NULL, "the machine before", previous_machine, has_scene},
    {"machine-below", {INPUT_DOWN, 'j'}, NULL, "the next machine", next_machine, has_scene},
    {"select-nothing", {INPUT_ESCAPE}, NULL, "clear the selection", select_nothing, has_selection},
    ACTION_GROUP("Sides"),
    {"choose-a", {'a'}, "sides", "choose the planner or policy of side A", choose_a, NULL},
    {"choose-b", {'b'}, "sides", "choose the planner or policy of side B", choose_b, NULL},
    {"more-k", {'+', '='}, "choices", "one more machine a job, in focus", sides_more_k, NULL},
    {"less-k", {'-'}, "choices", "one machine less a job, in focus", sides_less_k, NULL},
    {"focus", {'f'}, NULL, "put the other side in focus (underlined)", sides_switch, NULL},
    {"redraw", {'r'}, NULL, "draw the random reservation anew", sides_redraw, NULL},
    ACTION_GROUP("Ask"),
    {"why", {'y'}, "why", "step through the solver: split, then round", step_of_proof, is_watching},
    {"duel", {'d'}, "duel", "set a policy against a reservation, move by move", duel_open, NULL},
    {"what-if", {'i'}, NULL, "type other sizes: what if?", explore_ask_what_if, has_scene},
    ACTION_GROUP("Days"),
    {"replay", {'t'}, "replay", "replay a backtest's periods, or stop", toggle_replay, has_periods},
    {"worst", {'w'}, "worst", "go to the worst day of the side in focus", go_to_worst, has_scene},
    {"go-to", {'g'}, "go to", "go to a day by its number", ask_sample, NULL},
    {"more-samples", {'m'}, "more days", "add many days to the averages", see_more, NULL},
    {"export-picture", {SHARED_KEY_EXPORT}, NULL, "export the picture", explore_export, has_scene},
    {0},
};

const Screen explore_screen = {
    .name = "explore",
    .title = "Explore",
    .actions = actions,
    .state_size = sizeof(Explore),
    .headline = headline,
    .arrange = arrange,
    .draw = draw,
    .update = update,
    .input = pan,
    .show = show,
    .aside = tell_why,
    .close = close_state,
};
