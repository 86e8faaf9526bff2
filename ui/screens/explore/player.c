/* The user plays the policy, job by job, against both sides. */
#include <math.h>
#include <string.h>

#include "report/plan_report.h"
#include "ui/screens/explore/explore.h"

enum {
    MOST_NAMED = 3,
};

bool player_is_playing(const App *app)
{
    return explore_state(app)->wants_game;
}

bool player_has_turn(const App *app)
{
    const Explore *state = explore_state(app);
    return state->wants_game && state->game.scene && state->game.scene == state->feed.stage.scene;
}

void player_stop(App *app)
{
    game_free(&explore_state(app)->game);
    explore_state(app)->wants_game = false;
    explore_state(app)->typed_count = 0;
    app->session->place.machine = -1;
    app->session->place.step = STEP_DONE;
}

/* The job's reservation, or NULL where it may go anywhere. */
static const int *allowed(const Game *game, int *count)
{
    const Reservation *reservation = &game->scene->sides[game->side].reservation;
    int entry = game_next_entry(game);
    *count = game->scene->match.source.instance->machines.count;
    if (reservation->all || entry < 0)
        return NULL;
    *count = reservation->counts[game->scene->sample.jobs[entry]];
    return reservation_of(reservation, game->scene->sample.jobs[entry]);
}

static void aim_by(App *app, int change)
{
    int *machine = &app->session->place.machine;
    int count;
    const int *machines = allowed(&explore_state(app)->game, &count);
    int at = machines ? 0 : int_max(*machine, 0);
    for (int i = 0; machines && i < count; i++)
        at = machines[i] == *machine ? i : at;
    at = (at + change + count) % count;
    *machine = machines ? machines[at] : at;
}

static void type(App *app, Play play)
{
    Explore *state = explore_state(app);
    if (state->typed_count < MOST_TYPED)
        state->typed[state->typed_count++] = play;
}

void player_aim_left(App *app)
{
    type(app, PLAY_LEFT);
}

void player_aim_right(App *app)
{
    type(app, PLAY_RIGHT);
}

void player_place(App *app)
{
    type(app, PLAY_PLACE);
}

/* The sides keep pace with the user. */
static void follow(App *app)
{
    const Game *game = &explore_state(app)->game;
    Place *place = &app->session->place;
    place->step = game_next_entry(game) < 0 ? STEP_DONE
                  : game->placed == 0       ? STEP_RESERVED
                                            : STEP_FIRST_TURN + game->placed - 1;
    place->job = -1;
    if (place->step != STEP_DONE)
        aim_by(app, 0);
}

static void make_play(App *app, Play play)
{
    Explore *state = explore_state(app);
    Error error;
    if (play != PLAY_PLACE)
        aim_by(app, play == PLAY_LEFT ? -1 : 1);
    else if (game_next_entry(&state->game) < 0)
        feed_go_to(&state->feed, state->game.scene->index + 1);
    else if (!game_place(&state->game, int_max(app->session->place.machine, 0), &error))
        app_fail(app, &error);
}

static void play_typed(App *app)
{
    Explore *state = explore_state(app);
    while (state->game.scene->index == app->session->place.sample) {
        follow(app);
        if (state->typed_count == 0)
            return;
        make_play(app, state->typed[0]);
        memmove(state->typed, state->typed + 1, --state->typed_count * sizeof *state->typed);
    }
}

void player_update(App *app)
{
    Explore *state = explore_state(app);
    Scene *scene = state->feed.stage.scene;
    Error error;
    /* The scene before may be of sides that have no policy. */
    if (!state->wants_game || !scene || scene->index != app->session->place.sample)
        return;
    if (state->game_setup != state->feed.setup)
        game_free(&state->game);
    state->game_setup = state->feed.setup;
    if (scene != state->game.scene) {
        int side = duel_side(scene, app->session->place.focus);
        if (!(side >= 0 ? game_begin(&state->game, scene, side, &error)
                        : FAIL(&error, "a game needs a policy that places each job in turn"))) {
            player_stop(app);
            app_fail(app, &error);
            return;
        }
    }
    play_typed(app);
}

/* Until the end it holds only what has been seen, and so gives no size away. */
static double game_scale(const App *app)
{
    const Explore *state = explore_state(app);
    const Instance *instance = state->game.scene->match.source.instance;
    double scale =
        fmax(2 * instance->total_mean / instance->total_speed, state->game.placement.makespan);
    for (int side = 0; side < 2; side++)
        scale = fmax(scale, state->feed.stage.views[side].placement.makespan);
    return fmax(scale, 1e-300);
}

static void draw_own(App *app, Rect box, double scale)
{
    const Game *game = &explore_state(app)->game;
    SideView view = game_view(game);
    bool over = game_next_entry(game) < 0;
    Shown shown = {.scene = game->scene,
                   .view = &view,
                   .side = GAME_USER,
                   .step = over ? STEP_DONE : STEP_FIRST_TURN,
                   .flowed = 1,
                   .machine = over ? -1 : app->session->place.machine,
                   .job = -1,
                   .entry = over || !game->placed ? -1 : game->pieces[game->placed - 1].entry};
    Rect inside = draw_box(&app->canvas, box, "You");
    loads_draw_bins(app, rect_inset(inside, -1, 0), &shown, scale);
    Pen pen = box_bottom(&app->canvas, box);
    pen_try(&pen, STYLE_BOLD, " fullest: %s ", load_text(app, view.placement.makespan).text);
}

static void draw_rival(App *app, Rect box, int side, double scale)
{
    Shown shown = shown_side(app, side);
    shown.machine = shown.job = -1;
    loads_draw_bins(app, draw_side_box(app, box, side, ""), &shown, scale);
    Pen pen = box_bottom(&app->canvas, box);
    pen_try(&pen, STYLE_BOLD, " fullest: %s ", load_text(app, shown.view->placement.makespan).text);
}

void player_draw(App *app, Rect area)
{
    Pen legend = legend_below(app, area);
    double scale = game_scale(app);
    Rect third = {.width = area.width / 3 - 2, .height = area.height};
    bool beside = bins_pitch(third, app->session->instance->machines.count) > 0;
    Rect own = beside ? rect_cut_left(&area, area.width / 3) : rect_cut_top(&area, area.height / 2);
    area.height = own.height;
    area.width = beside ? 2 * own.width : area.width;
    draw_own(app, own, scale);
    draw_rival(app, rect_cut_left(&area, area.width / 2), 0, scale);
    draw_rival(app, area, 1, scale);
    if (game_next_entry(&explore_state(app)->game) >= 0) {
        legend_add(&legend, LIT_STYLE, "▼", "where you aim");
        legend_add(&legend, LIT_STYLE, "▒", "your last job");
    }
    legend_add(&legend, INK_PLAIN, "", "a load is sizes over speed; the lowest fullest wins");
}

static void tell_end(App *app, Pen *pen, const Game *game)
{
    const SceneSide *sides = game->scene->sides;
    double own = game->placement.makespan;
    double best = fmin(sides[0].solution.makespan, sides[1].solution.makespan);
    pen_write(pen, STYLE_BOLD,
              own < best * (1 - 1e-9)   ? "You beat both. "
              : own < best * (1 + 1e-9) ? "Nobody beat you. "
                                        : "You were beaten. ");
    if (game->days > 0)
        pen_try(pen, INK_PLAIN, "In all, over %s: you %s, A %s, B %s. ",
                text_counted(game->days, "day").text, load_text(app, game->totals[GAME_USER]).text,
                load_text(app, game->totals[0]).text, load_text(app, game->totals[1]).text);
    pen_try(pen, INK_FAINT, "Enter plays the next day.");
}

void player_tell(App *app, Pen *pen)
{
    const Game *game = &explore_state(app)->game;
    const Sample *sample = &game->scene->sample;
    const Instance *instance = game->scene->match.source.instance;
    int entry = game_next_entry(game);
    int machine = int_max(app->session->place.machine, 0);
    int count;
    const int *machines = allowed(game, &count);
    if (entry < 0) {
        tell_end(app, pen, game);
        return;
    }
    if (game->placed > 0)
        pen_try(pen, INK_PLAIN, "Its size was %s. ",
                size_text(instance, sample->sizes[game->pieces[game->placed - 1].entry]).text);
    pen_try(pen, STYLE_BOLD, "Next, job %s: size %s. ",
            brief_name(&instance->jobs, sample->jobs[entry]).text,
            job_prospects(instance, sample->jobs[entry]).text);
    pen_try(pen, INK_PLAIN, "Put it on %s, of speed %s? ",
            brief_name(&instance->machines, machine).text,
            text_brief(instance->speeds[machine]).text);
    if (machines)
        pen_try(pen, INK_PLAIN, "It may use %s. ",
                machine_names(instance, machines, count, MOST_NAMED).text);
    Backlog left = duel_backlog(game->scene, game->side, game->placed);
    if (left.jobs > 0)
        pen_try(pen, INK_FAINT, "Then come %s, %s in all on average. ",
                text_counted(left.jobs, "job").text, size_text(instance, left.mean).text);
    if (instance_law(instance, sample->jobs[entry])->zero > 0)
        pen_try(pen, INK_FAINT, "Jobs of size 0 are skipped.");
}
