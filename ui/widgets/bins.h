/* Loads as upright bins, each in its own place; or as a grid of shades where they are too many. */
#ifndef SLBR_UI_BINS_H
#define SLBR_UI_BINS_H

#include "base/text.h"
#include "model/roster.h"
#include "ui/widgets/pen.h"

enum {
    BINS_AXIS = 5, /* the most columns that the scale takes */
};

typedef struct {
    double top; /* the bin's load with this block and those below it */
    bool selected;
    Style ink;        /* INK_PLAIN for that of the bins */
    const char *name; /* each may be NULL, and is written where there is room */
    const char *size;
} BinBlock;

/* Only the first four must be set. Give two that stand side by side the same `scale`. */
typedef struct Bins {
    int count;
    const double *loads;
    double scale; /* the least load that the height must hold */
    Style ink;    /* INK_A and INK_B alternate with their shades */

    int first;           /* the number of loads[0], where these are a part of the bins */
    bool whole;          /* loads are whole numbers, so each unit gets the same number of rows */
    double level;        /* a dashed line behind the bins, unless it is 0 */
    NumberStyle style;   /* of the scale */
    const Roster *names; /* without them, bins are numbered from 0 */
    const bool *marked;  /* by number: a ◆ below the bin */
    const int *lit;      /* by number: a job's candidates, or the selection */
    int lit_count;

    /* A bin's blocks from the bottom up; false past the last. Without it, a whole load is so many
     * blocks of one. */
    bool (*block)(const struct Bins *bins, int bin, int index, BinBlock *block);
    void *context;
} Bins;

/* Where the bins were drawn. */
typedef struct {
    Rect plot;    /* without the scale and the labels */
    double top;   /* the load at the top of the plot */
    int pitch;    /* columns from bin to bin */
    int width;    /* of one */
    int columns;  /* of a grid of shades; 0 for upright bins */
    int per_cell; /* of a grid: each cell shows the fullest of so many bins */
} BinsFrame;

/* Whether a load of 1 is lower than a row, so that whole loads cannot be counted in blocks. */
static inline bool bins_merge_units(const BinsFrame *frame)
{
    return frame->top > frame->plot.height * (1 + 1e-9);
}

/* How many columns each of `count` upright bins would get in this area; 0 if they do not fit. */
int bins_pitch(Rect area, int count);

/* O(bins + blocks). A grid comes with its own legend, on the area's last row. */
BinsFrame bins_draw(Canvas *canvas, Rect area, const Bins *bins);

/* Only the floor and the labels of upright bins, which must fit. It needs no loads. */
BinsFrame bins_draw_floor(Canvas *canvas, Rect area, const Bins *bins);

/* The bin's column, or its cell in a grid. `bin` is a number, as in `lit`. */
static inline Rect bins_place(const BinsFrame *frame, const Bins *bins, int bin)
{
    int index = bin - bins->first;
    Rect plot = frame->plot;
    if (index < 0 || index >= bins->count || plot.height < 1)
        return (Rect){plot.x, plot.y, 0, 0};
    if (!frame->columns)
        return (Rect){plot.x + index * frame->pitch, plot.y, frame->width, plot.height};
    index /= frame->per_cell;
    return (Rect){plot.x + index % frame->columns * frame->pitch, plot.y + index / frame->columns,
                  frame->width, 1};
}

/* A block on its way to the top of a bin. Neither bin's load counts it. */
typedef struct {
    int from; /* a bin's number; or -1 for an arrival, which first hovers above the lit bins */
    int to;
    double load;     /* that it will add */
    double progress; /* from 0 to 1 */
} BinFlight;

void bins_draw_flight(Canvas *canvas, const BinsFrame *frame, const Bins *bins, BinFlight flight);

#endif
