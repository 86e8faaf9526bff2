#include "ui/work/feed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "session/sides.h"
#include "study/backtest.h"

enum {
    FIRST_BATCH = 16,
    LARGEST_BATCH = 4096,
};

/* The context of each kind of work. */
typedef struct {
    Feed *feed; /* for the owner's thread alone */
    Match match;
    int first; /* sample */

    bool has_sizes;
    Sample sizes;
    Moment moment;
    Expectation exact[2];

    int count;
    int wanted; /* samples, in all */
    double makespans[2][LARGEST_BATCH];

    Side sides[2];
    int trained;
    bool correlated;
} Request;

static int clamp(int value, int low, int high)
{
    return value < low ? low : value > high ? high : value;
}

static void release_request(void *context)
{
    Request *request = context;
    moment_free(&request->moment);
    sample_free(&request->sizes);
    match_free(&request->match);
    free(request);
}

static bool has_failed(Feed *feed, const Error *error)
{
    if (error) {
        feed->stalled = feed->failed = true;
        feed->error = *error;
    }
    return error != NULL;
}

static void record(Feed *feed, int first, const double *const makespans[2], int count)
{
    Error error;
    int end = first + count;
    if (first > feed->known || end <= feed->known)
        return;
    if (!GROW(feed->makespans[0], feed->capacities[0], end, &error) ||
        !GROW(feed->makespans[1], feed->capacities[1], end, &error)) {
        has_failed(feed, &error);
        return;
    }
    for (; feed->known < end; feed->known++) {
        for (int side = 0; side < 2; side++) {
            double makespan = makespans[side][feed->known - first];
            feed->makespans[side][feed->known] = makespan;
            feed->highest = fmax(feed->highest, makespan);
            tally_add(&feed->tallies[side], makespan);
        }
    }
}

static void forget_makespans(Feed *feed)
{
    feed->known = 0;
    feed->highest = 0;
    feed->tallies[0] = feed->tallies[1] = (Tally){0};
}

static uint64_t sizes_key(const Place *place)
{
    const Sample *sizes = &place->sizes;
    if (!place->what_if)
        return 0;
    return hash_bytes(hash_bytes(HASH_START, sizes->jobs, sizes->count * sizeof(int)), sizes->sizes,
                      sizes->count * sizeof(double));
}

static bool has_place_scene(const Feed *feed)
{
    const Moment *moment = &feed->moment;
    const Place *place = &feed->session->place;
    return moment->scene && moment->scene->index == place->sample &&
           moment->sizes_key == sizes_key(place);
}

bool feed_is_current(const Feed *feed)
{
    return has_place_scene(feed) &&
           feed->moment.step == scene_step(feed->moment.scene, feed->session->place.step);
}

static bool run_moment(void *context, Work *work, Error *error)
{
    Request *request = context;
    Moment *moment = &request->moment;
    for (int side = 0; side < 2 && !request->match.source.replay; side++)
        if (request->exact[side].makespan.count == 0 &&
            !entry_expectation(&request->match.entries[side], &request->exact[side], &work->task,
                               error))
            return false;
    if (!moment->scene)
        moment->scene = scene_play(&request->match, request->first,
                                   request->has_sizes ? &request->sizes : NULL, &work->task, error);
    return moment->scene && moment_complete(moment, &work->task, error);
}

/* A replay numbers the jobs in its own way, while the place holds them as the session does. */
static bool renumber(Sample *sample, const Instance *from, const Instance *to, Error *error)
{
    double *sizes = NEW(double, to->jobs.count, error);
    if (!sizes)
        return false;
    for (int entry = 0; entry < sample->count; entry++) {
        int job = roster_find(&to->jobs, roster_name(&from->jobs, sample->jobs[entry]).text);
        if (job >= 0)
            sizes[job] = sample->sizes[entry];
    }
    sample_from_sizes(sample, sizes, to->jobs.count);
    free(sizes);
    return true;
}

static void finish_moment(void *owner, void *context, const Error *error)
{
    (void)owner;
    Request *request = context;
    Feed *feed = request->feed;
    Session *session = feed->session;
    if (has_failed(feed, error))
        return;
    Moment old = feed->moment;
    feed->moment = request->moment;
    request->moment = old;
    feed->moments++;
    memcpy(feed->exact, request->exact, sizeof feed->exact);
    const Scene *scene = feed->moment.scene;
    const SceneSide *sides = scene->sides;
    if (!feed->moment.sizes_key)
        record(feed, scene->index,
               (const double *[]){&sides[0].solution.makespan, &sides[1].solution.makespan}, 1);
    /* The sizes follow from the place, so keeping them is no change to save. */
    if (has_place_scene(feed) && !session->place.has_sizes &&
        scene->match.source.seed == session->seed &&
        (scene->match.source.replay || session_is_current(session, scene->match.source.instance))) {
        int64_t changes = session->changes;
        const SampleSource *source = &scene->match.source;
        if (session_set_sizes(session, &scene->sample, false, &feed->error) && source->replay &&
            !renumber(&session->place.sizes, source->instance, session->instance, &feed->error))
            session_set_sizes(session, NULL, false, NULL);
        session->changes = changes;
    }
}

static bool run_batch(void *context, Work *work, Error *error)
{
    Request *request = context;
    const Match *match = &request->match;
    Task task = {.threads = work->task.threads, .parent = &work->task};
    task_begin(&work->task, NULL, request->wanted);
    task_advance(&work->task, request->first);
    for (int side = 0; side < 2; side++)
        if (!entry_costs(&match->entries[side], &match->source, request->first, request->count,
                         request->makespans[side], NULL, &task, error))
            return false;
    return true;
}

static void finish_batch(void *owner, void *context, const Error *error)
{
    (void)owner;
    const Request *request = context;
    Feed *feed = request->feed;
    if (!error) {
        record(feed, request->first,
               (const double *[]){request->makespans[0], request->makespans[1]}, request->count);
        return;
    }
    feed->session->place.samples_seen = feed->known;
    feed->failed = true;
    feed->error = *error;
}

static bool run_preparing(void *context, Work *work, Error *error)
{
    Entry *entries = ((Request *)context)->match.entries;
    return entry_prepare(&entries[0], 0, &work->task, error) &&
           entry_prepare(&entries[1], 0, &work->task, error);
}

/* The plans are made for the earlier periods alone, just as the backtest makes them. */
static bool run_replay(void *context, Work *work, Error *error)
{
    Request *request = context;
    Match *match = &request->match;
    Split split;
    bool ok = backtest_split(&split, match->source.instance, request->trained, request->correlated,
                             error);
    for (int side = 0; ok && side < 2; side++) {
        Entry *entry = &match->entries[side];
        PlanOptions options = {
            .k = request->sides[side].k, .seed = entry->seed, .draw = request->sides[side].draw};
        instance_release(entry->instance);
        entry->instance = instance_retain(split.known);
        if (entry->contender.planner) {
            entry->plan =
                backtest_plan(&split, entry->contender.planner, &options, &work->task, error);
            ok = entry->plan != NULL;
        } else if (entry->plan) {
            const Plan *by_hand = entry->plan;
            entry->plan = backtest_by_hand(&split, by_hand, error);
            plan_release(by_hand);
            ok = entry->plan != NULL;
        }
    }
    instance_release(match->source.instance);
    match->source.instance = instance_retain(split.replayed);
    split_free(&split);
    return ok && run_preparing(context, work, error);
}

static void finish_replay(void *owner, void *context, const Error *error)
{
    (void)owner;
    const Request *request = context;
    if (has_failed(request->feed, error))
        return;
    request->feed->match = match_copy(&request->match);
    request->feed->has_match = true;
}

static void finish_preparing(void *owner, void *context, const Error *error)
{
    const Request *request = context;
    Session *session = request->feed->session;
    for (int side = 0; side < 2; side++) {
        const Preparation *preparation = request->match.entries[side].preparation;
        if (preparation && !session_preparation(session, &preparation->brief))
            session_keep_preparation(session, preparation);
    }
    finish_replay(owner, context, error);
}

#define FEED_WORK(text, name)                                                                      \
    {                                                                                              \
        .label = (text), .run = run_##name, .finish = finish_##name, .release = release_request    \
    }

static const WorkKind moment_work = FEED_WORK("Solving", moment);
static const WorkKind batch_work = FEED_WORK("Solving more samples", batch);
static const WorkKind preparing_work = FEED_WORK("Preparing the policy", preparing);
static const WorkKind replay_work = FEED_WORK("Planning on the earlier periods", replay);

void feed_free(Feed *feed)
{
    moment_free(&feed->moment);
    match_free(&feed->match);
    free(feed->makespans[0]);
    free(feed->makespans[1]);
    *feed = (Feed){.session = feed->session,
                   .workers = feed->workers,
                   .foresight = feed->foresight,
                   .moments = feed->moments};
}

static Request *new_request(Feed *feed, const Match *match, int first)
{
    Error error;
    Request *request = NEW(Request, 1, &error);
    if (has_failed(feed, request ? NULL : &error))
        return NULL;
    request->feed = feed;
    request->match = match_copy(match);
    request->first = first;
    memcpy(request->exact, feed->exact, sizeof feed->exact);
    return request;
}

static void start(Feed *feed, const WorkKind *kind, Request *request)
{
    Error error;
    if (!workers_start(feed->workers, kind, request, &error))
        has_failed(feed, &error);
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
               : backtest_periods(instance_periods(session->instance), USUAL_TRAINING_SHARE);
}

int feed_sample_count(const Session *session)
{
    return session->place.replaying ? instance_periods(session->instance) - trained_periods(session)
                                    : LIMIT_SAMPLES;
}

/* The match holds its plans, so their addresses stand for them. */
static uint64_t setup_of(const Session *session, const Plan *const *plans)
{
    uint64_t hash = HASH_START;
    for (int side = 0; side < 2; side++) {
        const Side *chosen = &session->place.sides[side];
        const uint64_t facts[] = {(uintptr_t)session->instance,
                                  session->instance->fingerprint,
                                  session->seed,
                                  session_redraws(session),
                                  feed_sample_count(session),
                                  chosen->k,
                                  chosen->draw,
                                  (uintptr_t)plans[side]};
        hash =
            hash_bytes(hash_bytes(hash, facts, sizeof facts), chosen->name, strlen(chosen->name));
    }
    return hash;
}

static void make_match(Feed *feed, const Plan *const *plans)
{
    feed->exact[0] = feed->exact[1] = (Expectation){0};
    const Session *session = feed->session;
    const Place *place = &session->place;
    Match match = {.source = {session->instance, session->seed, STREAM_SIZES, place->replaying}};
    bool ready = !place->replaying;
    for (int side = 0; side < 2; side++) {
        Entry *entry = &match.entries[side];
        *entry = (Entry){side_contender(&place->sides[side]),
                         session->instance,
                         plans[side],
                         session->seed,
                         session_redraws(session) && !place->replaying,
                         NULL};
        Brief brief = entry_brief(entry, 0);
        entry->preparation = place->replaying ? NULL : session_preparation(session, &brief);
        ready = ready && !entry_is_unprepared(entry);
    }
    if (ready) {
        feed->match = match_copy(&match);
        feed->has_match = true;
        return;
    }
    Request *request = new_request(feed, &match, 0);
    if (!request)
        return;
    if (!place->replaying) {
        start(feed, &preparing_work, request);
        return;
    }
    memcpy(request->sides, place->sides, sizeof request->sides);
    request->trained = trained_periods(session);
    request->correlated = backtest_of(session) && backtest_of(session)->correlated;
    start(feed, &replay_work, request);
}

/* It takes over what still holds of the moment on screen. */
static void start_moment(Feed *feed, DrawingRequest graph)
{
    const Place *place = &feed->session->place;
    Request *request = new_request(feed, &feed->match, place->sample);
    Error error;
    if (!request)
        return;
    request->moment = (Moment){.sizes_key = sizes_key(place),
                               .step = place->step,
                               .foresight = feed->foresight,
                               .request = graph};
    if (has_place_scene(feed)) {
        request->moment.scene = scene_retain(feed->moment.scene);
        if (drawing_request_equals(graph, feed->moment.request))
            request->moment.drawing = drawing_retain(feed->moment.drawing);
    }
    request->has_sizes = place->has_sizes && !request->moment.scene;
    if (!request->has_sizes ||
        (sample_copy(&request->sizes, &place->sizes, &error) &&
         (!place->replaying || renumber(&request->sizes, feed->session->instance,
                                        feed->match.source.instance, &error)))) {
        start(feed, &moment_work, request);
        return;
    }
    has_failed(feed, &error);
    release_request(request);
}

static void start_batch(Feed *feed)
{
    int wanted = feed->session->place.samples_seen;
    Request *request = new_request(feed, &feed->match, feed->known);
    if (!request)
        return;
    request->count = clamp(wanted - feed->known, 1, clamp(feed->known, FIRST_BATCH, LARGEST_BATCH));
    request->wanted = wanted;
    start(feed, &batch_work, request);
}

static void settle_place(Session *session)
{
    Place *place = &session->place;
    place->replaying = place->replaying && instance_periods(session->instance) > 1;
    place->sample = clamp(place->sample, 0, feed_sample_count(session) - 1);
    place->samples_seen = clamp(place->samples_seen, 1, feed_sample_count(session));
}

void feed_update(Feed *feed, const Plan *const *plans, DrawingRequest graph)
{
    Workers *workers = feed->workers;
    settle_place(feed->session);
    uint64_t setup = plans ? setup_of(feed->session, plans) : 0;
    if (setup != feed->setup) {
        workers_abandon(workers, &moment_work);
        workers_abandon(workers, &batch_work);
        workers_abandon(workers, &replay_work);
        workers_abandon(workers, &preparing_work);
        feed_free(feed);
        feed->setup = setup;
    }
    if (plans && !feed->has_match && !feed->stalled && !workers_find(workers, &replay_work) &&
        !workers_find(workers, &preparing_work))
        make_match(feed, plans);
    if (!feed->has_match || feed->stalled || workers_find(workers, &moment_work))
        return;
    int seen = feed->session->place.samples_seen;
    if (feed->known > seen)
        forget_makespans(feed);
    if (!feed_is_current(feed) || !drawing_request_equals(graph, feed->moment.request) ||
        feed->foresight != feed->moment.foresight)
        start_moment(feed, graph);
    else if (feed->known < seen && !workers_find(workers, &batch_work))
        start_batch(feed);
}

void feed_go_to(Feed *feed, int sample)
{
    Place *place = &feed->session->place;
    place->sample = clamp(sample, 0, feed_sample_count(feed->session) - 1);
    place->samples_seen = clamp(place->samples_seen, place->sample + 1, LIMIT_SAMPLES);
    place->step = STEP_DONE;
    feed->stalled = false;
    session_set_sizes(feed->session, NULL, false, NULL);
}

Estimate feed_usual(const Feed *feed, int side)
{
    Estimate exact = feed->exact[side].makespan;
    return exact.count > 0 ? exact : tally_estimate(&feed->tallies[side]);
}

int feed_typical(const Feed *feed, int days)
{
    double means[2] = {0};
    for (int i = 0; i < 2 * days; i++)
        means[i % 2] += feed->makespans[i % 2][i / 2] / days;
    int best = 0;
    double least = INFINITY;
    for (int day = 0; day < days; day++) {
        double distance =
            fabs(feed->makespans[0][day] - means[0]) + fabs(feed->makespans[1][day] - means[1]);
        best = distance < least ? day : best;
        least = fmin(least, distance);
    }
    return best;
}

double feed_scale(const Feed *feed)
{
    const Moment *moment = &feed->moment;
    double scale = 1e-300;
    for (int side = 0; side < 2; side++) {
        const Tally *tally = &feed->tallies[side];
        double deviation = tally->count > 1 ? sqrt(tally->squares / (tally->count - 1)) : 0;
        double usual = tally->mean + 2 * deviation;
        scale = fmax(scale, fmin(feed->highest, moment->scene->unit ? ceil(usual) : usual));
        scale = fmax(scale, fmax(moment->scene->sides[side].solution.makespan,
                                 moment->views[side].placement.makespan));
    }
    return fmax(scale, moment->scene->omniscient.makespan);
}
