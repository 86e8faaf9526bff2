/* Sets a policy against a reservation, finds the days that each wins, and says why. */
#include <string.h>

#include "session/sides.h"
#include "ui/screens/explore/explore.h"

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
                 !player_is_playing(app);
    if (player_is_playing(app))
        player_stop(app);
    set_sides(app);
    explore_state(app)->moves = (Window){0};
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
    state->wants_game = true;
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

static void tell_outcome(App *app, Pen *pen, int policy)
{
    const SceneSide *sides = explore_state(app)->feed.stage.scene->sides;
    double makespans[] = {sides[0].solution.makespan, sides[1].solution.makespan};
    int winner = makespans[1] < makespans[0];
    if (makespans[winner] >= makespans[!winner] * (1 - 1e-9)) {
        pen_try(pen, STYLE_BOLD, "A draw on this day. ");
        return;
    }
    pen_try(pen, STYLE_BOLD, "%c wins this day", 'A' + winner);
    if (sides[!policy].adapts)
        pen_try(pen, STYLE_BOLD, ". ");
    else if (winner != policy && instance_is_divisible(app->session->instance))
        pen_try(
            pen, INK_PLAIN,
            ": it saw every size and cut jobs into parts, while a policy places each job whole. ");
    else if (winner != policy)
        pen_try(pen, INK_PLAIN, ": it saw every size before it placed a job. ");
    else
        pen_try(pen, INK_PLAIN, ": %c had to keep to its reserved machines. ", 'A' + !policy);
}

static void tell_hindsight(App *app, Pen *pen, const Reviewer *reviewer)
{
    const Hindsight *hindsight = &reviewer->hindsight;
    const Instance *instance = reviewer->scene->match.source.instance;
    char letter = (char)('A' + reviewer->side);
    if (hindsight->turn < 0)
        pen_try(pen, INK_PLAIN, "No single change %s would have helped %c. ",
                hindsight->partial ? "that was tried" : "of a move", letter);
    else if (!pen_try(pen, INK_PLAIN, "With hindsight, %c would put %s on %s, and end at %s. ",
                      letter, brief_name(&instance->jobs, hindsight->choice.job).text,
                      brief_name(&instance->machines, hindsight->choice.machine).text,
                      load_text(app, hindsight->choice.today).text))
        pen_try(pen, INK_PLAIN, "Hindsight would change move %d. ", hindsight->turn + 1);
}

bool duel_tell(App *app, Pen *pen)
{
    const Explore *state = explore_state(app);
    const Reviewer *reviewer = &state->reviewer;
    if (!reviewer->scene || state->feed.stage.step != STEP_DONE)
        return false;
    tell_outcome(app, pen, reviewer->side);
    if (reviewer->has_hindsight)
        tell_hindsight(app, pen, reviewer);
    pen_try(pen, INK_FAINT, "Space steps through the moves.");
    return true;
}
