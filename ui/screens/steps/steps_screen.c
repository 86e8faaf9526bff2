/* The Steps screen: one of the paper's planners at work, forward and back. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "session/sides.h"
#include "trace/scene.h"
#include "ui/dialogs/export.h"
#include "ui/dialogs/menu.h"
#include "ui/screens/screens.h"
#include "ui/screens/steps/film.h"
#include "ui/screens/steps/picture.h"
#include "ui/services/opening.h"
#include "ui/widgets/marks.h"

#define STEP_SECONDS 4.0
#define T_FACTOR 1.05 /* of one press */

enum {
    MOST_PRESSES = 200,
    MOST_PACE = 4,
};

/* All that the steps depend on. */
typedef struct {
    const Instance *instance; /* retained */
    const Planner *planner;
    PlanOptions options;
    int sample;
    Explanation *explanation;
} Making;

typedef struct {
    const Plan *plan; /* retained */
    double t;
    PlanStep step;
} Probe;

typedef struct {
    Making made;
    Error failure;
    bool follows_side; /* a planner without classes was chosen here */
    int index;
    StepKind wanted; /* where to stand once the steps are made */
    int early;       /* and the presses that came before them */
    int row;         /* selected, from 1; or 0 */
    bool shows_job;
    int presses;    /* by which the user has moved t */
    PlanStep probe; /* the last answer to that; its t is 0 without one */
    bool playing;
    int pace;
    double due;
} Steps;

static Steps *state_of(const App *app)
{
    return app_state(app, &steps_screen);
}

static const Explanation *explanation_of(const App *app)
{
    return state_of(app)->made.explanation;
}

static const PlanStep *step_of(const App *app)
{
    return &explanation_of(app)->steps[state_of(app)->index];
}

static bool is_ready(const App *app)
{
    return explanation_of(app) != NULL;
}

static bool run_making(void *context, Work *work, Error *error)
{
    Making *making = context;
    making->explanation = explanation_make(making->planner, making->instance, &making->options,
                                           making->sample, &work->task, error);
    return making->explanation != NULL;
}

static void clear_making(Making *making)
{
    explanation_free(making->explanation);
    instance_release(making->instance);
}

static void release_making(void *context)
{
    clear_making(context);
    free(context);
}

static bool run_probe(void *context, Work *work, Error *error)
{
    Probe *probe = context;
    return explanation_probe(probe->plan, probe->t, &probe->step, &work->task, error);
}

static void finish_probe(void *owner, void *context, const Error *error)
{
    if (error) {
        app_fail(owner, error);
        return;
    }
    PlanStep last = state_of(owner)->probe;
    state_of(owner)->probe = ((Probe *)context)->step;
    ((Probe *)context)->step = last;
}

static void release_probe(void *context)
{
    plan_release(((Probe *)context)->plan);
    step_free(&((Probe *)context)->step);
    free(context);
}

static const WorkKind probing = {
    .label = "Solving the LP", .run = run_probe, .finish = finish_probe, .release = release_probe};

/* A step is shown with its own sentence and its own t. */
static void clear_questions(App *app)
{
    Steps *state = state_of(app);
    workers_abandon(&app->workers, &probing);
    step_free(&state->probe);
    state->presses = state->row = 0;
    state->shows_job = false;
}

static void go_to(App *app, int index)
{
    Steps *state = state_of(app);
    clear_questions(app);
    state->index = int_clamp(index, 0, explanation_of(app)->count - 1);
    state->wanted = step_of(app)->kind;
}

/* To the first step of that kind, or else of the next kind that there is. */
static void go_to_kind(App *app, StepKind kind)
{
    const Explanation *explanation = explanation_of(app);
    int best = explanation ? explanation->count - 1 : -1;
    for (int index = best; index >= 0; index--)
        if (explanation->steps[index].kind >= kind &&
            explanation->steps[index].kind <= explanation->steps[best].kind)
            best = index;
    /* With nothing to round, the LP's point stands for all of the rounding. */
    if (explanation && explanation->plan->lp && kind <= AT_WHOLE &&
        explanation->steps[best].kind > AT_WHOLE)
        best--;
    if (explanation)
        go_to(app, best);
    state_of(app)->wanted = kind;
    state_of(app)->early = 0;
}

static void finish_making(void *owner, void *context, const Error *error)
{
    Steps *state = state_of(owner);
    if (error) {
        state->failure = *error;
        return;
    }
    state->made.explanation = ((Making *)context)->explanation;
    ((Making *)context)->explanation = NULL;
    int early = state->early;
    go_to_kind(owner, state->wanted);
    if (early != 0)
        go_to(owner, state->index + early);
}

/* The side in focus, if the paper plans it by classes; else lp-greedy. */
static Making wanted_making(const App *app)
{
    const Session *session = app->session;
    const Side *side = &session->place.sides[session->place.focus];
    const Planner *planner = planner_find(side->name);
    bool own = planner && planner->from_paper && (planner->smooths || state_of(app)->follows_side);
    return (Making){
        session->instance,
        own ? planner : planner_find("lp-greedy"),
        {.k = own ? side->k : session->k, .seed = session->seed, .draw = own ? side->draw : 0},
        session->place.sample,
        NULL};
}

static void make_steps(App *app, Making wanted)
{
    static const WorkKind kind = {.label = "Planning, step by step",
                                  .run = run_making,
                                  .finish = finish_making,
                                  .release = release_making};
    Steps *state = state_of(app);
    Making *making = app_allocate(app, sizeof *making);
    clear_questions(app);
    clear_making(&state->made);
    state->made = wanted;
    state->failure = (Error){0};
    instance_retain(wanted.instance);
    if (making) {
        *making = wanted;
        instance_retain(wanted.instance);
        app_start(app, &kind, making);
    }
}

static void update(App *app)
{
    Steps *state = state_of(app);
    const Making *made = &state->made;
    Making wanted = wanted_making(app);
    if (wanted.instance != made->instance || wanted.planner != made->planner ||
        wanted.options.k != made->options.k || wanted.options.seed != made->options.seed ||
        wanted.options.draw != made->options.draw || wanted.sample != made->sample)
        make_steps(app, wanted);
    if (!state->playing || !is_ready(app))
        return;
    if (clock_seconds() >= state->due) {
        go_to(app, state->index + 1);
        state->due = clock_seconds() + ldexp(STEP_SECONDS, -state->pace);
    }
    state->playing = state->index + 1 < explanation_of(app)->count;
    app_wake_in(app, state->due - clock_seconds());
}

static StepView view_of(App *app)
{
    const Steps *state = state_of(app);
    return (StepView){&app->canvas,
                      explanation_of(app),
                      state->index,
                      state->probe.t > 0 ? &state->probe : step_of(app),
                      state->shows_job ? app->session->place.job : -1,
                      state->row - 1};
}

static void write_headline(App *app, Pen *pen)
{
    if (!is_ready(app)) {
        pen_write(pen, INK_PLAIN, "The paper's planner, step by step");
        return;
    }
    StepView view = view_of(app);
    write_progress(pen, &view);
}

static void draw(App *app, Rect area)
{
    const Error *failure = &state_of(app)->failure;
    Sentence notice = {""};
    if (is_ready(app)) {
        StepView view = view_of(app);
        draw_step(&view, area);
        return;
    }
    APPEND(notice.text,
           failure->kind ? "%s. Press w for the worked example, or a for a planner." : "Planning…",
           failure->message);
    draw_notice(&app->canvas, area, INK_PLAIN, notice.text);
}

static void step_by(App *app, int change)
{
    state_of(app)->playing = false;
    if (is_ready(app))
        go_to(app, state_of(app)->index + change);
    else
        state_of(app)->early += change;
}

static void next_step(App *app)
{
    step_by(app, 1);
}

static void previous_step(App *app)
{
    step_by(app, -1);
}

/* Where each stage begins; the day is one. */
static const StepKind stage_starts[] = {AT_DROP_SLOW, AT_GUESS, AT_POINT, AT_BOOKING, AT_DENSEST};

/* Both go by kinds, so that they also work before the steps are made. */
static void next_stage(App *app)
{
    Steps *state = state_of(app);
    StepKind from = is_ready(app) ? step_of(app)->kind : state->wanted;
    int stage = 0;
    while (stage + 1 < COUNT_OF(stage_starts) && stage_starts[stage] <= from)
        stage++;
    state->playing = false;
    go_to_kind(app, stage_starts[stage]);
}

static void previous_stage(App *app)
{
    Steps *state = state_of(app);
    step_by(app, -is_ready(app));
    StepKind from = is_ready(app) ? step_of(app)->kind : state->wanted - (state->wanted > 0);
    int stage = COUNT_OF(stage_starts) - 1;
    while (stage_starts[stage] > from)
        stage--;
    go_to_kind(app, stage_starts[stage]);
}

static void toggle_play(App *app)
{
    state_of(app)->playing ^= true;
    state_of(app)->due = 0;
}

static void change_pace(App *app, int change)
{
    state_of(app)->pace = int_clamp(state_of(app)->pace + change, -1, MOST_PACE);
    state_of(app)->playing = true;
}

static void play_faster(App *app)
{
    change_pace(app, 1);
}

static void play_slower(App *app)
{
    change_pace(app, -1);
}

static bool has_rows(const App *app)
{
    return is_ready(app) && step_of(app)->kind >= AT_ROWS && step_of(app)->kind <= AT_WHOLE;
}

static bool has_jobs(const App *app)
{
    return is_ready(app) && step_of(app)->kind > AT_CLASSES;
}

static bool has_search(const App *app)
{
    return has_rows(app) && !step_has_own_rows(step_of(app)) &&
           explanation_of(app)->plan->lp->threshold > 0;
}

static bool is_trying(const App *app)
{
    return is_ready(app) && step_is_trial(step_of(app));
}

static void skip_trials(App *app)
{
    go_to_kind(app, AT_THRESHOLD);
}

static void move_t(App *app, int change)
{
    Steps *state = state_of(app);
    Probe *probe = app_allocate(app, sizeof *probe);
    state->playing = false;
    state->presses = int_clamp(state->presses + change, -MOST_PRESSES, MOST_PRESSES);
    if (!probe)
        return;
    probe->plan = plan_retain(explanation_of(app)->plan);
    probe->t = step_of(app)->t * pow(T_FACTOR, state->presses);
    app_start(app, &probing, probe);
}

static void lower_t(App *app)
{
    move_t(app, -1);
}

static void raise_t(App *app)
{
    move_t(app, 1);
}

static void select_row(App *app, int change)
{
    int places = explanation_of(app)->program.class_count + 2;
    state_of(app)->row = (state_of(app)->row + change + places) % places;
}

static void next_row(App *app)
{
    select_row(app, 1);
}

static void previous_row(App *app)
{
    select_row(app, -1);
}

/* The first press takes the job that is drawn already. Among many jobs, a press is a group. */
static void select_job(App *app, int change)
{
    const Roster *jobs = &app->session->instance->jobs;
    StepView view = view_of(app);
    int job = view_job(&view);
    int group = (roster_group_of(jobs, job) + change + jobs->group_count) % jobs->group_count;
    if (view.job >= 0)
        job = jobs->count <= MOST_LINES ? (job + change + jobs->count) % jobs->count
                                        : jobs->groups[group].first;
    app->session->place.job = job;
    app->session->place.machine = -1;
    state_of(app)->shows_job = true;
    state_of(app)->row = 0;
}

static void next_job(App *app)
{
    select_job(app, 1);
}

static void previous_job(App *app)
{
    select_job(app, -1);
}

static bool has_question(const App *app)
{
    return state_of(app)->row > 0 || state_of(app)->shows_job || state_of(app)->probe.t > 0;
}

static void take_planner(App *app, int index)
{
    state_of(app)->follows_side = true;
    side_choose(app->session, app->session->place.focus, planner_at(index)->name,
                wanted_making(app).options.k);
}

static void choose_planner(App *app)
{
    Menu *menu = menu_open(app, "The paper's planners", take_planner);
    for (int index = 0; planner_at(index); index++) {
        if (!planner_at(index)->from_paper)
            continue;
        menu_add(menu, index, planner_at(index)->name, "", planner_at(index)->summary);
        menu_title_last(menu, MARK_PAPER, planner_at(index)->title);
        if (planner_at(index) == state_of(app)->made.planner)
            menu_select_last(menu);
    }
}

static void more_k(App *app)
{
    sides_set_k(app->session, int_min(wanted_making(app).options.k + 1, LIMIT_K));
}

static void less_k(App *app)
{
    sides_set_k(app->session, int_max(wanted_making(app).options.k - 1, 1));
}

static bool is_another(const App *app)
{
    return strcmp(app->session->instance->name, "worked") != 0;
}

static void open_worked(App *app)
{
    Error error;
    if (!opening_text(app, "worked", &error))
        app_fail(app, &error);
}

static bool shows_side(const App *app)
{
    const Place *place = &app->session->place;
    return wanted_making(app).planner == planner_find(place->sides[place->focus].name);
}

static void go_on_in_explore(App *app)
{
    Making made = wanted_making(app);
    Place *place = &app->session->place;
    if (!shows_side(app))
        app_say(app, "Side %c was %s. To get it back, choose it with %c.", 'A' + place->focus,
                side_label(&place->sides[place->focus], made.instance).text, 'a' + place->focus);
    side_choose(app->session, place->focus, made.planner->name, made.options.k);
    place->sides[place->focus].draw = made.options.draw;
    place->step = STEP_SPLIT;
    app_show(app, &explore_screen);
}

static bool has_plan(const App *app)
{
    return is_ready(app) && step_of(app)->kind >= AT_RESERVED;
}

static bool write_film(App *app, FILE *stream, Error *error)
{
    return is_ready(app) ? film_write(explanation_of(app), stream, error)
                         : FAIL(error, "there are no steps yet");
}

static const Export exports[] = {
    {"picture", "step.svg", "this step, for a slide", export_picture},
    {"film", "steps.svg", "all the steps, animated", write_film},
    {0},
};

static bool show(App *app, const char *view)
{
    static const char *const names[] = {
        "drop",      "round",        "pool",      "classes", "guess",     "rows",
        "too-small", "fits",         "threshold", "point",   "why-split", "own-rows",
        "corner",    "drop-row",     "whole",     "booking", "plan",      "densest",
        "parts",     "largest-part", "assigned",  NULL};
    _Static_assert(COUNT_OF(names) == AT_ASSIGNED + 2, "a name for each kind of step");
    static const char *const plan_names[] = {"shares", "rounding", "fit", NULL};
    static const StepKind plan_kinds[] = {AT_POINT, AT_CORNER, AT_WHOLE};
    int alias = view_named(plan_names, view);
    int kind = alias >= 0 ? (int)plan_kinds[alias] : view_named(names, view);
    if (kind >= 0)
        go_to_kind(app, (StepKind)kind);
    return kind >= 0;
}

static void close_steps(void *memory)
{
    clear_making(&((Steps *)memory)->made);
    step_free(&((Steps *)memory)->probe);
}

void steps_open(App *app)
{
    const Place *place = &app->session->place;
    bool from_plan = app->screen == &plan_screen;
    app_show(app, &steps_screen);
    if (from_plan && !shows_side(app))
        app_say(app, "Not %s, but the paper's lp-greedy k=%d. Press → to step.",
                side_label(&place->sides[place->focus], app->session->instance).text,
                app->session->k);
}

static const Action actions[] = {
    ACTION_GROUP("Time"),
    {"step-back",
     {INPUT_LEFT, INPUT_BACKSPACE, ','},
     "step",
     "the step before",
     previous_step,
     NULL},
    {"step", {INPUT_RIGHT, SHARED_KEY_STEP, 'l'}, "step", "the next step", next_step, NULL},
    {"skip-trials", {'n'}, "skip tries", "skip to the least t that fits", skip_trials, is_trying},
    {"day-in-explore",
     {INPUT_ENTER, 'y'},
     "Explore",
     "make this plan a side, and follow its day in Explore",
     go_on_in_explore,
     has_plan},
    ACTION_GROUP("Ask"),
    {"lower-t", {'t'}, "move t", "try a t that is 5% smaller", lower_t, has_search},
    {"raise-t", {'T'}, "move t", "try a t that is 5% larger", raise_t, has_search},
    {"previous-row",
     {INPUT_UP, 'k'},
     "explain a row",
     "read the row above",
     previous_row,
     has_rows},
    {"next-row",
     {INPUT_DOWN, 'j'},
     "explain a row",
     "read the next row, in words and numbers",
     next_row,
     has_rows},
    {"previous-job", {'['}, "job", "select the job before", previous_job, has_jobs},
    {"next-job",
     {']'},
     "job",
     "select the next job, and see where its size goes",
     next_job,
     has_jobs},
    {"select-nothing",
     {INPUT_ESCAPE},
     NULL,
     "back to the step's own sentence and t",
     clear_questions,
     has_question},
    ACTION_GROUP("Jump"),
    {"worked-example", {'w'}, "example", "open the worked example", open_worked, is_another},
    {"next-stage", {SHARED_KEY_VIEW, INPUT_PAGE_DOWN}, "stage", "the next stage", next_stage, NULL},
    {"previous-stage",
     {SHARED_KEY_VIEW_BACK, INPUT_PAGE_UP},
     NULL,
     "the start of this stage, or of the one before",
     previous_stage,
     NULL},
    {"play", {SHARED_KEY_PLAY}, "play", "play or pause the steps", toggle_play, NULL},
    {"faster", {'>'}, NULL, "play faster", play_faster, NULL},
    {"slower", {'<'}, NULL, "play slower", play_slower, NULL},
    ACTION_GROUP("Plan"),
    {"paper-planner", {'a'}, "planner", "choose among the paper's planners", choose_planner, NULL},
    {"more-k", {'+', '='}, "k", "one more machine a job", more_k, NULL},
    {"less-k", {'-'}, "k", "one machine less a job", less_k, NULL},
    {"export-steps",
     {SHARED_KEY_EXPORT},
     "export",
     "export this step, or all, as SVG",
     export_choose,
     is_ready},
    {0},
};

const Screen steps_screen = {
    .name = "steps",
    .title = "Steps",
    .actions = actions,
    .state_size = sizeof(Steps),
    .exports = exports,
    .under = &classes_screen,
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .show = show,
    .close = close_steps,
};
