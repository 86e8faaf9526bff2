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
    const Scene *scene = explore_state(app)->feed.stage.scene;
    return scene && scene_step(scene, app->session->place.step) != STEP_DONE;
}

static double move_seconds(const Explore *state)
{
    int turns = int_max(state->feed.stage.scene->turns, 1);
    return ldexp(fmin(MOVE_SECONDS, ALL_TURNS_SECONDS / turns), -state->motion.pace);
}

double motion_rate(const App *app)
{
    const Explore *state = explore_state(app);
    if (!is_inside(app))
        return ldexp(DAYS_A_SECOND, state->motion.pace);
    return state->feed.stage.scene->jobs_a_turn / ((1 + REST) * move_seconds(state));
}

/* A key may come before the scene does; the step then waits for it. */
void motion_next_step(App *app)
{
    const Scene *scene = explore_state(app)->feed.stage.scene;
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
        state->motion.playing = place->step != STEP_DONE &&
                                place->step != STEP_FIRST_TURN + state->feed.stage.scene->turns - 1;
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
    if (!motion->playing || motion->began > 0 || motion->stage != state->feed.stages ||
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

static bool has_flow(const Stage *stage)
{
    return stage->views[0].before.piece_count > 0 || stage->views[1].before.piece_count > 0;
}

/* Jobs fly only on the way forward, and only one at a time. */
static void note_stage(App *app)
{
    Explore *state = explore_state(app);
    Motion *motion = &state->motion;
    const Stage *stage = &state->feed.stage;
    bool moves = stage->step >= STEP_FIRST_TURN || has_flow(stage);
    bool follows = stage->scene->index == motion->sample && moves &&
                   stage->step == scene_next_step(stage->scene, motion->step);
    bool flies = follows && stage->scene->jobs_a_turn == 1 && move_seconds(state) > FRAME_SECONDS;
    motion->began = flies ? clock_seconds() : 0;
    motion->inputs = app->inputs;
    motion->stage = state->feed.stages;
    motion->sample = stage->scene->index;
    motion->step = stage->step;
}

void motion_update(App *app)
{
    Explore *state = explore_state(app);
    Motion *motion = &state->motion;
    const Stage *stage = &state->feed.stage;
    if (stage->scene && motion->stage != state->feed.stages) {
        note_stage(app);
        if (motion->playing)
            app_wake_in(app, 0);
    }
    if (motion->began == 0)
        return;
    double now = clock_seconds();
    motion->moves = stage->scene ? (now - motion->began) / move_seconds(state) : INFINITY;
    int moves = int_max(stage->views[0].chain.count, stage->views[1].chain.count);
    if (motion->inputs != app->inputs || motion->moves >= int_max(moves, has_flow(stage))) {
        motion->began = 0;
        motion->due = stage->scene ? now + REST * move_seconds(state) : 0;
    }
    if (motion->began > 0 || motion->playing)
        app_wake_in(app, FRAME_SECONDS);
}

Shown shown_side(const App *app, int side)
{
    const Explore *state = explore_state(app);
    const Stage *stage = &state->feed.stage;
    const Place *place = &app->session->place;
    const Chain *chain = &stage->views[side].chain;
    Shown shown = {.scene = stage->scene,
                   .view = &stage->views[side],
                   .side = side,
                   .step = stage->step,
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
        shown.job = stage->scene->sample.jobs[chain->moves[chain->count - 1].entry];
    shown.entry = shown.job < 0 ? -1 : sample_entry_of(&stage->scene->sample, shown.job);
    return shown;
}

const Move *shown_pending(const Shown *shown, int entry)
{
    const Chain *chain = &shown->view->chain;
    for (int i = shown->moved; i < chain->count; i++)
        if (chain->moves[i].entry == entry)
            return &chain->moves[i];
    return NULL;
}

double shown_part(const Shown *shown, int entry, int machine)
{
    const Move *move = shown_pending(shown, entry);
    if (!move)
        return placement_part(&shown->view->placement, entry, machine);
    return move != &shown->view->chain.moves[shown->moved] && move->from == machine;
}

const Placement *shown_pieces(const Shown *shown)
{
    return shown->flowed < 1 ? &shown->view->before : &shown->view->placement;
}

double shown_flowing_part(const Shown *shown, const Piece *piece)
{
    if (shown->flowed >= 1)
        return piece->part;
    double end = placement_part(&shown->view->placement, piece->entry, piece->machine);
    return piece->part + shown->flowed * (end - piece->part);
}

int shown_lit(const Shown *shown, const int **machines)
{
    const Reservation *reservation = shown->view->reservation;
    *machines = &shown->machine;
    if (shown->job < 0 || reservation->all)
        return shown->machine >= 0;
    *machines = reservation_of(reservation, shown->job);
    return reservation->counts[shown->job];
}

bool shown_is_lit(const Shown *shown, int machine)
{
    const int *machines;
    for (int i = shown_lit(shown, &machines) - 1; i >= 0; i--)
        if (machines[i] == machine)
            return true;
    return false;
}
