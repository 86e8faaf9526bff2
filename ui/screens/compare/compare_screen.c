/* The Compare screen: every planner and policy as a bar, or a backtest of them. */
#include <math.h>

#include "report/comparison_report.h"
#include "report/exact_report.h"
#include "session/sides.h"
#include "ui/app/app.h"
#include "ui/desks/plans.h"
#include "ui/desks/studies.h"
#include "ui/screens/screens.h"
#include "ui/widgets/list.h"

enum {
    NAME_WIDTH = 12,
    ESTIMATE_WIDTH = 16,
    WIDE = 110,
    USUAL_ROWS = 15,
    QUICK_ASSIGNMENTS = 5000, /* up to here the exact optima are found unasked */
};

static const char *const tab_names[] = {"Samples", "Backtest", NULL};

typedef struct {
    bool begun;
    bool backtest;
    List list;
} Compare;

static Compare *state_of(const App *app)
{
    return app_state(app, &compare_screen);
}

static ResultKind kind_of(const App *app)
{
    return state_of(app)->backtest ? RESULT_BACKTEST : RESULT_COMPARISON;
}

static const Comparison *shown(const App *app)
{
    return studies_view(app, kind_of(app)).value;
}

static bool has_periods(const App *app)
{
    return instance_periods(app->session->instance) > 1;
}

static StudyOrder order_of(const App *app)
{
    return (StudyOrder){.kind = kind_of(app)};
}

static void update(App *app)
{
    Compare *state = state_of(app);
    const Instance *instance = app->session->instance;
    Error error;
    if (!state->begun)
        state->backtest = session_result(app->session, RESULT_BACKTEST) != NULL;
    state->begun = true;
    state->backtest = state->backtest && has_periods(app);
    StudyOrder order = order_of(app);
    studies_offer(app, &order);
    if (pow(instance->machines.count, instance->jobs.count) <= QUICK_ASSIGNMENTS &&
        exact_check(instance, &error))
        studies_offer(app, &(StudyOrder){.kind = RESULT_EXACT});
}

static Style row_ink(const Row *row)
{
    return row->kind == CONTENDER_PLANNER  ? INK_B
           : row->kind == CONTENDER_POLICY ? INK_A
                                           : INK_FAINT;
}

/* Solid up to the lower bound, shaded from there to the mean, and a line to the interval's end. */
static void draw_row_bar(Canvas *canvas, Rect bar, const Row *row, double most)
{
    int high = (int)lround(fmin(row->makespan.high / most, 1) * bar.width);
    int mean = (int)lround(fmin(row->makespan.mean / most, 1) * bar.width);
    int bound = (int)lround(fmin(row->lower_bound.mean / most, 1) * bar.width);
    canvas_fill(canvas, (Rect){bar.x, bar.y, high, 1}, L'─', row_ink(row));
    if (high > mean)
        canvas_put(canvas, bar.x + high - 1, bar.y, L'┤', row_ink(row));
    canvas_fill(canvas, (Rect){bar.x, bar.y, mean, 1}, L'▒', row_ink(row));
    canvas_fill(canvas, (Rect){bar.x, bar.y, int_min(bound, mean), 1}, L'▇', row_ink(row));
}

static int numbers_width(int width)
{
    return (width >= WIDE ? 4 : 2) * ESTIMATE_WIDTH;
}

static void write_row(Pen *pen, const Row *row, double most, bool selected)
{
    pen_cell(pen, selected ? STYLE_SELECTED : row_ink(row) | STYLE_BOLD, NAME_WIDTH, "%s",
             row->name);
    if (row->kind == CONTENDER_PLANNER)
        pen_cell(pen, INK_FAINT, -7, "%d%s", row->width, row->guaranteed ? " ✓" : "  ");
    else
        pen_cell(pen, INK_FAINT, -7, "%s", row->kind == CONTENDER_POLICY ? "policy" : "all  ");
    pen->x++;
    int width = pen->area.width;
    draw_row_bar(pen->canvas, pen_take(pen, width - pen->x - numbers_width(width)), row, most);
    pen_cell(pen, STYLE_BOLD, -ESTIMATE_WIDTH, "%s", text_estimate(row->makespan).text);
    pen_cell(pen, INK_PLAIN, -ESTIMATE_WIDTH, "%s", text_estimate(row->ratio).text);
    if (width >= WIDE) {
        pen_cell(pen, INK_PLAIN, -ESTIMATE_WIDTH, "%s", text_estimate(row->lower_bound).text);
        pen_cell(pen, INK_PLAIN, -ESTIMATE_WIDTH, "%s", text_estimate(row->p95).text);
    }
}

static const Row *selected_row(const App *app)
{
    const Comparison *comparison = shown(app);
    int row = state_of(app)->list.selected;
    return comparison && row < comparison->row_count ? &comparison->rows[row] : NULL;
}

static bool has_row(const App *app)
{
    return selected_row(app) != NULL;
}

static void explore_row(App *app)
{
    Place *place = &app->session->place;
    side_choose(app->session, 1, selected_row(app)->name, shown(app)->k);
    if (place->replaying != state_of(app)->backtest) {
        place->replaying = state_of(app)->backtest;
        place->sample = place->samples_seen = 0;
        session_set_sizes(app->session, NULL, false, NULL);
    }
    app_show(app, &explore_screen);
}

static void click_row(App *app, int row)
{
    if (row == state_of(app)->list.selected && has_row(app))
        explore_row(app);
    state_of(app)->list.selected = row;
}

static void draw_rows(App *app, Rect inside, const Comparison *comparison)
{
    static const char *const headings[] = {"makespan", "× omniscient", "lower bound",
                                           "95th percentile"};
    List *list = &state_of(app)->list;
    double most = 1e-300;
    for (int i = 0; i < comparison->row_count; i++)
        most = fmax(most, comparison->rows[i].makespan.high);
    Pen pen = pen_lines(&app->canvas, rect_cut_top(&inside, 1));
    pen_cell(&pen, INK_FAINT, inside.width - numbers_width(inside.width), "%*s", NAME_WIDTH + 7,
             "machines");
    for (int i = 0; i < numbers_width(inside.width) / ESTIMATE_WIDTH; i++)
        pen_cell(&pen, INK_FAINT, -ESTIMATE_WIDTH, "%s", headings[i]);
    list_fit(list, comparison->row_count, inside.height);
    int spacing = inside.height >= 2 * int_max(comparison->row_count, USUAL_ROWS) - 1 ? 2 : 1;
    pen = pen_lines(&app->canvas, inside);
    for (int row = list->first; row < list->first + list->shown; row++) {
        app_clickable(app, (Rect){inside.x, inside.y + pen.y, inside.width, 1}, click_row, row);
        write_row(&pen, &comparison->rows[row], most, row == list->selected);
        pen.y += spacing;
        pen.x = 0;
    }
    draw_scrollbar(&app->canvas, inside, list->first, list->shown, list->count);
}

static void write_findings(App *app, Pen *pen, const Comparison *comparison)
{
    const Session *session = app->session;
    StudyView exact = studies_view(app, RESULT_EXACT);
    if (comparison->k != session->k || comparison->seed != session->seed ||
        (comparison->samples != session->samples && !state_of(app)->backtest))
        pen_write(pen, INK_WARN | STYLE_BOLD,
                  "k, the seed or the samples have changed since: r runs it again.\n");
    if (*comparison->doubt.text)
        pen_print(pen, INK_WARN, "%s ", comparison->doubt.text);
    if (exact.value && !exact.stale && !state_of(app)->backtest) {
        pen_write(pen, INK_PLAIN, optima_gaps(exact.value, comparison->k).text);
        return;
    }
    pen_print(pen, INK_PLAIN, "%s%s%s", comparison_price(comparison).text,
              comparison->best_plan < 0 ? "" : " ", comparison_adaptivity(comparison).text);
}

static void choose_tab(App *app, int tab)
{
    state_of(app)->backtest = tab == 1;
}

static void write_footing(App *app, Rect box)
{
    const Row *row = selected_row(app);
    Pen pen = box_bottom(&app->canvas, box);
    pen_write(&pen, INK_FAINT, " ▇ lower bound  ▒ mean  ┤ 95% interval  ✓ guaranteed ");
    if (row && row->idle_machines > 0)
        pen_print(&pen, INK_WARN, " %s machines idle ", text_count(row->idle_machines).text);
}

static void draw(App *app, Rect area)
{
    StudyView view = studies_view(app, kind_of(app));
    const Comparison *comparison = view.value;
    if (comparison && !view.stale) {
        Pen pen = pen_wrapping(&app->canvas, (Rect){.width = area.width - 2});
        write_findings(app, &pen, comparison);
        Rect words = rect_cut_bottom(&area, int_min(pen_height(&pen), area.height / 3));
        pen = pen_wrapping(&app->canvas, rect_inset(words, 1, 0));
        write_findings(app, &pen, comparison);
    }
    Rect inside =
        draw_box(&app->canvas, area, has_periods(app) ? "" : "Mean makespan: shorter is better");
    if (has_periods(app))
        draw_tabs_on(app, area, tab_names, 2, state_of(app)->backtest, choose_tab);
    if (!comparison) {
        studies_draw_waiting(app, inside, &view, "r");
        return;
    }
    draw_rows(app, inside, comparison);
    write_footing(app, area);
    if (view.stale)
        studies_mark_stale(app, area, "r");
}

static void write_headline(App *app, Pen *pen)
{
    const Comparison *comparison = shown(app);
    int k = comparison ? comparison->k : app->session->k;
    if (!state_of(app)->backtest)
        pen_print(pen, INK_PLAIN, "All of them on the same %s samples, with k=%d%s",
                  text_count(comparison ? comparison->samples : app->session->samples).text, k,
                  comparison && comparison->redraw ? ", redrawn" : "");
    else if (comparison && comparison->trained_periods)
        pen_print(pen, INK_PLAIN, "Planned on %d periods, replayed on the next %d, k=%d",
                  comparison->trained_periods, comparison->samples, k);
    else
        pen_write(pen, INK_PLAIN, "Planned on the earlier periods, replayed on the later");
}

static void run_again(App *app)
{
    StudyOrder order = order_of(app);
    studies_start(app, &order);
}

static void toggle_redraw(App *app)
{
    plans_toggle_redraw(app);
    run_again(app);
}

static void solve_exactly(App *app)
{
    studies_start(app, &(StudyOrder){.kind = RESULT_EXACT});
}

static void toggle_backtest(App *app)
{
    if (has_periods(app))
        state_of(app)->backtest ^= true;
    else
        app_say(app,
                "A backtest needs a history with periods, such as days or builds: o opens one.");
}

static void export_result(App *app)
{
    studies_export(app, kind_of(app));
}

static bool move(App *app, const Input *input)
{
    return list_key(&state_of(app)->list, input->key, true);
}

static bool show(App *app, const char *view)
{
    state_of(app)->begun = true;
    choose_tab(app, view_named(tab_names, view));
    return view_named(tab_names, view) >= 0;
}

static const Action actions[] = {
    {"explore-row",
     {INPUT_ENTER},
     "explore",
     "show the selected row as side B in Explore",
     explore_row,
     has_row},
    {"compare", {'r'}, "run", "run the comparison again", run_again, NULL},
    {"backtest", {'t'}, "backtest", "switch between samples and a backtest", toggle_backtest, NULL},
    {"exact", {'e'}, "exact", "find the exact optima of a small instance", solve_exactly, NULL},
    {"export-comparison",
     {'x'},
     "export",
     "export the bars as SVG, or the table as CSV",
     export_result,
     NULL},
    {"compare-redrawn",
     {'d'},
     NULL,
     "draw random reservations anew for each sample, or stop",
     toggle_redraw,
     NULL},
    {0},
};

const Screen compare_screen = {
    .name = "compare",
    .title = "Compare",
    .actions = actions,
    .state_size = sizeof(Compare),
    .headline = write_headline,
    .draw = draw,
    .update = update,
    .input = move,
    .show = show,
};
