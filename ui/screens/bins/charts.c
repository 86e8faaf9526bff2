/* The views that are charts: the gap, the growth, the shares, and what a command saved. */
#include "base/text.h"
#include "report/experiment_report.h"
#include "ui/dialogs/menu.h"
#include "ui/dialogs/prompt.h"
#include "ui/screens/bins/parts.h"
#include "ui/services/studies.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/passage.h"

enum {
    NAME_WIDTH = 14,
    ESTIMATE_WIDTH = 20,
};

const Experiment *charts_saved(const App *app, Process process)
{
    return studies_view(app, process == PROCESS_THROW ? RESULT_THROW : RESULT_QUEUE).value;
}

const Experiment *charts_experiment(const App *app)
{
    const BinsState *state = bins_state(app);
    const Experiment *experiment = &state->growth.experiment;
    if (state->settings.view == BINS_SAVED) {
        experiment = charts_saved(app, state->saved);
        experiment = experiment ? experiment : charts_saved(app, !state->saved);
    }
    return !bins_is_live(state->settings.view) && experiment && experiment->point_count > 0
               ? experiment
               : NULL;
}

const ExperimentPoint *charts_point(const App *app)
{
    const Experiment *experiment = charts_experiment(app);
    return experiment
               ? &experiment->points[int_min(bins_state(app)->size, experiment->point_count - 1)]
               : NULL;
}

static bool make_plot(const App *app, Plot *plot)
{
    BinsState *state = bins_state(app);
    BinsView view = state->settings.view;
    const LiveFrame *frame = bins_watched(state)->frame;
    if ((view == BINS_BALLS || view == BINS_GAP) && frame && frame->thrown > 0)
        gaps_plot(plot, frame);
    else if (view == BINS_SHARES && charts_point(app))
        shares_plot(plot, charts_point(app));
    else if (charts_point(app))
        experiment_plot(plot, charts_experiment(app));
    Error error;
    return plot->series_count > 0 && plot_ok(plot, &error);
}

static double chosen_x(const App *app)
{
    BinsState *state = bins_state(app);
    const LiveFrame *frame = bins_watched(state)->frame;
    if (state->settings.view == BINS_GAP)
        return (double)frame->thrown / frame->setup.bins;
    return state->settings.view == BINS_SHARES ? state->load : charts_point(app)->value;
}

static const char *why_empty(const App *app)
{
    BinsView view = bins_state(app)->settings.view;
    if (view == BINS_GAP)
        return "The bins are empty. Press p to throw balls, and watch the gaps.";
    if (view == BINS_SAVED)
        return "Nothing is saved here. slbr throw and slbr queue take --save NAME.";
    return running_is_measuring(app) ? "Throwing…" : "It was stopped. Press p to throw again.";
}

static void draw_plot(App *app, Rect box)
{
    Plot plot = {0};
    if (!make_plot(app, &plot)) {
        draw_notice(&app->canvas, draw_box(&app->canvas, box, "%s", ""), INK_PLAIN, why_empty(app));
        plot_free(&plot);
        return;
    }
    BinsView view = bins_state(app)->settings.view;
    Rect inside = draw_box(&app->canvas, box, "%s%s", plot.y_label,
                           view == BINS_SHARES ? ", on a log scale" : "");
    draw_lines(&app->canvas, inside, &plot, chosen_x(app));
    plot_free(&plot);
    Pen pen = box_bottom(&app->canvas, box);
    if (view == BINS_GAP)
        pen_try(&pen, INK_FAINT, " one run, on the same draws ");
    else if (view != BINS_SAVED)
        pen_try(&pen, INK_FAINT, " %s of %s%s ",
                text_counted((int64_t)charts_point(app)->setup.runs, "run").text,
                text_counted((int64_t)charts_point(app)->value, "bin").text,
                view == BINS_GROWTH ? "; means with 95% intervals" : " together");
}

/* A line for each rule where its estimates fit beside it, and else one for each estimate. */
static void write_rows(Pen *pen, void *context)
{
    const ExperimentPoint *point = context;
    const RowEstimate *columns = row_estimates_of(point->setup.process);
    int name_width = pen->area.width - ROW_ESTIMATES * ESTIMATE_WIDTH;
    bool wide = name_width >= NAME_WIDTH;
    name_width = int_min(name_width, 2 * NAME_WIDTH);
    if (wide)
        pen_cell(pen, INK_FAINT, name_width, "rule");
    for (int i = 0; wide && i < ROW_ESTIMATES; i++)
        pen_cell(pen, INK_FAINT, -ESTIMATE_WIDTH, "%s", columns[i].heading);
    for (int row = 0; row < point->setup.rule_count; row++) {
        if (pen->x > 0)
            pen_newline(pen);
        pen_name_cell(pen, style_series(row) | STYLE_BOLD, wide ? name_width : pen->area.width,
                      point->rows[row].name);
        for (int i = 0; i < ROW_ESTIMATES; i++) {
            const Estimate *estimate = row_estimate(&point->rows[row], columns[i].key);
            NumberText text = estimate ? text_estimate(*estimate) : (NumberText){""};
            if (wide)
                pen_cell(pen, INK_PLAIN, -ESTIMATE_WIDTH, "%s", text.text);
            else
                pen_print(pen, INK_PLAIN, "\n  %s: %s", columns[i].heading, text.text);
        }
    }
}

static void draw_saved(App *app, Rect area, const char *varied)
{
    ExperimentPoint point = *charts_point(app);
    int height = passage_height(&app->canvas, area.width - 4, write_rows, &point) + 2;
    Rect plot = area;
    Rect rows = *varied ? rect_cut_bottom(&plot, int_min(height, area.height / 3 + 1)) : area;
    if (*varied && app_panel(app, area, &plot))
        draw_plot(app, plot);
    if (!app_panel(app, area, &rows))
        return;
    Rect inside =
        *varied ? draw_box(&app->canvas, rows, "At %s=%s", varied, text_brief(point.value).text)
                : draw_box(&app->canvas, rows, "Means with 95%% intervals");
    draw_passage(&app->canvas, inside, &bins_state(app)->scroll, write_rows, &point);
}

void charts_draw(App *app, Rect area)
{
    const Experiment *experiment = charts_experiment(app);
    if (bins_state(app)->settings.view == BINS_SAVED && experiment)
        draw_saved(app, area, experiment->varied);
    else
        draw_plot(app, area);
}

static bool write_plot(App *app, FILE *stream, Error *error)
{
    Plot plot = {0};
    bool ok = make_plot(app, &plot) ? plot_write_svg(&plot, stream, error)
                                    : FAIL(error, "there is no chart yet");
    plot_free(&plot);
    return ok;
}

static bool write_table(App *app, FILE *stream, Error *error)
{
    Table table = {0};
    if (!charts_experiment(app))
        return FAIL(error, "there is no table yet");
    experiment_table(&table, charts_experiment(app));
    bool ok = table_write_csv(&table, stream, error);
    table_free(&table);
    return ok;
}

static void ask_file(App *app, int as_table)
{
    static const char *const stems[] = {"gap", "gap", "growth", "shares", "queues", "experiment"};
    char offer[32];
    snprintf(offer, sizeof offer, "%s.%s", stems[bins_state(app)->settings.view],
             as_table ? "csv" : "svg");
    export_open(app, as_table ? "Export the table as CSV" : "Export the chart as SVG", offer,
                as_table ? write_table : write_plot);
}

void charts_export(App *app)
{
    BinsSettings *settings = &bins_state(app)->settings;
    settings->playing = false;
    if (settings->view != BINS_GROWTH && settings->view != BINS_SAVED) {
        ask_file(app, false);
        return;
    }
    Menu *menu = menu_open(app, "Export", ask_file);
    menu_add(menu, false, "plot", "SVG", "for slides");
    menu_add(menu, true, "table", "CSV", "every number in full, with its interval");
}
