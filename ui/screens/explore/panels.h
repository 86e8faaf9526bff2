/* Explore's panels. Each is first arranged in an `area` with a row of legend below, or in the whole
 * `room` if it fills the screen. That returns the window that zooms and pans it, if any. Drawing
 * then changes nothing. A panel whose box is empty is not on screen. */
#ifndef SLBR_UI_EXPLORE_PANELS_H
#define SLBR_UI_EXPLORE_PANELS_H

#include "ui/screens/explore/frame.h"
#include "ui/widgets/bins.h"
#include "ui/widgets/window.h"

/* matrix.c: in a box that is drawn. It writes only a legend that is still empty. */
typedef struct {
    Window window;
    const int *entries; /* by row; NULL where the rows are all the jobs, before the day */
    Labelling names;
    int size_width;
    int indent;
    int64_t moment; /* for which, and for which selection, it was last scrolled */
    int job;
    int machine;
} Matrix;
Window *matrix_arrange(Matrix *matrix, const Frame *frame, Rect box, const int *entries);
void write_prices(Pen *pen, const Shown *shown); /* which stand in for a densest set */
void matrix_draw(const Matrix *matrix, const Frame *frame, Rect box, const Shown *shown,
                 Pen *legend);

/* loads.c: both sides' loads. */
typedef struct {
    bool bars; /* in place of bins */
    Window window;
    int per_row; /* machines, in the bars */
    Matrix reserved;
    Rect boxes[2];
    Rect whole; /* above the legend */
} Loads;
Window *loads_arrange(Loads *loads, const Frame *frame, Rect room, Rect area);
void loads_draw(const Loads *loads, const Frame *frame);

/* One side's bins: the machines in `part`, with a dashed line at `level` unless that is 0. */
BinsFrame loads_draw_bins(const Frame *frame, Rect area, const Shown *shown, Rect part,
                          double scale, double level);

/* bars.c */
void bars_fit(Loads *loads, int machines, int height);
void bars_draw(const Loads *loads, const Frame *frame, Rect area, const Shown *shown, double scale,
               double level);
bool bars_name_slots(Rect area, const Shown *shown);

/* graph_panel.c: the graph of the side in focus, and a chart of its largest part. */
typedef struct {
    GraphForm form; /* that the user chose; FORM_NONE leaves it to the graph */
    enum {
        GROWTH_IF_APT,
        GROWTH_SHOWN,
        GROWTH_HIDDEN
    } growth;
    DrawingRequest request; /* for the room that it has */
    Window window;
    Matrix matrix;
    Rect box;
    Rect chart;
} GraphPanel;
Window *graph_panel_arrange(GraphPanel *panel, const Frame *frame, Rect room, Rect area);
void graph_panel_draw(const GraphPanel *panel, const Frame *frame);

/* lines.c: with `largest`, the machines outside it are faint. */
void lines_draw(const Frame *frame, Rect area, Rect view, const bool *largest, Pen *legend);

/* moves.c and tree.c */
typedef struct {
    Window window;
    int open_depth; /* of the tree */
    Rect box;
} Listing;
Window *moves_arrange(Listing *list, const Frame *frame, Rect room, Rect area);
void moves_draw(const Listing *list, const Frame *frame);
Window *tree_arrange(Listing *list, const Frame *frame, Rect room, Rect area);
void tree_draw(const Listing *list, const Frame *frame);

void spread_draw(const Frame *frame, Rect area);
void player_draw(const Frame *frame, Rect area);

/* What the pictures show, in words. */
void story_tell(const Frame *frame, Pen *pen);
void days_tell(const Frame *frame, Pen *pen);
void tree_tell(const Frame *frame, Pen *pen);
void player_tell(const Frame *frame, Pen *pen);

/* limits.c: the rows that the slots take from so many bins in this area; 0 if they do not fit. */
int slot_rows(const Frame *frame, Rect area, const Shown *shown, int bins);
void slots_draw_below(const Frame *frame, Rect area, const BinsFrame *layout, const Bins *bins,
                      const Shown *shown);

/* Before a bar, with which they share `room` columns. */
void slots_write_beside(Pen *pen, const Shown *shown, int machine, int room);
bool slots_are_named_beside(const Shown *shown, int room);

/* For a machine that the job may not use, or that should get one more copy; else its code is 0. */
typedef struct {
    uint32_t code;
    Style style;
} Mark;
Mark limit_mark(const Frame *frame, const Shown *shown, int machine);
void add_limit_marks(const Frame *frame, Pen *legend, const Shown *shown);

#endif
