/* Who wins: the four optima on one axis, each with the range in which it must lie; and why. */
#include <math.h>
#include <string.h>

#include "report/comparison_report.h"
#include "report/standing_report.h"
#include "ui/screens/compare/parts.h"
#include "ui/widgets/line_plot.h"
#include "ui/widgets/marks.h"

enum {
    NAME_WIDTH = 21,
    SYMBOL_WIDTH = 10,
    RANGE_WIDTH = 17,
    NARROWEST_AXIS = 16,
    CURVE_POINTS = 120,
};

static const OptKind order[OPT_KINDS] = {OPT_OMNISCIENT, OPT_RESERVED, OPT_ADAPTIVE, OPT_ONE};

typedef struct {
    double low;
    double high;
    Rect area;
} Axis;

static double unit_of(NumberStyle style)
{
    return style.unit > 0 ? style.unit : 1;
}

/* A range without an upper end runs off the axis. */
static Axis axis_for(const Standing *standing, double unit, Rect area)
{
    Axis axis = {INFINITY, 0, area};
    for (OptKind kind = 0; kind < OPT_KINDS; kind++) {
        Bounded cost = standing->optima[kind].cost;
        axis.low = fmin(axis.low, cost.low / unit);
        axis.high = fmax(axis.high, fmin(cost.high, 2 * fmax(cost.found, cost.low)) / unit);
    }
    double margin = fmax(axis.high - axis.low, 0.1 * axis.high + 1e-300) / 20;
    return (Axis){fmax(0, axis.low - margin), axis.high + margin, area};
}

static int column_of(Axis axis, double value)
{
    double share = (value - axis.low) / (axis.high - axis.low);
    return axis.area.x + (int)lround(fmin(1, fmax(0, share)) * (axis.area.width - 1));
}

static void draw_ticks(Canvas *canvas, Axis axis, int y)
{
    double step = scale_step(axis.high - axis.low, axis.area.width / 7);
    for (int i = 0, free = axis.area.x - 1; i < axis.area.width; i++) {
        double tick = (ceil(axis.low / step) + i) * step;
        NumberText text = text_brief(tick);
        int width = (int)strlen(text.text);
        int x = column_of(axis, tick) - width / 2;
        if (tick > axis.high || x < free)
            continue;
        Pen pen = pen_lines(canvas, (Rect){x, y, width, 1});
        pen_write(&pen, INK_FAINT, text.text);
        free = x + width + 1;
    }
}

static void draw_range(Canvas *canvas, Axis axis, int y, Bounded cost, Style style)
{
    int low = column_of(axis, cost.low);
    int high = column_of(axis, cost.high);
    for (int x = low; x <= high; x++)
        canvas_put(canvas, x, y, x == low ? MARK_CODE(MARK_BOUND) : L'━', style);
    if (high > low)
        canvas_put(canvas, high, y, cost.high > axis.high ? L'→' : L'┤', style);
}

static Phrase name_of(const Gaps *gaps, OptKind kind)
{
    static const char *const names[OPT_KINDS] = {[OPT_ONE] = "Reserve 1 machine",
                                                 [OPT_RESERVED] = "Reserve within slots",
                                                 [OPT_OMNISCIENT] = "Know all sizes",
                                                 [OPT_ADAPTIVE] = "Adapt, job by job"};
    Phrase name = {""};
    if (kind == OPT_RESERVED && !gaps->k_lifted)
        APPEND(name.text, "Reserve %s", text_counted(gaps->k, "machine").text);
    else
        APPEND(name.text, "%s", names[kind]);
    return name;
}

static void draw_optimum(Canvas *canvas, Rect line, Axis axis, const Standing *standing,
                         OptKind kind, double unit)
{
    const Gaps *gaps = &standing->gaps;
    NumberText reserved = gaps_reserved_name(gaps);
    const char *const symbols[OPT_KINDS] = {[OPT_ONE] = "OPT_1",
                                            [OPT_RESERVED] = reserved.text,
                                            [OPT_OMNISCIENT] = gaps->beyond_opt_m ? "" : "OPT_m",
                                            [OPT_ADAPTIVE] = "OPT_AD"};
    Style style = kind == OPT_OMNISCIENT ? INK_FAINT : style_series(kind == OPT_ADAPTIVE);
    Bounded cost = standing_range(standing, kind);
    Pen pen = pen_lines(canvas, line);
    pen_cell(&pen, INK_PLAIN, NAME_WIDTH, "%s", name_of(gaps, kind).text);
    pen_cell(&pen, INK_FAINT, SYMBOL_WIDTH, "%s", symbols[kind]);
    cost = (Bounded){cost.found / unit, cost.low / unit, cost.high / unit};
    if (axis.area.width >= NARROWEST_AXIS)
        draw_range(canvas, axis, line.y, cost, style);
    pen.x = line.width - RANGE_WIDTH;
    pen_cell(&pen, STYLE_BOLD, -RANGE_WIDTH, "%s", standing_range_text(cost).text);
}

void draw_verdict(App *app, Rect area, const Comparison *comparison, bool running)
{
    Canvas *canvas = &app->canvas;
    Rect box = rect_cut_top(&area, OPT_KINDS + 2);
    bool known = comparison && standing_is_known(&comparison->standing);
    NumberStyle style = known ? comparison_style(comparison) : (NumberStyle){0};
    Rect inside = draw_box(canvas, box, "Who wins: each way's best mean time lies in its range%s%s",
                           style.suffix ? "," : "", style.suffix ? style.suffix : "");
    if (!known) {
        draw_notice(canvas, inside, INK_FAINT,
                    running ? "The verdict comes once every row is in." : "r runs a comparison.");
        return;
    }
    const Standing *standing = &comparison->standing;
    Rect scale = inside;
    rect_cut_left(&scale, NAME_WIDTH + SYMBOL_WIDTH);
    rect_cut_right(&scale, RANGE_WIDTH);
    Axis axis = axis_for(standing, unit_of(style), scale);
    for (int i = 0; i < OPT_KINDS; i++)
        if (order[i] != OPT_ONE || comparison->k > 1)
            draw_optimum(canvas, rect_cut_top(&inside, 1), axis, standing, order[i],
                         unit_of(style));
    if (scale.width >= NARROWEST_AXIS)
        draw_ticks(canvas, axis, box.y + box.height - 1);
    Pen legend = box_bottom(canvas, box);
    pen_try(&legend, INK_FAINT, " " MARK_BOUND " lower bound  ┤ upper bound ");
    Pen pen = pen_wrapping(canvas, rect_inset(area, 1, 0));
    write_verdict(&pen, comparison);
}

void write_verdict(Pen *pen, const Comparison *comparison)
{
    if (!comparison || !standing_is_known(&comparison->standing))
        return;
    const Standing *standing = &comparison->standing;
    NumberStyle style = comparison_style(comparison);
    Winner winner = gaps_winner(&standing->gaps);
    pen_write(pen, STYLE_BOLD, contest_text(&standing->gaps, true));
    if (winner != WINNER_UNDECIDED)
        pen_print(pen, INK_PLAIN, " %s", standing_reason(standing, style).text);
    else if (!gaps_are_tied(&standing->gaps))
        pen_print(pen, INK_PLAIN, " %s", standing_looseness(standing, style).text);
    if (winner != WINNER_UNDECIDED && standing->basis == BASIS_SAMPLES && *comparison->doubt.text)
        pen_write(pen, INK_PLAIN, " Rare sizes are allowed for.");
}

/* The chance of being done by this time. Between two quantiles the ceiling takes the higher, and
 * times that repeat make steps. */
static double chance_by(const double *quantiles, double time, bool is_ceiling)
{
    int next = 0;
    bool repeats = false;
    for (int i = 0; i < QUANTILES; i++) {
        next += quantiles[i] <= time;
        repeats |= i > 0 && quantiles[i] == quantiles[i - 1];
    }
    if (next == QUANTILES || (!is_ceiling && (next == 0 || repeats)))
        return (double)next / QUANTILES;
    double rest =
        is_ceiling ? 0 : (quantiles[next] - time) / (quantiles[next] - quantiles[next - 1]);
    return (next + 0.5 - rest) / QUANTILES;
}

static void write_why(Pen *pen, const Standing *standing)
{
    pen_write(pen, INK_PLAIN, "The further left a curve, the sooner the day is over. ");
    if (gaps_winner(&standing->gaps) == WINNER_ADAPT)
        pen_write(
            pen, INK_PLAIN,
            "A policy may use any machine that is free, while a reservation may leave one that "
            "none of the day's jobs can reach. Grey is the most that any policy could do.");
    else if (standing_has_curve(standing, CURVE_ANY_POLICY))
        pen_write(
            pen, INK_PLAIN,
            "No policy's curve can rise above the grey limit: a policy places each job before "
            "it knows the size, so it must either leave room or risk running over. The area "
            "above a curve is its mean time.");
    else
        pen_write(pen, INK_PLAIN,
                  "A curve that no policy can pass is known only for whole, independent jobs.");
}

void draw_why(App *app, Rect area, const Comparison *comparison)
{
    static const char *const names[CURVES] = {"best plan found", "best policy found",
                                              "any policy, at most"};
    const Standing *standing = &comparison->standing;
    double unit = unit_of(comparison_style(comparison));
    Pen pen = pen_wrapping(&app->canvas, (Rect){.width = area.width - 2});
    write_why(&pen, standing);
    pen = pen_wrapping(&app->canvas, rect_inset(rect_cut_bottom(&area, pen_height(&pen)), 1, 0));
    write_why(&pen, standing);

    double first =
        0.9 * fmin(standing->quantiles[CURVE_RESERVED][0], standing->quantiles[CURVE_ADAPTIVE][0]);
    double last = 1.05 * fmax(standing->quantiles[CURVE_RESERVED][QUANTILES - 1],
                              standing->quantiles[CURVE_ADAPTIVE][QUANTILES - 1]);
    Plot plot = {.form = PLOT_CURVES};
    const char *suffix = comparison_style(comparison).suffix;
    double marked = first;
    plot_labels(&plot, "", suffix ? suffix + 1 : "time units", "chance");
    for (Curve curve = 0; curve < CURVES; curve++) {
        if (!standing_has_curve(standing, curve))
            continue;
        plot_series(&plot, names[curve], curve == CURVE_ANY_POLICY);
        for (int i = 0; i <= CURVE_POINTS; i++) {
            double time = first + (last - first) * i / CURVE_POINTS;
            double chance = chance_by(standing->quantiles[curve], time, curve == CURVE_ANY_POLICY);
            plot_value(&plot, time / unit, ceil(100 * chance) / 100);
            marked = time <= standing->quantiles[CURVE_RESERVED][QUANTILES / 2] ? time : marked;
        }
    }
    Error error;
    Rect inside = draw_box(&app->canvas, area, "Why: the chance that the day is over by each time");
    if (plot_ok(&plot, &error))
        draw_lines(&app->canvas, inside, &plot, marked / unit);
    plot_free(&plot);
}
