/* A reservation as a grid: a row for each job, and a column for each machine. It scrolls both
 * ways, and takes time only for what is in view. */
#ifndef SLBR_UI_GRID_H
#define SLBR_UI_GRID_H

#include "trace/holdings.h"
#include "ui/terminal/input.h"
#include "ui/widgets/list.h"
#include "ui/widgets/pen.h"

/* The cursor, and where the last drawing put the cells. Zeroed, it is at the first cell. */
typedef struct {
    List jobs;
    List machines;
    Rect cells;
    int cell_width;
} Grid;

typedef struct {
    const Instance *instance;
    const Reservation *reservation;
    const Reservation *starred; /* marked ★; may be NULL */
    const Holdings *holdings;   /* for a row of free slots; may be NULL */
    int k;                      /* a job with more machines is marked "!"; 0 for no limit */
    Style ink;                  /* of the side that the reservation is for */
    bool editing;               /* the cursor is on a cell, and not only on a row */

    /* A last column about each job, which gets `note_width` and whatever is left over. */
    const char *note_title;
    int note_width;
    void (*write_note)(Pen *pen, const void *context, int job);
    const void *context;
} GridContent;

/* `area` is the inside of a box, whose right edge gets the scroll bar. */
void grid_draw(Canvas *canvas, Rect area, Grid *grid, const GridContent *content);

/* Whether every machine gets a column in this width. */
bool grid_fits(const Canvas *canvas, int width, const GridContent *content);

/* The ink of the job's group. */
Style style_job(const Roster *jobs, int job);

/* A job's label in exactly `width` columns, as the grid's rows have it. */
void grid_write_job(Pen *pen, bool selected, int width, const Labelling *jobs, int job);

/* Moves the cursor by the keys of a list and ← →, with h j k l too if `letters`. */
bool grid_key(Grid *grid, int key, bool letters);

/* Moves the cursor to a click; false if that is no click on a cell. */
bool grid_click(Grid *grid, const Input *input);

#endif
