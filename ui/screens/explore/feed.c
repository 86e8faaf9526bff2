/* Keeps the Explore screen supplied: the plans, then the scene, then the histograms' samples. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "study/backtest.h"
#include "ui/desks/plans.h"
#include "ui/screens/explore/explore.h"

enum {
    FIRST_BATCH = 16,
    LARGEST_BATCH = 4096,
};

/* The context of each of the three kinds of work. */
typedef struct {
    Match match;
    int first; /* sample */

    bool has_sizes;
    Sample sizes;
    uint64_t sizes_key;
    Scene *scene;

    int count;
    int wanted; /* samples, in all */
    double makespans[2][LARGEST_BATCH];

    Side sides[2];
    int trained;
    bool correlated;
} Errand;

static void free_scene(Scene *scene)
{
    if (scene)
        scene_free(scene);
    free(scene);
}

static void release_errand(void *context)
{
    Errand *errand = context;
    free_scene(errand->scene);
    sample_free(&errand->sizes);
    match_free(&errand->match);
    free(errand);
}

static bool has_failed(App *app, const Error *error)
{
    Explore *state = explore_state(app);
    if (error) {
        state->stalled = true;
        state->playing = false;
        state->error = *error;
        app_fail(app, error);
    }
    return error != NULL;
}

static void forget_steps(Explore *state)
{
    placement_free(&state->steps[0]);
    placement_free(&state->steps[1]);
    state->step = STEP_DONE;
}

static void record(App *app, int first, const double *a, const double *b, int count)
{
    Explore *state = explore_state(app);
    Error error;
    int end = first + count;
    if (first > state->known || end <= state->known)
        return;
    if (!GROW(state->makespans[0], state->capacities[0], end, &error) ||
        !GROW(state->makespans[1], state->capacities[1], end, &error)) {
        has_failed(app, &error);
        return;
    }
    memcpy(state->makespans[0] + first, a, count * sizeof *a);
    memcpy(state->makespans[1] + first, b, count * sizeof *b);
    state->known = end;
}

/* 0 for sizes that were drawn. */
static uint64_t sizes_key(const Place *place)
{
    const Sample *sizes = &place->sizes;
    if (!place->what_if)
        return 0;
    return hash_bytes(hash_bytes(HASH_START, sizes->jobs, sizes->count * sizeof(int)), sizes->sizes,
                      sizes->count * sizeof(double));
}

bool feed_is_current(const App *app)
{
    const Explore *state = explore_state(app);
    const Place *place = &app->session->place;
    return state->scene && state->scene->index == place->sample &&
           state->scene_sizes == sizes_key(place);
}

static bool run_scene(void *context, Work *work, Error *error)
{
    Errand *errand = context;
    errand->scene = NEW(Scene, 1, error);
    return errand->scene &&
           scene_play(errand->scene, &errand->match, errand->first,
                      errand->has_sizes ? &errand->sizes : NULL, &work->task, error);
}

static void finish_scene(void *owner, void *context, const Error *error)
{
    App *app = owner;
    Errand *errand = context;
    Explore *state = explore_state(app);
    Session *session = app->session;
    if (has_failed(app, error))
        return;
    forget_steps(state);
    free_scene(state->scene);
    Scene *scene = state->scene = errand->scene;
    errand->scene = NULL;
    state->scene_sizes = errand->sizes_key;
    state->scenes_shown++;
    if (!errand->sizes_key)
        record(app, scene->index, &scene->sides[0].solution.makespan,
               &scene->sides[1].solution.makespan, 1);
    /* The sizes follow from the place, so keeping them is no change to save. */
    if (feed_is_current(app) && !session->place.has_sizes &&
        scene->match.source.seed == session->seed &&
        (scene->match.source.replay || session_is_current(session, scene->match.source.instance))) {
        int64_t changes = session->changes;
        session_set_sizes(session, &scene->sample, false, &state->error);
        session->changes = changes;
    }
}

static bool run_batch(void *context, Work *work, Error *error)
{
    Errand *errand = context;
    const Match *match = &errand->match;
    Task task = {.threads = work->task.threads, .parent = &work->task};
    task_begin(&work->task, NULL, errand->wanted);
    task_advance(&work->task, errand->first);
    for (int side = 0; side < 2; side++)
        if (!entry_costs(&match->entries[side], &match->source, errand->first, errand->count,
                         errand->makespans[side], NULL, &task, error))
            return false;
    return true;
}

static void finish_batch(void *owner, void *context, const Error *error)
{
    App *app = owner;
    const Errand *errand = context;
    if (!error) {
        record(app, errand->first, errand->makespans[0], errand->makespans[1], errand->count);
        return;
    }
    app->session->place.samples_seen = explore_state(app)->known;
    app_fail(app, error);
}

/* The plans are made for the earlier periods alone, just as the backtest makes them. */
static bool run_replay(void *context, Work *work, Error *error)
{
    Errand *errand = context;
    Match *match = &errand->match;
    Split split;
    bool ok =
        backtest_split(&split, match->source.instance, errand->trained, errand->correlated, error);
    for (int side = 0; ok && side < 2; side++) {
        Entry *entry = &match->entries[side];
        PlanOptions options = {
            errand->sides[side].k, entry->seed, errand->sides[side].draw, 0, {0}};
        instance_release(entry->instance);
        entry->instance = instance_retain(split.known);
        if (entry->contender.planner) {
            entry->plan =
                plan_make(entry->contender.planner, split.known, &options, &work->task, error);
            ok = entry->plan != NULL;
        }
    }
    instance_release(match->source.instance);
    match->source.instance = instance_retain(split.replayed);
    split_free(&split);
    return ok;
}

static void finish_replay(void *owner, void *context, const Error *error)
{
    Explore *state = explore_state(owner);
    if (has_failed(owner, error))
        return;
    state->match = match_copy(&((Errand *)context)->match);
    state->has_match = true;
}

#define ERRAND(text, name)                                                                         \
    {                                                                                              \
        .label = (text), .run = run_##name, .finish = finish_##name, .release = release_errand     \
    }

static const WorkKind scene_work = ERRAND("Solving", scene);
static const WorkKind batch_work = ERRAND("Filling the histograms", batch);
static const WorkKind replay_work = ERRAND("Planning on the earlier periods", replay);

void feed_close(void *memory)
{
    Explore *state = memory;
    forget_steps(state);
    free_scene(state->scene);
    match_free(&state->match);
    free(state->makespans[0]);
    free(state->makespans[1]);
    state->scene = NULL;
    state->makespans[0] = state->makespans[1] = NULL;
    state->capacities[0] = state->capacities[1] = 0;
    state->known = 0;
    state->has_match = state->stalled = false;
}

static Errand *new_errand(App *app, const Match *match, int first)
{
    Errand *errand = app_allocate(app, sizeof *errand);
    if (errand) {
        errand->match = match_copy(match);
        errand->first = first;
    }
    explore_state(app)->stalled = !errand;
    return errand;
}

static void start(App *app, const WorkKind *kind, Errand *errand)
{
    explore_state(app)->stalled = !app_start(app, kind, errand);
}

static const Comparison *backtest_of(const Session *session)
{
    const Result *result = session_result(session, RESULT_BACKTEST);
    return result ? result->value : NULL;
}

static int trained_periods(const Session *session)
{
    int trained = backtest_of(session) ? backtest_of(session)->trained_periods : 0;
    return trained > 0 && trained < instance_periods(session->instance)
               ? trained
               : backtest_periods(session->instance, USUAL_TRAINING_SHARE);
}

int feed_sample_count(const App *app)
{
    const Session *session = app->session;
    return session->place.replaying ? instance_periods(session->instance) - trained_periods(session)
                                    : LIMIT_SAMPLES;
}

/* False while a plan is missing. A replay's plans come later. */
static bool draft_match(App *app, Match *match)
{
    const Session *session = app->session;
    const Place *place = &session->place;
    *match = (Match){.source = {session->instance, session->seed, STREAM_SIZES, place->replaying}};
    for (int side = 0; side < 2; side++) {
        Entry *entry = &match->entries[side];
        *entry = (Entry){side_contender(&place->sides[side]), session->instance, NULL,
                         session->seed, false};
        if (!(place->replaying && entry->contender.planner) &&
            !plans_for_side(app, &place->sides[side], &entry->plan))
            return false;
    }
    return true;
}

/* The match holds its plans, so their addresses stand for them. */
static uint64_t setup_of(const App *app, const Match *match)
{
    const Session *session = app->session;
    uint64_t hash = HASH_START;
    for (int side = 0; side < 2; side++) {
        const Side *chosen = &session->place.sides[side];
        const uint64_t facts[] = {session->instance->fingerprint,
                                  session->seed,
                                  feed_sample_count(app),
                                  chosen->k,
                                  chosen->draw,
                                  (uintptr_t)match->entries[side].plan};
        hash =
            hash_bytes(hash_bytes(hash, facts, sizeof facts), chosen->name, strlen(chosen->name));
    }
    return hash;
}

static void update_match(App *app)
{
    Explore *state = explore_state(app);
    const Session *session = app->session;
    Match match;
    uint64_t setup = draft_match(app, &match) ? setup_of(app, &match) : 0;
    if (setup != state->setup) {
        workers_abandon(&app->workers, &scene_work);
        workers_abandon(&app->workers, &batch_work);
        workers_abandon(&app->workers, &replay_work);
        feed_close(state);
        state->setup = setup;
    }
    if (!setup || state->has_match || state->stalled || app_is_running(app, &replay_work))
        return;
    if (!session->place.replaying) {
        state->match = match_copy(&match);
        state->has_match = true;
        return;
    }
    Errand *errand = new_errand(app, &match, 0);
    if (!errand)
        return;
    memcpy(errand->sides, session->place.sides, sizeof errand->sides);
    errand->trained = trained_periods(session);
    errand->correlated = backtest_of(session) && backtest_of(session)->correlated;
    start(app, &replay_work, errand);
}

static void start_scene(App *app)
{
    const Place *place = &app->session->place;
    Errand *errand = new_errand(app, &explore_state(app)->match, place->sample);
    Error error;
    if (!errand)
        return;
    errand->has_sizes = place->has_sizes;
    errand->sizes_key = sizes_key(place);
    if (!place->has_sizes || sample_copy(&errand->sizes, &place->sizes, &error)) {
        start(app, &scene_work, errand);
        return;
    }
    has_failed(app, &error);
    release_errand(errand);
}

static void start_batch(App *app)
{
    Explore *state = explore_state(app);
    int wanted = app->session->place.samples_seen;
    Errand *errand = new_errand(app, &state->match, state->known);
    if (!errand)
        return;
    errand->count =
        int_min(wanted - state->known, int_clamp(state->known, FIRST_BATCH, LARGEST_BATCH));
    errand->wanted = wanted;
    start(app, &batch_work, errand);
}

static void update_steps(App *app)
{
    Explore *state = explore_state(app);
    int step = scene_step(state->scene, app->session->place.step);
    Error error;
    if (step == state->step)
        return;
    forget_steps(state);
    if (step == STEP_DONE || (scene_placement(state->scene, 0, step, &state->steps[0], &error) &&
                              scene_placement(state->scene, 1, step, &state->steps[1], &error)))
        state->step = step;
    else
        app_fail(app, &error);
}

void feed_update(App *app)
{
    Explore *state = explore_state(app);
    Place *place = &app->session->place;
    place->replaying = place->replaying && instance_periods(app->session->instance) > 1;
    place->sample = int_min(place->sample, feed_sample_count(app) - 1);
    place->samples_seen = int_clamp(place->samples_seen, 1, feed_sample_count(app));
    update_match(app);
    if (state->scene)
        update_steps(app);
    if (!state->has_match || state->stalled)
        return;
    if (!feed_is_current(app) && !app_is_running(app, &scene_work))
        start_scene(app);
    else if (state->scene && state->known < place->samples_seen &&
             !app_is_running(app, &batch_work) && !app_is_running(app, &scene_work))
        start_batch(app);
}

void feed_go_to(App *app, int sample)
{
    Place *place = &app->session->place;
    place->sample = int_clamp(sample, 0, feed_sample_count(app) - 1);
    place->samples_seen = int_max(place->samples_seen, place->sample + 1);
    place->step = STEP_DONE;
    explore_state(app)->stalled = false;
    session_set_sizes(app->session, NULL, false, NULL);
}

GraphRequest feed_shown(const App *app, int side)
{
    static const Sample unknown = {0};
    const Explore *state = explore_state(app);
    const Scene *scene = state->scene;
    const SceneSide *own = &scene->sides[side];
    int step = state->step;
    bool solved = step == STEP_DONE || step == STEP_SPLIT || step == STEP_ROUNDED;
    bool hidden = step == STEP_RESERVED || (step >= STEP_FIRST_TURN && !own->order);
    return (GraphRequest){
        .instance = app->session->instance,
        .reservation = &own->reservation,
        .sample = hidden ? &unknown : &scene->sample,
        .placement = step == STEP_DONE ? &own->done : &state->steps[side],
        .dense = solved ? own->dense : NULL,
        .machine = app->session->place.machine,
        .job = app->session->place.job,
    };
}
