/* Has the workers throw the balls, run the queues and measure what is usual. */
#include "ui/screens/bins/running.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "report/experiment_report.h"
#include "study/sweep.h"
#include "ui/screens/screens.h"
#include "ui/services/studies.h"

#define FRAME_SECONDS (1.0 / 30)
#define LEAST_REST 0.004 /* between the steps of play */
#define FLIGHT_SECONDS 0.8
#define FASTEST_SINGLY 10 /* balls a second */
#define MOST_STEP_BALLS 2e6
#define MOST_STEP_JOBS 1e5
#define MOST_RETHROWN 2e7
#define USUAL_WORK 4e6 /* balls and bins, over all runs */
#define FIRST_ARRIVALS 4e5
#define MOST_ARRIVALS 2e7
#define USUAL_LOAD 4 /* at which the shares are read: the last that two choices reach */

const Experiment *bins_saved(const App *app, Process process)
{
    return studies_view(app, process == PROCESS_THROW ? RESULT_THROW : RESULT_QUEUE).value;
}

void running_rewind(BinsState *state)
{
    state->growth.point = state->saved.point = MOST_POINTS;
    state->growth.load = USUAL_LOAD;
}

BinsState *bins_state(const App *app)
{
    BinsState *state = app_state(app, &bins_screen);
    if (state->begun)
        return state;
    *state = (BinsState){.begun = true, .settings = bins_usual()};
    running_rewind(state);
    if (bins_saved(app, PROCESS_THROW) || bins_saved(app, PROCESS_QUEUE))
        state->settings.view = BINS_SAVED;
    return state;
}

typedef struct {
    Setup setup;
    uint64_t run;
    bool changed;
    bool single;
    int64_t count;
    double started;
    Live *live;
    LiveFrame *before;
    LiveFrame *frame;
} Step;

static bool run_step(void *context, Work *work, Error *error)
{
    Step *step = context;
    if (!step->live)
        step->live = live_open(&step->setup, step->run, error);
    if (!step->live || (step->changed && !live_change(step->live, &step->setup, error)) ||
        !live_advance(step->live, step->count - step->single, &work->task, error))
        return false;
    if (step->single) {
        live_await(step->live);
        step->before = live_frame(step->live, error);
        if (!step->before || !live_advance(step->live, 1, &work->task, error))
            return false;
    }
    step->frame = live_frame(step->live, error);
    return step->frame != NULL;
}

static void forget_frames(Watched *watched)
{
    live_frame_free(watched->frame);
    live_frame_free(watched->before);
    watched->frame = watched->before = NULL;
}

static void finish_step(void *owner, void *context, const Error *error)
{
    App *app = owner;
    Step *step = context;
    BinsState *state = bins_state(app);
    Watched *watched = &state->watched[step->setup.process];
    double now = clock_seconds();
    forget_frames(watched);
    if (error) {
        app_fail(app, error);
        state->settings.playing = false;
        watched->until = watched->coming = 0;
        return;
    }
    watched->live = step->live;
    watched->frame = step->frame;
    watched->before = step->before;
    watched->flight = now;
    bool lags = now > watched->due + FRAME_SECONDS / 2;
    watched->rate = lags ? (double)step->count / (now - step->started + LEAST_REST) : 0;
    watched->due = fmax(watched->due, now + LEAST_REST);
    *step = (Step){0};
}

static void release_step(void *context)
{
    Step *step = context;
    live_close(step->live);
    live_frame_free(step->before);
    live_frame_free(step->frame);
    free(step);
}

/* By Process. */
static const WorkKind step_kinds[] = {
    {.run = run_step, .finish = finish_step, .release = release_step},
    {.run = run_step, .finish = finish_step, .release = release_step},
};

static void start_step(App *app, Watched *watched, const Setup *setup)
{
    Step *step = app_allocate(app, sizeof *step);
    if (!step)
        return;
    double most = setup->process == PROCESS_THROW ? MOST_STEP_BALLS : MOST_STEP_JOBS;
    int64_t count = (int64_t)fmin((double)(watched->until - watched->coming), most);
    watched->coming += count;
    *step = (Step){.setup = *setup,
                   .run = watched->run,
                   .changed = watched->changed && watched->live,
                   .single = watched->single && count > 0 && watched->coming == watched->until,
                   .count = count,
                   .started = clock_seconds(),
                   .live = watched->live};
    watched->live = NULL;
    watched->begun = true;
    watched->changed = false;
    if (!app_start(app, &step_kinds[setup->process], step))
        watched->until = watched->coming = 0;
}

/* Asks for the balls of one frame. It stops once, where the setup's own balls are in. */
static void play_on(App *app, BinsSettings *settings, Watched *watched)
{
    double speed = bins_speed(settings);
    double count = fmax(1, round(speed * FRAME_SECONDS));
    double thrown = (double)watched->coming;
    double goal = bins_goal(settings, 0);
    goal = settings->view != BINS_QUEUES && thrown < goal ? goal : BINS_MOST_BALLS;
    watched->until = (int64_t)fmin(thrown + count, goal);
    watched->single = speed <= FASTEST_SINGLY;
    watched->flight_input = app->inputs;
    watched->due = clock_seconds() + count / speed;
    settings->playing = (double)watched->until < goal;
}

static double flight_of(const App *app)
{
    BinsState *state = bins_state(app);
    const Watched *watched = bins_watched(state);
    double seconds = FLIGHT_SECONDS / (state->settings.playing ? bins_speed(&state->settings) : 1);
    if (!watched->before || watched->flight_input != app->inputs || seconds < 4 * FRAME_SECONDS)
        return 1;
    return fmin((clock_seconds() - watched->flight) / seconds, 1);
}

static void update_watched(App *app, BinsState *state)
{
    Watched *watched = bins_watched(state);
    const Setup *setup = bins_setup(state);
    if (flight_of(app) < 1)
        app_wake_in(app, FRAME_SECONDS);
    if (app_is_running(app, &step_kinds[setup->process]))
        return;
    if (state->settings.playing && watched->frame && watched->until == watched->coming) {
        if (clock_seconds() < watched->due)
            app_wake_in(app, watched->due - clock_seconds());
        else
            play_on(app, &state->settings, watched);
    }
    if (!watched->begun || watched->changed || watched->until > watched->coming)
        start_step(app, watched, setup);
}

typedef struct {
    ExperimentRequest request;
    double sizes[BINS_SIZES];
    Experiment experiment;
    Background *into;
} Measuring;

static void free_news(void *news)
{
    experiment_free(news);
    free(news);
}

static void post_news(void *work, const Experiment *so_far)
{
    Error error;
    Experiment *copy = calloc(1, sizeof *copy);
    if (copy && experiment_copy(copy, so_far, &error))
        work_post(work, copy);
    else if (copy)
        free_news(copy);
}

static void show_news(void *owner, void *context, void *news)
{
    (void)owner;
    Experiment *shown = &((Measuring *)context)->into->experiment;
    experiment_free(shown);
    *shown = *(Experiment *)news;
    *(Experiment *)news = (Experiment){0};
}

static bool run_growth(void *context, Work *work, Error *error)
{
    Measuring *measuring = context;
    measuring->request.notify = post_news;
    measuring->request.context = work;
    return experiment_run(&measuring->experiment, &measuring->request, &work->task, error);
}

/* Queues get a short run, and a longer one where they drift too slowly for that. */
static bool run_usual(void *context, Work *work, Error *error)
{
    Measuring *measuring = context;
    Experiment *experiment = &measuring->experiment;
    double needed = 0;
    if (!experiment_run(experiment, &measuring->request, &work->task, error))
        return false;
    for (const RuleRow *row = experiment->points->rows; row < experiment->points->rows + LIVE_RULES;
         row++)
        if (row->too_short && row->arrivals_needed <= MOST_ARRIVALS)
            needed = fmax(needed, row->arrivals_needed);
    if (needed == 0)
        return true;
    measuring->request.setup.arrivals = needed;
    experiment_free(experiment);
    return experiment_run(experiment, &measuring->request, &work->task, error);
}

static void finish_measuring(void *owner, void *context, const Error *error)
{
    if (error)
        app_fail(owner, error);
    else
        show_news(owner, context, &((Measuring *)context)->experiment);
}

static void release_measuring(void *context)
{
    experiment_free(&((Measuring *)context)->experiment);
    free(context);
}

static const WorkKind growth_kind = {.label = "Measuring",
                                     .run = run_growth,
                                     .finish = finish_measuring,
                                     .release = release_measuring,
                                     .show_news = show_news,
                                     .free_news = free_news};

static const WorkKind usual_kind = {
    .run = run_usual, .finish = finish_measuring, .release = release_measuring};

static void forget(App *app, Background *background, const WorkKind *kind)
{
    workers_abandon(&app->workers, kind);
    experiment_free(&background->experiment);
    background->asked = false;
}

static void update_growth(App *app, BinsState *state)
{
    Measuring *measuring = state->growth.runs.asked ? NULL : app_allocate(app, sizeof *measuring);
    if (!measuring)
        return;
    Setup *setup = &measuring->request.setup;
    *setup = *bins_setup(state);
    setup->balls = setup->batch = setup->law[0] = 0;
    measuring->request.work = USUAL_WORK;
    measuring->request.varied = "bins";
    measuring->request.values = measuring->sizes;
    measuring->request.value_count = bins_sizes(&state->settings, measuring->sizes);
    measuring->into = &state->growth.runs;
    state->growth.runs.asked = true;
    app_start(app, &growth_kind, measuring);
}

/* For balls at rest, where several runs are quick; and for queues that have begun. */
static void update_usual(App *app, BinsState *state)
{
    const Watched *watched = bins_watched(state);
    Setup setup = *bins_setup(state);
    bool ready = watched->frame && watched->frame->thrown > 0;
    if (setup.process == PROCESS_THROW) {
        setup.balls = (double)watched->until;
        setup.runs = usual_runs(&setup, USUAL_WORK);
        ready = ready && !state->settings.playing && watched->frame->thrown == watched->until &&
                setup.balls >= setup.bins && setup.balls <= USUAL_WORK;
    } else {
        setup.arrivals = FIRST_ARRIVALS;
    }
    if (state->usual.asked && state->usual.balls != setup.balls)
        forget(app, &state->usual, &usual_kind);
    Measuring *measuring =
        !ready || state->usual.asked ? NULL : app_allocate(app, sizeof *measuring);
    if (!measuring)
        return;
    measuring->request.setup = setup;
    measuring->into = &state->usual;
    state->usual.asked = true;
    state->usual.balls = setup.balls;
    app_start(app, &usual_kind, measuring);
}

static void choose_panel(App *app, int panel)
{
    BinsState *state = bins_state(app);
    state->panel = int_min(panel, bins_setup(state)->rule_count - 1);
}

static void find_point(const App *app, BinsState *state, BinsScene *scene)
{
    const Experiment *experiment = &state->growth.runs.experiment;
    int point = state->growth.point;
    if (state->settings.view == BINS_SAVED) {
        experiment = bins_saved(app, state->saved.process);
        experiment = experiment ? experiment : bins_saved(app, !state->saved.process);
        point = state->saved.point;
    }
    if (experiment && experiment->point_count > 0) {
        scene->experiment = experiment;
        scene->point = &experiment->points[int_min(point, experiment->point_count - 1)];
    }
}

BinsScene bins_scene(const App *app)
{
    BinsState *state = bins_state(app);
    BinsScene scene = {.settings = &state->settings,
                       .setup = bins_setup(state),
                       .watched = bins_watched(state),
                       .flight = flight_of(app),
                       .unsettled = experiment_unsettled(&state->usual.experiment),
                       .panel = state->panel,
                       .choose_panel = choose_panel,
                       .load = state->growth.load,
                       .measuring = app_is_running(app, &growth_kind),
                       .scroll = &state->saved.scroll};
    if (bins_is_live(state->settings.view))
        scene.frame = scene.flight < 1 ? scene.watched->before : scene.watched->frame;
    else
        find_point(app, state, &scene);
    const ExperimentPoint *usual = state->usual.experiment.points;
    for (int rule = 0; usual && scene.flight == 1 && rule < usual->setup.rule_count; rule++)
        scene.usual[rule] = usual->rows[rule].too_short ? NULL : &usual->rows[rule];
    return scene;
}

void running_restart(App *app, Process process, double balls)
{
    Watched *watched = &bins_state(app)->watched[process];
    workers_abandon(&app->workers, &step_kinds[process]);
    live_close(watched->live);
    live_frame_free(watched->before);
    /* The old frame stays on screen until there is a new one. */
    *watched = (Watched){.frame = watched->frame, .run = watched->run, .until = (int64_t)balls};
}

static bool same_rules(const Setup *a, const Setup *b)
{
    bool same = a->rule_count == b->rule_count && a->seed == b->seed;
    for (int i = 0; same && i < a->rule_count; i++)
        same = strcmp(a->rules[i].name, b->rules[i].name) == 0;
    return same;
}

/* Returns whether it differs from the old one. */
static bool apply_setup(App *app, const Setup *old, const Setup *setup)
{
    Watched *watched = &bins_state(app)->watched[setup->process];
    bool alike = old->bins == setup->bins && old->seed == setup->seed &&
                 old->rule_count == setup->rule_count && strcmp(old->law, setup->law) == 0;
    if (alike && same_rules(old, setup) && old->batch == setup->batch && old->load == setup->load &&
        old->stale == setup->stale)
        return false;
    double balls = floor((double)watched->until * setup->bins / old->bins);
    if (setup->process == PROCESS_THROW)
        running_restart(app, PROCESS_THROW, fmin(balls, MOST_RETHROWN));
    else if (alike)
        watched->changed = true;
    else
        running_restart(app, PROCESS_QUEUE, 0);
    return true;
}

void running_apply(App *app, const BinsSettings *settings)
{
    BinsState *state = bins_state(app);
    BinsSettings old = state->settings;
    bool differs = bins_process(old.view) != bins_process(settings->view);
    state->settings = *settings;
    state->watched[PROCESS_THROW].opening = false;
    for (Process process = PROCESS_THROW; process <= PROCESS_QUEUE; process++) {
        state->settings.setups[process].seed = app->session->seed;
        differs |= apply_setup(app, &old.setups[process], &state->settings.setups[process]);
    }
    if (differs)
        forget(app, &state->usual, &usual_kind);
    if (old.most_bins != settings->most_bins || !same_rules(old.setups, state->settings.setups))
        forget(app, &state->growth.runs, &growth_kind);
    state->panel = int_min(state->panel, bins_setup(state)->rule_count - 1);
}

void running_update(App *app)
{
    BinsState *state = bins_state(app);
    BinsView view = state->settings.view;
    if (bins_setup(state)->seed != app->session->seed)
        running_apply(app, &state->settings);
    if (bins_is_live(view)) {
        update_watched(app, state);
        update_usual(app, state);
    } else if (view != BINS_SAVED) {
        update_growth(app, state);
    }
}

/* What is complete stays; the rest begins again when the screen comes back. */
void running_leave(App *app)
{
    BinsState *state = bins_state(app);
    if (app_is_running(app, &growth_kind))
        forget(app, &state->growth.runs, &growth_kind);
    if (app_is_running(app, &usual_kind))
        forget(app, &state->usual, &usual_kind);
}

void running_close(void *context)
{
    BinsState *state = context;
    for (Watched *watched = state->watched; watched < state->watched + 2; watched++) {
        live_close(watched->live);
        forget_frames(watched);
    }
    experiment_free(&state->growth.runs.experiment);
    experiment_free(&state->usual.experiment);
}
