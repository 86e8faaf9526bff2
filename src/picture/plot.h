/* A picture of estimates, described once and drawn both in the terminal and as SVG.
 *
 * Start from a zeroed Plot. Running out of memory is noticed once, by plot_ok(). */
#ifndef SLBR_PICTURE_PLOT_H
#define SLBR_PICTURE_PLOT_H

#include <stdio.h>

#include "base/arena.h"
#include "base/statistics.h"

enum {
    PLOT_SERIES = 24,
    PLOT_TICKS = 16,
};

typedef struct {
    double x;
    Estimate y;
    double bound; /* a lower bound to mark, or 0 */
} PlotPoint;

typedef struct {
    const char *name;
    bool reference; /* a bound or the theory's curve: dashed, and without markers */
    int follows;    /* a theory's curve has the colour of this series, from 1; or 0 */
    int count;
    PlotPoint *points; /* by ascending x */
    size_t capacity;
} Series;

/* How the series that are no references are drawn. */
typedef enum {
    PLOT_JOINED,  /* markers, with lines between them */
    PLOT_CURVES,  /* lines through many points, with a marker at the end */
    PLOT_MARKERS, /* alone, so that they hide no reference */
} PlotForm;

typedef struct {
    PlotForm form;
    bool bars;  /* each series is one bar, its first point; a reference is a line across them */
    bool log_x; /* needs every x above 0 */
    bool log_y; /* likewise */
    const char *title;
    const char *x_label;
    const char *y_label; /* of the estimates, whichever way they run */
    int series_count;
    Series series[PLOT_SERIES];
    Arena arena;
} Plot;

/* These copy their texts. A point goes to the series that was added last. */
void plot_labels(Plot *plot, const char *title, const char *x_label, const char *y_label);
void plot_series(Plot *plot, const char *name, bool reference);
void plot_point(Plot *plot, double x, Estimate y, double bound);

/* A reference that says what theory expects of a series. */
void plot_theory(Plot *plot, const char *name, int series);

/* The series whose colour this one has. */
static inline int plot_colour(const Plot *plot, int series)
{
    return plot->series[series].follows ? plot->series[series].follows - 1 : series;
}

static inline bool plot_is_marked(const Plot *plot, const Series *series, int point)
{
    return !series->reference && (plot->form != PLOT_CURVES || point + 1 == series->count);
}

static inline bool plot_is_joined(const Plot *plot, const Series *series)
{
    return series->reference || plot->form != PLOT_MARKERS;
}

/* A point that is no estimate. */
void plot_value(Plot *plot, double x, double y);

static inline bool plot_ok(const Plot *plot, Error *error)
{
    return arena_ok(&plot->arena, error);
}

void plot_free(Plot *plot);

typedef struct {
    double low;
    double high;
    bool log;
    int tick_count;
    double ticks[PLOT_TICKS];
} Scale;

/* The ticks of x are where the points are, if those are few. The scale of y starts at 0 or at a
 * power of ten, and has about `ticks` round ones. */
Scale plot_x_scale(const Plot *plot);
Scale plot_y_scale(const Plot *plot, int ticks);

/* 1, 2 or 5 times a power of ten, of which at most so many cover the span. */
double scale_step(double span, int steps);

/* 0 at the low end and 1 at the high one. */
double scale_fraction(const Scale *scale, double value);

bool plot_write_svg(const Plot *plot, FILE *stream, Error *error);

#endif
