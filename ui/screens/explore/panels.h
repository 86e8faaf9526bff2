/* The pictures of the Explore screen. Each fills the inside of a box. */
#ifndef SLBR_UI_EXPLORE_PANELS_H
#define SLBR_UI_EXPLORE_PANELS_H

#include "picture/graph.h"
#include "ui/app/app.h"

#define DENSE_STYLE (INK_WARN | STYLE_BOLD)

static inline Style side_ink(int side)
{
    return side == 0 ? INK_A : INK_B;
}

/* Sets how many nodes and edges a picture of this size can show. */
void network_fit(GraphRequest *request, Rect area);
void network_draw(App *app, Rect area, const Graph *graph, int side, Clicked *click_machine);

typedef struct {
    const GraphRequest *shown; /* the sample, where its jobs are, and what is lit */
    int side;
    double scale;      /* the load of a full bar */
    double omniscient; /* marked, unless it is 0 */
    int per_row;       /* machines; above 1, the rows are ranks by load */
    int first_row;
} LoadsView;

/* Machines that all fit stand in their own order; otherwise the fullest comes first. */
void loads_draw(App *app, Rect area, const LoadsView *view, Clicked *click_machine);

/* Both sides on one axis, which goes on the bottom edge of `box`. */
typedef struct {
    const double *values[2];
    int count;
    double current[2]; /* marked, unless it is below 0 */
} SpreadView;

void spread_draw(Canvas *canvas, Rect box, const SpreadView *view);

#endif
