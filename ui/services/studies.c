#include "ui/services/studies.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "exact/exact.h"
#include "report/sweep_report.h"
#include "session/sides.h"
#include "study/backtest.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"

typedef struct {
    uint64_t fingerprint; /* of the instance that it was last started for */
    const Result *partial;
    Error error; /* why that ended without a result */
} StudyService;

typedef struct {
    StudyService kinds[RESULT_KINDS];
    ResultKind exported;
} Studies;

static Studies *state_of(const App *app)
{
    return app_service(app, &studies_service);
}

typedef struct {
    ResultKind kind;
    SweepRequest request;
    char *family;
    Work *work;
    const Result *result;
} Study;

static const Instance *instance_of(const Study *study)
{
    return study->request.compare.instance;
}

/* News that cannot be allocated is only skipped. */
static void post(const Study *study, void *value)
{
    Error error;
    const Result **news = NEW(const Result *, 1, &error);
    if (news && (*news = result_adopt(study->kind, value, instance_of(study), &error)))
        work_post(study->work, news);
    else
        free(news);
}

static void post_comparison(void *study, const Comparison *so_far)
{
    Comparison copy = *so_far;
    post(study, &copy);
}

static void post_sweep(void *study, const Sweep *so_far)
{
    Error error;
    Sweep copy;
    if (sweep_copy(&copy, so_far, &error))
        post(study, &copy);
    sweep_free(&copy);
}

static bool keep(Study *study, void *value, Error *error)
{
    study->result = result_adopt(study->kind, value, instance_of(study), error);
    return study->result != NULL;
}

static bool run_study(void *context, Work *work, Error *error)
{
    Study *study = context;
    Task *task = &work->task;
    study->work = work;
    if (study->kind == RESULT_EXACT) {
        Optima optima;
        return exact_run(&optima, instance_of(study), task, error) && keep(study, &optima, error);
    }
    if (study->kind == RESULT_SWEEP || study->kind == RESULT_TRADEOFF) {
        Sweep sweep;
        study->request.notify = post_sweep;
        study->request.context = study;
        bool ok = sweep_run(&sweep, &study->request, task, error) && keep(study, &sweep, error);
        sweep_free(&sweep);
        return ok;
    }
    Comparison comparison;
    CompareRequest *request = &study->request.compare;
    request->notify = post_comparison;
    request->context = study;
    return (study->kind == RESULT_BACKTEST
                ? backtest_run(&comparison, request, USUAL_TRAINING_SHARE, false, task, error)
                : compare_run(&comparison, request, task, error)) &&
           keep(study, &comparison, error);
}

static void finish_study(void *owner, void *context, const Error *error)
{
    App *app = owner;
    const Study *study = context;
    StudyService *service = &state_of(app)->kinds[study->kind];
    if (error) {
        service->error = *error;
        app_fail(app, error);
        return;
    }
    result_release(service->partial);
    service->partial = NULL;
    session_keep_result(app->session, study->result);
}

static void release_study(void *context)
{
    Study *study = context;
    result_release(study->result);
    plan_release(study->request.compare.by_hand);
    own_rows_free(&study->request.compare.own);
    instance_release(instance_of(study));
    free(study->family);
    free(study);
}

static void show_partial(void *owner, void *context, void *news)
{
    StudyService *service = &state_of(owner)->kinds[((const Study *)context)->kind];
    result_release(service->partial);
    service->partial = result_retain(*(const Result **)news);
}

static void free_partial(void *news)
{
    result_release(*(const Result **)news);
    free(news);
}

#define STUDY_WORK(label)                                                                          \
    {                                                                                              \
        label, run_study, finish_study, release_study, show_partial, free_partial, NULL, false     \
    }

static const WorkKind works[RESULT_KINDS] = {
    [RESULT_COMPARISON] = STUDY_WORK("Comparing"),   [RESULT_SWEEP] = STUDY_WORK("Sweeping"),
    [RESULT_TRADEOFF] = STUDY_WORK("Trying each k"), [RESULT_EXACT] = STUDY_WORK("Solving exactly"),
    [RESULT_BACKTEST] = STUDY_WORK("Backtesting"),
};

bool studies_trade_slots(const Instance *instance, int k)
{
    return instance_lifts_k(instance, k) && !instance_has_only(instance);
}

/* Where only the slots limit the copies, they are what there is to buy. */
static void ask_tradeoff(SweepRequest *request, double within)
{
    const Instance *instance = request->compare.instance;
    int k = request->compare.options.k;
    if (!studies_trade_slots(instance, k)) {
        int most = instance_lifts_k(instance, k) ? USUAL_MOST_K : int_max(USUAL_MOST_K, k);
        sweep_ask_tradeoff(request, planner_default(), most, within);
        return;
    }
    int fewest = (instance->jobs.count - 1) / instance->machines.count + 1;
    request->vary = (Vary){.name = "slots"};
    while (request->vary.count < USUAL_MOST_K) {
        request->vary.values[request->vary.count] = fewest + request->vary.count;
        request->vary.count++;
    }
    sweep_ask_slots(request, planner_default(), within);
}

void studies_start(App *app, const StudyOrder *order)
{
    const Session *session = app->session;
    StudyService *service = &state_of(app)->kinds[order->kind];
    app->studies_begun++;
    result_release(service->partial);
    *service = (StudyService){.fingerprint = session->instance->fingerprint};
    Study *study = app_allocate(app, sizeof *study);
    if (!study)
        return;
    study->kind = order->kind;
    study->family = *session->family ? memory_string(session->family, &service->error) : NULL;
    study->request.family = study->family;
    study->request.vary = order->vary;
    study->request.second = order->second;
    study->request.compare = (CompareRequest){
        .instance = instance_retain(session->instance),
        .options = {.k = session->k, .seed = session->seed},
        .samples = session->samples,
        .only = order->only,
        .redraw = session_redraws(session),
        .by_hand = order->kind == RESULT_COMPARISON ? plan_retain(sides_hand_plan(session)) : NULL,
    };
    if (order->kind == RESULT_COMPARISON)
        study->request.compare.own = sides_own_rows(session);
    study->request.has_k =
        session->instance->all_have_slots && !instance_lifts_k(session->instance, session->k);
    if (order->kind == RESULT_TRADEOFF)
        ask_tradeoff(&study->request, order->within);
    app_start(app, &works[order->kind], study);
}

void studies_offer(App *app, const StudyOrder *order)
{
    if (state_of(app)->kinds[order->kind].fingerprint != app->session->instance->fingerprint &&
        !studies_view(app, order->kind).value)
        studies_start(app, order);
}

void studies_withdraw(App *app, ResultKind kind)
{
    StudyService *service = &state_of(app)->kinds[kind];
    bool has_shown = service->partial || session_result(app->session, kind) ||
                     session_stale_result(app->session, kind);
    if (has_shown || !app_is_running(app, &works[kind]))
        return;
    workers_abandon(&app->workers, &works[kind]);
    *service = (StudyService){0};
}

StudyView studies_view(const App *app, ResultKind kind)
{
    const Session *session = app->session;
    const StudyService *service = &state_of(app)->kinds[kind];
    bool asked = service->fingerprint == session->instance->fingerprint;
    StudyView view = {.running = asked && app_is_running(app, &works[kind]),
                      .error = asked && service->error.kind != ERROR_NONE ? &service->error : NULL};
    view.result = view.running ? NULL : session_result(session, kind);
    if (!view.result && asked)
        view.result = service->partial;
    if (!view.result && !view.running && kind != RESULT_EXACT) {
        view.result = session_stale_result(session, kind);
        view.stale = view.result != NULL;
    }
    view.value = view.result ? view.result->value : NULL;
    return view;
}

void studies_draw_waiting(App *app, Rect area, const StudyView *view, const char *start)
{
    char text[sizeof view->error->message + 64] = "Working…";
    if (!view->running)
        snprintf(text, sizeof text, "No result%s%s. Press %s to run it.",
                 view->error ? ": " : " yet", view->error ? view->error->message : "", start);
    draw_notice(&app->canvas, area, view->running ? INK_FAINT : INK_PLAIN, text);
}

/* NULL if the result was made with the session's present settings. */
static const char *changed_setting(const Session *session, const Result *result)
{
    const Comparison *comparison = result->value;
    bool varies_k = false;
    if (result->kind == RESULT_SWEEP || result->kind == RESULT_TRADEOFF) {
        const Sweep *sweep = result->value;
        if (sweep->point_count == 0)
            return NULL;
        comparison = &sweep->points[0].comparison;
        varies_k = sweep_varies(sweep, "k");
    }
    if (comparison->k != session->k && !varies_k)
        return "k";
    if (comparison->seed != session->seed)
        return "the seed";
    if (comparison->samples != session->samples && result->kind != RESULT_BACKTEST)
        return "the number of samples";
    return comparison->redraw != session_redraws(session) ? "redrawing" : NULL;
}

void studies_write_doubt(Pen *pen, const char *doubt)
{
    static const char flag[] = "--redraw";
    const char *at = strstr(doubt, flag);
    if (at)
        pen_print(pen, INK_WARN, "%.*sthe key D%s", (int)(at - doubt), doubt, at + strlen(flag));
    else
        pen_write(pen, INK_WARN, doubt);
}

void studies_write_status(const App *app, Pen *pen, ResultKind kind, const char *start)
{
    StudyView view = studies_view(app, kind);
    if (!view.result)
        return;
    const char *changed = view.stale ? "the instance" : changed_setting(app->session, view.result);
    if (view.error && view.error->kind != ERROR_CANCELLED)
        pen_print(pen, INK_BAD | STYLE_BOLD, "The last run failed: %s.\n", view.error->message);
    if (changed)
        pen_print(pen, (view.stale ? INK_BAD : INK_WARN) | STYLE_BOLD,
                  "Out of date: %s has changed. %s runs it again.\n", changed, start);
    else if (view.error && view.result == state_of(app)->kinds[kind].partial)
        pen_print(pen, INK_WARN | STYLE_BOLD, "This is only a part. %s runs it again.\n", start);
}

bool studies_row_is_redrawn(const Comparison *comparison, const Row *row)
{
    Contender contender = contender_find(row->name);
    return comparison->redraw && contender_is_drawn(&contender);
}

static const Result *exported(const App *app, Error *error)
{
    StudyView view = studies_view(app, state_of(app)->exported);
    if (view.result && !view.stale)
        return view.result;
    FAIL(error, "there is no current result to export");
    return NULL;
}

static bool write_table(App *app, FILE *stream, Error *error)
{
    const Result *result = exported(app, error);
    Table table = {0};
    if (result)
        result_table(result, &table);
    bool ok = result && table_write_csv(&table, stream, error);
    table_free(&table);
    return ok;
}

static bool write_plot(App *app, FILE *stream, Error *error)
{
    const Result *result = exported(app, error);
    Plot plot = {0};
    if (result && (result->kind == RESULT_SWEEP || result->kind == RESULT_TRADEOFF))
        return sweep_write_svg(result->value, stream, error);
    if (result)
        comparison_plot(&plot, result->value);
    bool ok = result && plot_write_svg(&plot, stream, error);
    plot_free(&plot);
    return ok;
}

static void ask_file(App *app, int as_table)
{
    char offer[32];
    snprintf(offer, sizeof offer, "%s.%s", result_kind_name(state_of(app)->exported),
             as_table ? "csv" : "svg");
    export_open(app, as_table ? "Export the table as CSV" : "Export the plot as SVG", offer,
                as_table ? write_table : write_plot);
}

void studies_export(App *app, ResultKind kind)
{
    Error error;
    state_of(app)->exported = kind;
    const Result *result = exported(app, &error);
    if (!result) {
        app_fail(app, &error);
        return;
    }
    bool is_part = result == state_of(app)->kinds[kind].partial;
    Menu *menu = menu_open(app, is_part ? "Export the part that is done" : "Export", ask_file);
    menu_add(menu, false, "plot", "SVG", "for slides");
    menu_add(menu, true, "table", "CSV", "every number in full, with its interval");
}

static void close_studies(void *state)
{
    for (int kind = 0; kind < RESULT_KINDS; kind++)
        result_release(((Studies *)state)->kinds[kind].partial);
}

const Service studies_service = {.state_size = sizeof(Studies), .close = close_studies};
