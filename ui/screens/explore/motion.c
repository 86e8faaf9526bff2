/* Plays days and steps, and times the flight of the jobs in a turn. */
#include <math.h>

#include "base/clock.h"
#include "ui/screens/explore/explore.h"

#define FRAME_SECONDS (1.0 / 30)
#define DAYS_A_SECOND 4.0
#define MOVE_SECONDS 1.0
#define ALL_TURNS_SECONDS 25.0 /* where jobs are many, each takes less */
#define REST 0.4               /* between turns, in moves */

static bool is_inside(const App *app)
{
    const Scene *scene = explore_state(app)->feed.moment.scene;
    return scene && scene_step(scene, app->session->place.step) != STEP_DONE;
}

static double move_seconds(const Explore *state)
{
    int turns = int_max(state->feed.moment.scene->turns, 1);
    return ldexp(fmin(MOVE_SECONDS, ALL_TURNS_SECONDS / turns), -state->motion.pace);
}

double motion_rate(const App *app)
{
    const Explore *state = explore_state(app);
    if (!is_inside(app))
        return ldexp(DAYS_A_SECOND, state->motion.pace);
    return state->feed.moment.scene->jobs_a_turn / ((1 + REST) * move_seconds(state));
}

/* A key may come before the scene does; the step then waits for it. */
void motion_next_step(App *app)
{
    const Scene *scene = explore_state(app)->feed.moment.scene;
    Place *place = &app->session->place;
    if (scene)
        place->step = scene_next_step(scene, place->step);
    else
        place->step = place->step == STEP_RESERVED ? STEP_FIRST_TURN : place->step + 1;
    /* A duel is about the policy's moves. */
    if (explore_view(app) == VIEW_DUEL && place->step == STEP_SIZES)
        place->step = STEP_DONE;
    session_touch(app->session);
}

/* Inside a day it stops after the last job, and after the last step. */
static void advance(App *app)
{
    Explore *state = explore_state(app);
    const Place *place = &app->session->place;
    if (is_inside(app)) {
        motion_next_step(app);
        state->motion.playing =
            place->step != STEP_DONE &&
            place->step != STEP_FIRST_TURN + state->feed.moment.scene->turns - 1;
    } else {
        feed_go_to(&state->feed, place->sample + 1);
        state->motion.playing = place->sample + 1 < feed_sample_count(app->session);
    }
    app->used = true;
}

void motion_play(App *app)
{
    Explore *state = explore_state(app);
    Motion *motion = &state->motion;
    double now = clock_seconds();
    if (!motion->playing || motion->began > 0 || motion->moment != state->feed.moments ||
        !state->feed.session || !feed_is_current(&state->feed) || dialog_top(app))
        return;
    if (now >= motion->due) {
        bool inside = is_inside(app);
        advance(app);
        motion->due =
            now + (inside ? ldexp(2 * MOVE_SECONDS, -motion->pace) : 1 / motion_rate(app));
        if (app->session->place.step >= STEP_FIRST_TURN)
            motion->due = now + (1 + REST) * move_seconds(state);
    }
    app_wake_in(app, motion->due - now);
}

static bool has_flow(const Moment *moment)
{
    return moment->views[0].before.piece_count > 0 || moment->views[1].before.piece_count > 0;
}

/* Jobs fly only on the way forward, and only one at a time. */
static void note_moment(App *app)
{
    Explore *state = explore_state(app);
    Motion *motion = &state->motion;
    const Moment *moment = &state->feed.moment;
    bool moves = moment->step >= STEP_FIRST_TURN || has_flow(moment);
    bool follows = moment->scene->index == motion->sample && moves &&
                   moment->step == scene_next_step(moment->scene, motion->step);
    bool flies = follows && moment->scene->jobs_a_turn == 1 && move_seconds(state) > FRAME_SECONDS;
    motion->began = flies ? clock_seconds() : 0;
    motion->inputs = app->inputs;
    motion->moment = state->feed.moments;
    motion->sample = moment->scene->index;
    motion->step = moment->step;
}

void motion_update(App *app)
{
    Explore *state = explore_state(app);
    Motion *motion = &state->motion;
    const Moment *moment = &state->feed.moment;
    if (moment->scene && motion->moment != state->feed.moments) {
        note_moment(app);
        if (motion->playing)
            app_wake_in(app, 0);
    }
    if (motion->began == 0)
        return;
    double now = clock_seconds();
    motion->moves = moment->scene ? (now - motion->began) / move_seconds(state) : INFINITY;
    int moves = int_max(moment->views[0].chain.count, moment->views[1].chain.count);
    if (motion->inputs != app->inputs || motion->moves >= int_max(moves, has_flow(moment))) {
        motion->began = 0;
        motion->due = moment->scene ? now + REST * move_seconds(state) : 0;
    }
    if (motion->began > 0 || motion->playing)
        app_wake_in(app, FRAME_SECONDS);
}

Shown shown_side(const App *app, int side)
{
    const Explore *state = explore_state(app);
    const Moment *moment = &state->feed.moment;
    const Place *place = &app->session->place;
    const Chain *chain = &moment->views[side].chain;
    Shown shown = {.scene = moment->scene,
                   .view = &moment->views[side],
                   .side = side,
                   .step = moment->step,
                   .moved = chain->count,
                   .flowed = 1,
                   .machine = place->machine,
                   .job = place->job};
    if (state->motion.began > 0 && shown.view->in_parts) {
        shown.flowed = shown.view->before.piece_count > 0 ? fmin(state->motion.moves, 1) : 1;
    } else if (state->motion.began > 0 && state->motion.moves < chain->count) {
        shown.moved = (int)state->motion.moves;
        shown.progress = state->motion.moves - shown.moved;
    }
    if (place->job < 0 && place->machine < 0 && chain->count > 0)
        shown.job = moment->scene->sample.jobs[chain->moves[chain->count - 1].entry];
    shown.entry = shown.job < 0 ? -1 : sample_entry_of(&moment->scene->sample, shown.job);
    return shown;
}
