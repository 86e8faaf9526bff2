/* The views that are charts: the gap, the growth, the shares, and what a command saved. */
#include "base/text.h"
#include "report/experiment_report.h"
#include "ui/screens/bins/views.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/passage.h"

enum {
    NAME_WIDTH = 14,
    ESTIMATE_WIDTH = 20,
};

bool charts_plot(const BinsScene *scene, Plot *plot)
{
    BinsView view = scene->settings->view;
    const LiveFrame *frame = scene->watched->frame;
    if (view == BINS_GAP && frame && frame->thrown > 0)
        gaps_plot(plot, frame);
    else if (view == BINS_SHARES && scene->point)
        shares_plot(plot, scene->point);
    else if (scene->point)
        experiment_plot(plot, scene->experiment);
    Error error;
    return plot->series_count > 0 && plot_ok(plot, &error);
}

static double chosen_x(const BinsScene *scene)
{
    const LiveFrame *frame = scene->watched->frame;
    if (scene->settings->view == BINS_GAP)
        return (double)frame->thrown / frame->setup.bins;
    return scene->settings->view == BINS_SHARES ? scene->load : scene->point->value;
}

static const char *why_empty(const BinsScene *scene)
{
    if (scene->settings->view == BINS_GAP)
        return "The bins are empty. Press p to throw balls, and watch the gaps.";
    if (scene->settings->view == BINS_SAVED)
        return "Nothing is saved here. slbr throw and slbr queue take --save NAME.";
    return scene->measuring ? "Throwing…" : "It was stopped. Press p to throw again.";
}

void charts_draw(App *app, const BinsScene *scene, Rect box)
{
    Plot plot = {0};
    if (!charts_plot(scene, &plot)) {
        draw_notice(&app->canvas, draw_box(&app->canvas, box, "%s", ""), INK_PLAIN,
                    why_empty(scene));
        plot_free(&plot);
        return;
    }
    BinsView view = scene->settings->view;
    Rect inside = draw_box(&app->canvas, box, "%s%s", plot.y_label,
                           view == BINS_SHARES ? ", on a log scale" : "");
    draw_lines(&app->canvas, inside, &plot, chosen_x(scene));
    plot_free(&plot);
    Pen pen = box_bottom(&app->canvas, box);
    if (view == BINS_GAP)
        pen_try(&pen, INK_FAINT, " one run, on the same draws ");
    else if (view != BINS_SAVED)
        pen_try(&pen, INK_FAINT, " %s of %s%s ",
                text_counted((int64_t)scene->point->setup.runs, "run").text,
                text_counted((int64_t)scene->point->value, "bin").text,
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
        pen_name_cell(pen, style_named(point->rows[row].name, row) | STYLE_BOLD,
                      wide ? name_width : pen->area.width, point->rows[row].name);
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

void charts_draw_saved(App *app, const BinsScene *scene, Rect area)
{
    if (!scene->point) {
        charts_draw(app, scene, area);
        return;
    }
    const char *varied = scene->experiment->varied;
    ExperimentPoint point = *scene->point;
    int height = passage_height(&app->canvas, area.width - 4, write_rows, &point) + 2;
    Rect plot = area;
    Rect rows = *varied ? rect_cut_bottom(&plot, int_min(height, area.height / 3 + 1)) : area;
    if (*varied && app_panel(app, area, &plot))
        charts_draw(app, scene, plot);
    if (!app_panel(app, area, &rows))
        return;
    Rect inside =
        *varied ? draw_box(&app->canvas, rows, "At %s=%s", varied, text_brief(point.value).text)
                : draw_box(&app->canvas, rows, "Means with 95%% intervals");
    draw_passage(&app->canvas, inside, scene->scroll, write_rows, &point);
}
