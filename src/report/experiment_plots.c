/* Balls and queues as plots. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "process/fluid.h"
#include "report/experiment_report.h"
#include "study/sweep.h"

/* Whether it throws as many balls as there are bins. */
static bool is_square(const Experiment *experiment)
{
    for (int i = 0; i < experiment->point_count; i++)
        if (experiment->points[i].setup.balls != experiment->points[i].setup.bins)
            return false;
    return true;
}

/* Whether the point is the case that fluid.h knows. */
static bool is_classic(const Setup *setup)
{
    return setup->process == PROCESS_THROW && setup->balls == setup->bins && setup->batch <= 1 &&
           !*setup->law;
}

static int by_value(const void *left, const void *right)
{
    double a = (*(const ExperimentPoint *const *)left)->value;
    double b = (*(const ExperimentPoint *const *)right)->value;
    return ORDER_OF(a, b);
}

static bool has_series(const Plot *plot, const char *name)
{
    for (int i = 0; i < plot->series_count; i++)
        if (plot->series[i].name && strcmp(plot->series[i].name, name) == 0)
            return true;
    return false;
}

static void add_growth(Plot *plot, const ExperimentPoint *const *points, int count, int row)
{
    const Rule *rule = &points[0]->setup.rules[row];
    char name[RULE_NAME] = "log n / log log n";
    if (!rule_is_blind(rule))
        snprintf(name, sizeof name, "log log n / log %d", rule->choices);
    if (fluid_growth(rule, points[count - 1]->value) == 0 || has_series(plot, name) ||
        plot->series_count == PLOT_SERIES)
        return;
    plot_theory(plot, name, row);
    for (int i = 0; i < count; i++)
        if (fluid_growth(rule, points[i]->value) > 0)
            plot_value(plot, points[i]->value, fluid_growth(rule, points[i]->value));
}

void experiment_plot(Plot *plot, const Experiment *experiment)
{
    const ExperimentPoint *points[MOST_POINTS] = {experiment->points};
    int count = experiment->point_count;
    int rows = points[0]->setup.rule_count;
    /* Among many balls, the mean load would dwarf what the rules differ by. */
    bool gaps = experiment->process == PROCESS_THROW && !is_square(experiment);
    bool grows = !gaps && is_classic(&points[0]->setup) && strcmp(experiment->varied, "bins") == 0;
    const RowEstimate *measure = row_estimates_of(experiment->process) + gaps;
    plot_labels(plot, experiment_title(experiment).text, experiment->varied,
                gaps ? "gap: the fullest bin above the mean" : measure->heading);
    for (int i = 0; i < count; i++)
        points[i] = &experiment->points[i];
    qsort(points, count, sizeof(const ExperimentPoint *), by_value);
    plot->bars = !*experiment->varied;
    plot->log_x = points[0]->value > 0 && points[count - 1]->value >= 16 * points[0]->value;
    for (int row = 0; row < rows; row++) {
        plot_series(plot, points[0]->rows[row].name, false);
        for (int i = 0; i < count; i++) {
            const Estimate *estimate = row_estimate(&points[i]->rows[row], measure->key);
            if (estimate)
                plot_point(plot, points[i]->value, *estimate, 0);
        }
    }
    for (int row = 0; grows && row < rows; row++)
        add_growth(plot, points, count, row);
}

/* It ends where it falls below the least share that the runs could have shown. */
static void add_fluid_limit(Plot *plot, const Setup *setup, int row)
{
    double least = pow(10, floor(-log10(setup->bins * setup->runs)));
    double shares[FLUID_LOADS];
    char name[2 * RULE_NAME];
    if (!fluid_shares(&setup->rules[row], shares) || plot->series_count == PLOT_SERIES)
        return;
    snprintf(name, sizeof name, "limit of %s", setup->rules[row].name);
    plot_theory(plot, name, row);
    int load = 0;
    for (; load < FLUID_LOADS && shares[load] >= least; load++)
        plot_value(plot, load, shares[load]);
    if (load > 0 && load < FLUID_LOADS && shares[load] > 0)
        plot_value(plot, load - log(least / shares[load]) / log(shares[load - 1] / shares[load]),
                   least);
}

void shares_plot(Plot *plot, const ExperimentPoint *point)
{
    const Setup *setup = &point->setup;
    Sentence title;
    snprintf(title.text, sizeof title.text, "%s in %s",
             text_counted((int64_t)setup->balls, "ball").text,
             text_counted((int64_t)setup->bins, "bin").text);
    plot_labels(plot, title.text, "load", "share of the bins");
    plot->form = PLOT_MARKERS;
    plot->log_y = true;
    for (const RuleRow *row = point->rows; row < point->rows + setup->rule_count; row++) {
        plot_series(plot, row->name, false);
        for (int i = 0; i < row->share_count; i++)
            plot_value(plot, row->shares[i].load, row->shares[i].share);
    }
    for (int row = 0; is_classic(setup) && row < setup->rule_count; row++)
        add_fluid_limit(plot, setup, row);
}

void gaps_plot(Plot *plot, const LiveFrame *frame)
{
    const GapHistory *history = &frame->history;
    double bins = frame->setup.bins;
    Sentence title;
    snprintf(title.text, sizeof title.text, "One run with %s",
             text_counted((int64_t)bins, "bin").text);
    plot_labels(plot, title.text, "balls a bin", "gap: the fullest bin above the mean");
    plot->form = PLOT_CURVES;
    for (int rule = 0; rule < frame->setup.rule_count; rule++) {
        plot_series(plot, frame->setup.rules[rule].name, false);
        for (int i = 0; i < history->count && i * history->stride < frame->thrown; i++)
            plot_value(plot, (double)(i * history->stride) / bins, history->gaps[rule][i]);
        plot_value(plot, (double)frame->thrown / bins, frame->rules[rule].gap);
    }
}
