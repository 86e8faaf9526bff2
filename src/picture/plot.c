#include "picture/plot.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

void plot_labels(Plot *plot, const char *title, const char *x_label, const char *y_label)
{
    plot->title = arena_string(&plot->arena, title);
    plot->x_label = arena_string(&plot->arena, x_label);
    plot->y_label = arena_string(&plot->arena, y_label);
}

void plot_series(Plot *plot, const char *name, bool reference)
{
    if (plot->series_count == PLOT_SERIES)
        plot->arena.failed = true;
    else
        plot->series[plot->series_count++] =
            (Series){.name = arena_string(&plot->arena, name), .reference = reference};
}

void plot_theory(Plot *plot, const char *name, int series)
{
    plot_series(plot, name, true);
    plot->series[plot->series_count - 1].follows = series + 1;
}

void plot_point(Plot *plot, double x, Estimate y, double bound)
{
    Error error;
    Series *series = &plot->series[plot->series_count - 1];
    if (!isfinite(x) || !isfinite(y.mean))
        return;
    if (GROW(series->points, series->capacity, series->count + 1, &error))
        series->points[series->count++] = (PlotPoint){x, y, bound};
    else
        plot->arena.failed = true;
}

void plot_value(Plot *plot, double x, double y)
{
    plot_point(plot, x, (Estimate){y, y, y, 1}, 0);
}

void plot_free(Plot *plot)
{
    for (int i = 0; i < plot->series_count; i++)
        free(plot->series[i].points);
    arena_free(&plot->arena);
    *plot = (Plot){0};
}

double scale_step(double span, int steps)
{
    double rough = span / steps;
    double unit = pow(10, floor(log10(rough)));
    return unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
}

static double round_step(double span, int ticks)
{
    return scale_step(span, (int)fmax(1, fmin(ticks, PLOT_TICKS - 2)));
}

static void add_round_ticks(Scale *scale, double step)
{
    double first = ceil(scale->low / step);
    for (int i = 0; i < PLOT_TICKS && (first + i) * step <= scale->high + 1e-9 * step; i++)
        scale->ticks[scale->tick_count++] = (first + i) * step;
}

Scale plot_x_scale(const Plot *plot)
{
    Scale scale = {.low = INFINITY, .high = -INFINITY, .log = plot->log_x};
    const Series *longest = NULL;
    for (const Series *series = plot->series; series < plot->series + plot->series_count;
         series++) {
        for (int i = 0; i < series->count; i++) {
            scale.low = fmin(scale.low, series->points[i].x);
            scale.high = fmax(scale.high, series->points[i].x);
        }
        if (!series->reference && (!longest || series->count > longest->count))
            longest = series;
    }
    if (!(scale.low <= scale.high))
        return (Scale){.low = 0, .high = 1};
    scale.log = scale.log && scale.low > 0;
    if (longest && plot->form != PLOT_CURVES && (scale.log || longest->count <= PLOT_TICKS)) {
        int stride = (longest->count + PLOT_TICKS - 1) / PLOT_TICKS;
        for (int i = 0; i < longest->count; i += stride)
            scale.ticks[scale.tick_count++] = longest->points[i].x;
    } else if (scale.high > scale.low) {
        add_round_ticks(&scale, round_step(scale.high - scale.low, PLOT_TICKS / 2));
    }
    return scale;
}

static Scale scale_from_zero(double most, int ticks)
{
    most = most > 1e-300 && most < 1e300 ? most : 1;
    double step = round_step(most, ticks);
    Scale scale = {.high = step * ceil(most / step - 1e-9)};
    add_round_ticks(&scale, step);
    return scale;
}

static Scale scale_of_decades(double least, double most, int ticks)
{
    double top = ceil(log10(most) - 1e-9);
    double decades = fmax(1, top - floor(log10(least) + 1e-9));
    double step = ceil(decades / fmax(1, fmin(ticks, PLOT_TICKS - 2)));
    int steps = (int)ceil(decades / step);
    Scale scale = {.low = pow(10, top - steps * step), .high = pow(10, top), .log = true};
    for (int i = steps; i >= 0; i--)
        scale.ticks[scale.tick_count++] = pow(10, top - i * step);
    return scale;
}

Scale plot_y_scale(const Plot *plot, int ticks)
{
    double least = INFINITY;
    double most = 0;
    for (const Series *series = plot->series; series < plot->series + plot->series_count;
         series++) {
        for (int i = 0; i < series->count; i++) {
            least = fmin(least, series->points[i].y.low);
            most = fmax(most, series->points[i].y.high);
        }
    }
    return plot->log_y && least > 0 && most > 0 ? scale_of_decades(least, most, ticks)
                                                : scale_from_zero(most, ticks);
}

double scale_fraction(const Scale *scale, double value)
{
    if (scale->high == scale->low)
        return 0.5;
    double fraction = scale->log ? log(value / scale->low) / log(scale->high / scale->low)
                                 : (value - scale->low) / (scale->high - scale->low);
    return fmax(0, fmin(fraction, 1));
}
