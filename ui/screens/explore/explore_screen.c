/* The Explore screen's actions: two contenders on the same realization. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/memory.h"
#include "read/pairs.h"
#include "ui/desks/plans.h"
#include "ui/desks/saves.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/explore/explore.h"
#include "ui/screens/screens.h"

enum {
    SLOWEST_PACE = -3,
    FASTEST_PACE = 4,
    WHEEL_ROWS = 3,
};

Explore *explore_state(const App *app)
{
    return app_state(app, &explore_screen);
}

static Place *place_of(const App *app)
{
    return &app->session->place;
}

static bool has_scene(const App *app)
{
    return explore_state(app)->scene != NULL;
}

static void next_sample(App *app)
{
    feed_go_to(app, place_of(app)->sample + 1);
}

static void previous_sample(App *app)
{
    feed_go_to(app, place_of(app)->sample - !place_of(app)->what_if);
}

static void go_to(App *app, int64_t sample)
{
    feed_go_to(app, (int)sample);
}

static void ask_sample(App *app)
{
    prompt_number(app, "Go to a sample", "Samples count from 0, as in \"slbr assign --sample\".",
                  place_of(app)->sample, 0, feed_sample_count(app) - 1, go_to);
}

static void go_to_worst(App *app)
{
    const Explore *state = explore_state(app);
    const double *makespans = state->makespans[place_of(app)->focus];
    int worst = 0;
    for (int i = 0; i < state->known && i < place_of(app)->samples_seen; i++)
        worst = makespans[i] > makespans[worst] ? i : worst;
    feed_go_to(app, worst);
}

static void fill_histograms(App *app)
{
    Place *place = place_of(app);
    int more = app->session->samples;
    place->samples_seen = int_min((place->samples_seen / more + 1) * more, feed_sample_count(app));
    session_touch(app->session);
}

/* A key may come before the scene does; the step then waits for it. */
static void step_on(App *app)
{
    const Explore *state = explore_state(app);
    Place *place = place_of(app);
    place->step = state->scene ? scene_next_step(state->scene, place->step)
                               : (place->step + 1) % STEP_FIRST_TURN;
    session_touch(app->session);
}

static void step_back(App *app)
{
    place_of(app)->step = scene_previous_step(explore_state(app)->scene, place_of(app)->step);
    session_touch(app->session);
}

static void toggle_play(App *app)
{
    explore_state(app)->playing ^= true;
    explore_state(app)->due = 0;
}

static void play_faster(App *app)
{
    explore_state(app)->pace = int_min(explore_state(app)->pace + 1, FASTEST_PACE);
    explore_state(app)->playing = true;
}

static void play_slower(App *app)
{
    explore_state(app)->pace = int_max(explore_state(app)->pace - 1, SLOWEST_PACE);
    explore_state(app)->playing = true;
}

/* Inside a sample it plays the steps, and stops at their end. */
static void play(App *app)
{
    Explore *state = explore_state(app);
    const Place *place = place_of(app);
    double now = clock_seconds();
    if (!state->playing || !feed_is_current(app) || dialog_top(app))
        return;
    if (now >= state->due) {
        bool inside = scene_step(state->scene, place->step) != STEP_DONE;
        (inside ? step_on : next_sample)(app);
        state->playing =
            inside ? place->step != STEP_DONE : place->sample + 1 < feed_sample_count(app);
        state->due = now + 1 / ldexp(4, state->pace);
        app->used = true;
    }
    app_wake_in(app, state->due - now);
}

static void update(App *app)
{
    play(app);
    feed_update(app);
}

static void choose_a(App *app)
{
    sides_ask(app, 0, false);
}

static void choose_b(App *app)
{
    sides_ask(app, 1, false);
}

/* Moves along the rows as they stand in the side in focus. */
static void select_machine(App *app, int change)
{
    Explore *state = explore_state(app);
    Place *place = place_of(app);
    const int *fullest = feed_shown(app, place->focus).placement->fullest;
    int count = app->session->instance->machines.count;
    int per_row = explore_per_row(app, state->rows_shown);
    bool ranked = count > state->rows_shown;
    int rank = ranked ? 0 : place->machine;
    while (ranked && place->machine >= 0 && fullest[rank] != place->machine)
        rank++;
    int row = place->machine < 0 ? state->first_row
                                 : int_clamp(rank / per_row + change, 0, (count - 1) / per_row);
    rank = int_min(row * per_row, count - 1);
    place->machine = ranked ? fullest[rank] : rank;
    place->job = -1;
    state->first_row = int_clamp(state->first_row, row - state->rows_shown + 1, row);
}

static void machine_below(App *app)
{
    select_machine(app, 1);
}

static void machine_above(App *app)
{
    select_machine(app, -1);
}

/* With a machine selected, it begins at that machine's first job. */
static void select_job(App *app, int change)
{
    Place *place = place_of(app);
    const Sample *sample = &explore_state(app)->scene->sample;
    const Placement *placement = feed_shown(app, place->focus).placement;
    int count = placement->piece_count;
    if (count == 0)
        return;
    int entry = place->job < 0 ? -1 : sample_entry_of(sample, place->job);
    int at = placement->machine_first[place->machine >= 0 ? place->machine : placement->fullest[0]];
    if (entry >= 0 && placement_pieces_of(placement, entry) > 0)
        at = placement->by_entry[placement->entry_first[entry]] + change + count;
    place->job = sample->jobs[placement->pieces[at % count].entry];
    place->machine = -1;
}

static void next_job(App *app)
{
    select_job(app, 1);
}

static void previous_job(App *app)
{
    select_job(app, -1);
}

static bool has_selection(const App *app)
{
    return place_of(app)->machine >= 0 || place_of(app)->job >= 0;
}

static void select_nothing(App *app)
{
    place_of(app)->machine = place_of(app)->job = -1;
}

static void zoom_in(App *app)
{
    Explore *state = explore_state(app);
    if (explore_per_row(app, state->rows_shown) > 1) {
        state->zoom++;
        state->first_row *= 2;
    }
}

static void zoom_out(App *app)
{
    Explore *state = explore_state(app);
    state->first_row /= state->zoom > 0 ? 2 : 1;
    state->zoom = int_max(state->zoom - 1, 0);
}

static void next_layout(App *app)
{
    explore_state(app)->layout = (explore_state(app)->layout + 1) % LAYOUTS;
}

/* "name=size, name=size"; a name may hold "=" itself. */
static bool read_what_if(const Instance *instance, const char *text, double *sizes, Error *error)
{
    for (const char *at = text; *(at += strspn(at, ", "));) {
        Name name;
        int job;
        snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(at, ","), at);
        at += strcspn(at, ",");
        char *sign = strrchr(name.text, '=');
        if (!sign)
            return FAIL(error, "write job=size, as in %.60s=2",
                        roster_name(&instance->jobs, 0).text);
        char *end = sign;
        while (end > name.text && end[-1] == ' ')
            end--;
        *end = '\0';
        if (!pairs_find(&instance->jobs, name.text, &job, error) ||
            !amount_read(sign + 1, &(Notation){.decimal = '.'}, &sizes[job], error))
            return false;
    }
    return true;
}

static bool set_what_if(App *app, const char *text, Error *error)
{
    const Instance *instance = app->session->instance;
    const Place *place = place_of(app);
    int jobs = instance->jobs.count;
    double *sizes = NEW(double, jobs, error);
    Sample sample = {0};
    if (sizes && place->has_sizes)
        sample_to_sizes(&place->sizes, sizes, jobs);
    bool ok =
        sizes && read_what_if(instance, text, sizes, error) && sample_init(&sample, jobs, error);
    if (ok)
        sample_from_sizes(&sample, sizes, jobs);
    ok = ok && session_set_sizes(app->session, &sample, true, error);
    sample_free(&sample);
    free(sizes);
    return ok;
}

static void ask_what_if(App *app)
{
    const Place *place = place_of(app);
    Name offer = roster_name(&app->session->instance->jobs, int_max(place->job, 0));
    size_t used = strlen(offer.text);
    snprintf(offer.text + used, sizeof offer.text - used, "=1");
    prompt_open(app, "What if?",
                "Type job=size, with commas between several. ← goes back to the sample.",
                offer.text, set_what_if);
}

static bool has_periods(const App *app)
{
    return instance_periods(app->session->instance) > 1;
}

static void toggle_replay(App *app)
{
    place_of(app)->replaying ^= true;
    place_of(app)->samples_seen = 1;
    feed_go_to(app, 0);
}

static bool scroll(App *app, const Input *input)
{
    Explore *state = explore_state(app);
    int key = input->key;
    int rows = key == INPUT_PAGE_UP || key == INPUT_PAGE_DOWN ? state->rows_shown : WHEEL_ROWS;
    if (key == INPUT_PAGE_UP || key == INPUT_WHEEL_UP)
        rows = -rows;
    else if (key != INPUT_PAGE_DOWN && key != INPUT_WHEEL_DOWN)
        return false;
    state->first_row = int_max(state->first_row + rows, 0);
    return true;
}

static bool show(App *app, const char *view)
{
    static const char *const steps[] = {"done",    "reserved", "sizes", "split",
                                        "rounded", "turns",    NULL};
    int step = view_named(steps, view);
    place_of(app)->step = int_max(step, STEP_DONE);
    return step >= 0;
}

static const Action actions[] = {
    {"previous-sample",
     {INPUT_LEFT, 'h'},
     "sample",
     "show the sample before",
     previous_sample,
     NULL},
    {"next-sample", {INPUT_RIGHT, 'l'}, "sample", "show the next sample", next_sample, NULL},
    {"step", {' '}, "step", "step inside the sample: sizes, split, round, improve", step_on, NULL},
    {"play", {'p'}, "play", "play or pause", toggle_play, NULL},
    {"choose-a", {'a'}, "choose", "choose the planner or policy of side A", choose_a, NULL},
    {"choose-b", {'b'}, "choose", "choose the planner or policy of side B", choose_b, NULL},
    {"more-k",
     {'+', '='},
     "k",
     "one more machine a job, for the side in focus",
     sides_more_k,
     NULL},
    {"less-k", {'-'}, "k", "one machine less a job, for the side in focus", sides_less_k, NULL},
    {"worst",
     {'w'},
     "worst",
     "go to the worst sample seen, for the side in focus",
     go_to_worst,
     has_scene},
    {"save", {'s'}, "save", "save the session", saves_save, NULL},
    {"focus", {'f'}, "focus", "show the other side's graph and explanation", sides_switch, NULL},
    {"go-to", {'g'}, "go to", "go to a sample by its number", ask_sample, NULL},
    {"redraw", {'r'}, "redraw", "draw the random reservation anew", sides_redraw, NULL},
    {"more-samples",
     {'m'},
     "more samples",
     "add many samples to the histograms at once",
     fill_histograms,
     NULL},
    {"step-back",
     {INPUT_BACKSPACE, ','},
     NULL,
     "step back inside the sample",
     step_back,
     has_scene},
    {"faster", {'>'}, NULL, "play faster", play_faster, NULL},
    {"slower", {'<'}, NULL, "play slower", play_slower, NULL},
    {"machine-below",
     {INPUT_DOWN, 'j'},
     NULL,
     "select the machine below",
     machine_below,
     has_scene},
    {"machine-above", {INPUT_UP, 'k'}, NULL, "select the machine above", machine_above, has_scene},
    {"next-job", {']'}, NULL, "select the next job", next_job, has_scene},
    {"previous-job", {'['}, NULL, "select the job before", previous_job, has_scene},
    {"select-nothing", {INPUT_ESCAPE}, NULL, "clear the selection", select_nothing, has_selection},
    {"what-if", {'i'}, NULL, "type other sizes: what if?", ask_what_if, has_scene},
    {"zoom-in", {'z'}, NULL, "zoom in on the loads of many machines", zoom_in, NULL},
    {"zoom-out", {'Z'}, NULL, "zoom out", zoom_out, NULL},
    {"layout",
     {'v'},
     NULL,
     "show everything, the graph alone, or the loads alone",
     next_layout,
     NULL},
    {"replay",
     {'t'},
     NULL,
     "step through a backtest's replayed periods, or stop",
     toggle_replay,
     has_periods},
    {"export-picture",
     {'x'},
     NULL,
     "export the graph or the loads as SVG",
     explore_export,
     has_scene},
    {0},
};

const Screen explore_screen = {
    .name = "explore",
    .title = "Explore",
    .actions = actions,
    .state_size = sizeof(Explore),
    .headline = explore_headline,
    .draw = explore_draw,
    .update = update,
    .input = scroll,
    .show = show,
    .close = feed_close,
};
