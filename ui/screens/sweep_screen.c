/* The Sweep screen: what k buys, and cost against any parameter. */
#include <math.h>
#include <string.h>

#include "model/family.h"
#include "report/sweep_report.h"
#include "ui/dialogs/form.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/screens.h"
#include "ui/services/studies.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/marks.h"

typedef struct {
    bool begun;
    bool sweeping; /* the second tab */
    int point;
    double within;
} SweepState;

static SweepState *state_of(const App *app)
{
    return app_state(app, &sweep_screen);
}

static ResultKind kind_of(const App *app)
{
    return state_of(app)->sweeping ? RESULT_SWEEP : RESULT_TRADEOFF;
}

static const Sweep *shown(const App *app)
{
    return studies_view(app, kind_of(app)).value;
}

static StudyOrder tradeoff_order(const App *app)
{
    double within = state_of(app)->within;
    return (StudyOrder){.kind = RESULT_TRADEOFF, .within = within > 0 ? within : USUAL_WITHIN};
}

static void update(App *app)
{
    SweepState *state = state_of(app);
    if (!state->begun)
        state->sweeping = session_result(app->session, RESULT_SWEEP) != NULL;
    state->begun = true;
    StudyOrder order = tradeoff_order(app);
    if (state->sweeping)
        studies_withdraw(app, RESULT_TRADEOFF);
    else
        studies_offer(app, &order);
}

static void choose_tab(App *app, int tab)
{
    state_of(app)->sweeping = tab == 1;
}

static bool is_redrawn(const Comparison *comparison)
{
    bool any = false;
    for (int i = 0; i < comparison->row_count; i++)
        any = any || studies_row_is_redrawn(comparison, &comparison->rows[i]);
    return any;
}

static void write_words(const App *app, Pen *pen, const SweepPoint *point)
{
    StudyView view = studies_view(app, kind_of(app));
    const Sweep *sweep = view.value;
    const Comparison *comparison = &point->comparison;
    studies_write_status(app, pen, kind_of(app), "Enter");
    if (view.stale)
        return;
    if (sweep->within > 0)
        pen_write(pen, STYLE_BOLD, sweep_verdict(sweep).text);
    else
        pen_print(pen, INK_PLAIN, "At %s=%s. %s", sweep->varied,
                  (strchr(sweep->varied, '.') ? text_exact(point->value)
                                              : text_count((int64_t)fmin(point->value, 1e18)))
                      .text,
                  comparison_gaps(comparison).text);
    if (*sweep_second_machine(sweep).text)
        pen_print(pen, INK_PLAIN, " %s", sweep_second_machine(sweep).text);
    if (*sweep_doubt(sweep).text) {
        pen_write(pen, INK_PLAIN, " ");
        studies_write_doubt(pen, sweep_doubt(sweep).text);
    }
    if (!app->companion)
        pen_print(pen, INK_FAINT, " Omniscient sees every size and may use every %smachine.",
                  instance_has_only(app->session->instance) ? "allowed " : "");
    if (is_redrawn(comparison))
        pen_write(pen, INK_PLAIN, " Random reservations are redrawn for each sample (D stops it).");
}

/* As high as any point's, so that the plot holds still. */
static void draw_words(App *app, Rect *area, const Sweep *sweep, const SweepPoint *point)
{
    int height = 0;
    for (int i = 0; i < sweep->point_count; i++) {
        Pen measure = pen_wrapping(&app->canvas, (Rect){.width = area->width - 2});
        write_words(app, &measure, &sweep->points[i]);
        height = int_max(height, pen_height(&measure));
    }
    Pen pen = pen_wrapping(&app->canvas, rect_inset(rect_cut_bottom(area, height), 1, 0));
    write_words(app, &pen, point);
}

static void draw(App *app, Rect area)
{
    SweepState *state = state_of(app);
    StudyView view = studies_view(app, kind_of(app));
    const Sweep *sweep = view.value;
    const SweepPoint *point = sweep && sweep->point_count > 0
                                  ? &sweep->points[int_min(state->point, sweep->point_count - 1)]
                                  : NULL;
    if (point)
        draw_words(app, &area, sweep, point);
    Rect inside = draw_box(&app->canvas, area, "%s", "");
    const char *tabs[] = {studies_trade_slots(app->session->instance, app->session->k)
                              ? "What slots buy"
                              : "What k buys",
                          "Sweep", NULL};
    draw_tabs_on(app, area, tabs, 2, state->sweeping, choose_tab);
    if (!point) {
        studies_draw_waiting(app, inside, &view, "Enter");
        return;
    }
    Plot plot = {0};
    Error error;
    sweep_plot(&plot, sweep);
    if (plot_ok(&plot, &error))
        draw_lines(&app->canvas, inside, &plot, point->value);
    plot_free(&plot);
    Pen pen = box_bottom(&app->canvas, area);
    pen_print(&pen, INK_FAINT, " %s%s, %s%s ", comparison_axis(&point->comparison).text,
              area.width < 80 || *point->comparison.unit ? "" : " (time until all is done)",
              text_counted(point->comparison.samples, "sample").text,
              point->comparison.samples > 1 ? ", 95% intervals" : "");
    if (view.stale)
        canvas_restyle(&app->canvas, inside, INK_FRAME);
}

static void write_headline(App *app, Pen *pen)
{
    const Sweep *sweep = shown(app);
    if (!state_of(app)->sweeping)
        pen_write(pen, INK_PLAIN,
                  studies_trade_slots(app->session->instance, app->session->k)
                      ? "What it buys to give each machine more slots"
                      : "What it buys to reserve k machines for each job");
    else
        pen_print(pen, INK_PLAIN, "How the cost changes with %s",
                  sweep ? sweep->varied : "k or a parameter");
}

static bool read_order(const Form *form, StudyOrder *order, Error *error)
{
    *order = (StudyOrder){.kind = RESULT_SWEEP};
    return vary_parse(&order->vary, form_text(form, 0), error) &&
           (!*form_text(form, 1) || contenders_parse(form_text(form, 1), &order->only, error));
}

static bool check_sweep(App *app, Form *form, Error *error)
{
    (void)app;
    StudyOrder order;
    return read_order(form, &order, error);
}

static bool submit_sweep(App *app, Form *form, Error *error)
{
    StudyOrder order;
    if (!read_order(form, &order, error))
        return false;
    state_of(app)->sweeping = true;
    studies_start(app, &order);
    return true;
}

static const char *usual_vary(const Session *session)
{
    const Family *family = family_find(session->family);
    const char *vary = "k=1..4";
    for (int i = 0; family && family->parameters[i].name; i++) {
        if (strcmp(family->parameters[i].name, "m") == 0)
            return "m=16,32,64,128,256";
        if (strcmp(family->parameters[i].name, "delta") == 0)
            vary = "delta=2,4,8";
    }
    return vary;
}

static void ask_sweep(App *app)
{
    static const FormKind kind = {
        .size = sizeof(Form), .submit = submit_sweep, .check = check_sweep};
    Form *form = form_open(app, &kind, "A new sweep");
    if (!form)
        return;
    form_add(form, "Vary", usual_vary(app->session),
             "k=1..4, slots=3..6, a family's m=8,16, or GROUP.speed=1,2.5 (.count, .scale)");
    form_add(form, "Lines", "uniform,mean-lpt,list",
             "Planners and policies between commas; empty for all");
}

static void run_again(App *app)
{
    StudyOrder order = tradeoff_order(app);
    if (state_of(app)->sweeping)
        ask_sweep(app);
    else
        studies_start(app, &order);
}

static bool set_within(App *app, const char *text, Error *error)
{
    double percent;
    if (!law_read_number(&text, &percent) || percent <= 0 || text[strspn(text, " %")])
        return FAIL(error, "Type a number above 0.");
    state_of(app)->within = percent / 100;
    state_of(app)->sweeping = false;
    run_again(app);
    return true;
}

static void ask_within(App *app)
{
    prompt_open(app, "Near enough", "Within how many percent of the omniscient makespan?",
                text_brief(100 * tradeoff_order(app).within).text, set_within);
}

static void move_point(App *app, int change)
{
    int last = shown(app) ? shown(app)->point_count - 1 : 0;
    state_of(app)->point = int_clamp(int_min(state_of(app)->point, last) + change, 0, last);
}

static void next_point(App *app)
{
    move_point(app, 1);
}

static void previous_point(App *app)
{
    move_point(app, -1);
}

static void switch_tab(App *app)
{
    state_of(app)->sweeping ^= true;
}

static void export_result(App *app)
{
    studies_export(app, kind_of(app));
}

static bool show(App *app, const char *view)
{
    static const char *const views[] = {"tradeoff", "sweep", NULL};
    state_of(app)->begun = true;
    state_of(app)->point = MOST_POINTS;
    choose_tab(app, view_named(views, view));
    return view_named(views, view) >= 0;
}

static const Action actions[] = {
    {"previous-point",
     {INPUT_LEFT, 'h', INPUT_UP},
     "point",
     "read the point before",
     previous_point,
     NULL},
    {"next-point",
     {INPUT_RIGHT, 'l', INPUT_DOWN},
     "point",
     "read the next point",
     next_point,
     NULL},
    {"new-sweep", {'n'}, "new sweep", "sweep over k or a number of the instance", ask_sweep, NULL},
    {"switch-sweep",
     {SHARED_KEY_VIEW, 't'},
     "view",
     "switch between what k buys and the sweep",
     switch_tab,
     NULL},
    {"within", {'w'}, "within", "set how near omniscient is near enough", ask_within, NULL},
    {"export-sweep",
     {SHARED_KEY_EXPORT},
     "export",
     "export the plot as SVG, or the table as CSV",
     export_result,
     NULL},
    {"sweep-again", {INPUT_ENTER, 'r'}, "run", "run it again", run_again, NULL},
    {0},
};

const Screen sweep_screen = {
    .name = "sweep",
    .title = "Sweep",
    .actions = actions,
    .state_size = sizeof(SweepState),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .show = show,
};
