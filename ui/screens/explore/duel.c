/* Sets a policy against a reservation, finds the days that each wins, and lets the user play. */
#include <string.h>

#include "session/sides.h"
#include "ui/screens/explore/explore.h"

void player_stop(App *app)
{
    game_free(&explore_state(app)->player.game);
    explore_state(app)->player.playing = false;
    explore_state(app)->player.typed_count = 0;
    app->session->place.machine = -1;
    app->session->place.step = STEP_DONE;
}

static void aim_by(App *app, int change)
{
    int *machine = &app->session->place.machine;
    int count;
    const int *machines = game_allowed(&explore_state(app)->player.game, &count);
    int at = machines ? 0 : int_max(*machine, 0);
    for (int i = 0; machines && i < count; i++)
        at = machines[i] == *machine ? i : at;
    at = (at + change + count) % count;
    *machine = machines ? machines[at] : at;
}

void player_type(App *app, int change)
{
    Player *player = &explore_state(app)->player;
    if (player->typed_count < COUNT_OF(player->typed))
        player->typed[player->typed_count++] = change;
}

/* The sides keep pace with the user. */
static void follow(App *app)
{
    const Game *game = &explore_state(app)->player.game;
    Place *place = &app->session->place;
    place->step = game_next_entry(game) < 0 ? STEP_DONE
                  : game->placed == 0       ? STEP_RESERVED
                                            : STEP_FIRST_TURN + game->placed - 1;
    place->job = -1;
    if (place->step != STEP_DONE)
        aim_by(app, 0);
}

static void make_play(App *app, int change)
{
    Explore *state = explore_state(app);
    Error error;
    if (change != 0)
        aim_by(app, change);
    else if (game_next_entry(&state->player.game) < 0)
        feed_go_to(&state->feed, state->player.game.scene->index + 1);
    else if (!game_place(&state->player.game, int_max(app->session->place.machine, 0), &error))
        app_fail(app, &error);
}

static void play_typed(App *app)
{
    Explore *state = explore_state(app);
    while (state->player.game.scene->index == app->session->place.sample) {
        follow(app);
        if (state->player.typed_count == 0)
            return;
        make_play(app, state->player.typed[0]);
        memmove(state->player.typed, state->player.typed + 1,
                --state->player.typed_count * sizeof *state->player.typed);
    }
}

static void player_update(App *app)
{
    Explore *state = explore_state(app);
    Scene *scene = state->feed.moment.scene;
    Error error;
    /* The scene before may be of sides that have no policy. */
    if (!state->player.playing || !scene || scene->index != app->session->place.sample)
        return;
    if (state->player.setup != state->feed.setup)
        game_free(&state->player.game);
    state->player.setup = state->feed.setup;
    if (scene != state->player.game.scene) {
        int side = duel_side(scene, app->session->place.focus);
        if (!(side >= 0 ? game_begin(&state->player.game, scene, side, &error)
                        : FAIL(&error, "a game needs a policy that places each job in turn"))) {
            player_stop(app);
            app_fail(app, &error);
            return;
        }
    }
    play_typed(app);
}

/* The side that has a policy, by preference the one in focus; or -1. */
static int policy_side(const Place *place)
{
    for (int i = 0; i < 2; i++)
        if (side_contender(&place->sides[place->focus ^ i]).policy)
            return place->focus ^ i;
    return -1;
}

/* A policy that the user chose stays, and so does a side B that is more than a random draw. */
static void set_sides(App *app)
{
    Session *session = app->session;
    const Side *planned = &session->place.sides[1];
    if (policy_side(&session->place) >= 0)
        return;
    /* Tuning lookahead takes about as long. */
    bool small = adaptive_takes_under(session->instance, 1);
    side_choose(session, 0, small ? "exact-policy" : "lookahead", session->k);
    if (strcmp(planned->name, "uniform") == 0)
        side_choose(session, 1, "optimize", planned->k);
}

/* The key that opened a view leads `back` from it. */
static void open_view(App *app, View view, View back)
{
    bool shown = explore_view(app) == view && policy_side(&app->session->place) >= 0 &&
                 !explore_state(app)->player.playing;
    if (explore_state(app)->player.playing)
        player_stop(app);
    set_sides(app);
    explore_state(app)->panels.moves = explore_state(app)->panels.tree = (Listing){0};
    explore_set_view(app, shown ? back : view);
}

void duel_open(App *app)
{
    open_view(app, VIEW_DUEL, VIEW_BINS);
}

void duel_open_tree(App *app)
{
    open_view(app, VIEW_TREE, VIEW_DUEL);
}

/* The day in view has shown its sizes, so the game takes the next. */
void duel_open_game(App *app)
{
    Explore *state = explore_state(app);
    set_sides(app);
    explore_set_view(app, VIEW_DUEL);
    state->player.playing = true;
    state->motion.playing = false;
    feed_go_to(&state->feed, app->session->place.sample + 1);
}

static double lead_of(const Feed *feed, int side, int day)
{
    return feed->makespans[!side][day] - feed->makespans[side][day];
}

static int best_day(const Feed *feed, int side)
{
    int best = 0;
    for (int day = 1; day < feed->known; day++)
        best = lead_of(feed, side, day) > lead_of(feed, side, best) ? day : best;
    return best;
}

void duel_find_win(App *app)
{
    Explore *state = explore_state(app);
    Place *place = &app->session->place;
    int days = int_min(app->session->samples, feed_sample_count(app->session));
    place->samples_seen = int_max(place->samples_seen, days);
    state->wanted_win = state->last_win = state->last_win == 1 ? 2 : 1;
}

static void go_to_win(App *app, int side)
{
    Feed *feed = &explore_state(app)->feed;
    int day = best_day(feed, side);
    NumberText days = text_counted(feed->known, app->session->place.replaying ? "period" : "day");
    if (lead_of(feed, side, day) <= 1e-9 * feed->highest) {
        app_say(app, "%c wins on none of %s. W looks for %c's best.", 'A' + side, days.text,
                'A' + !side);
        return;
    }
    feed_go_to(feed, day);
    app_say(app, "Of %s, %c wins most on this one. W goes to %c's best.", days.text, 'A' + side,
            'A' + !side);
}

void duel_update(App *app)
{
    Explore *state = explore_state(app);
    if (state->wanted_win && state->feed.known > 0 &&
        state->feed.known >= app->session->place.samples_seen) {
        go_to_win(app, state->wanted_win - 1);
        state->wanted_win = 0;
    }
    player_update(app);
}

void duel_review_moves(App *app)
{
    Explore *state = explore_state(app);
    const Moment *moment = &state->feed.moment;
    if (explore_view(app) == VIEW_TREE) {
        reviewer_update(&state->reviewer, &app->workers,
                        moment->scene ? moment->scene : state->reviewer.scene, 0, ASK_FOR_TREE);
        return;
    }
    bool shown =
        moment->scene && explore_view(app) == VIEW_DUEL && !explore_state(app)->player.playing;
    int side = shown ? duel_side(moment->scene, app->session->place.focus) : -1;
    if (side < 0 || moment->scene->sample.count == 0) {
        reviewer_update(&state->reviewer, &app->workers, NULL, 0, 0);
        return;
    }
    int turn = moment->step >= STEP_FIRST_TURN ? scene_arrived(moment->scene, moment->step) - 1
               : moment->step == STEP_RESERVED ? 0
                                               : TURN_OF_HINDSIGHT;
    if (turn != state->reviewer.asked || moment->scene != state->reviewer.scene)
        state->panels.moves.window = (Window){0};
    reviewer_update(&state->reviewer, &app->workers, moment->scene, side, turn);
}

void duel_go_to_hindsight(App *app)
{
    const Reviewer *reviewer = &explore_state(app)->reviewer;
    if (!reviewer->has_hindsight || reviewer->hindsight.turn < 0)
        app_say(app, "No move is marked ★ on this day.");
    else
        app->session->place.step =
            STEP_FIRST_TURN + reviewer->hindsight.turn / reviewer->scene->jobs_a_turn;
}
