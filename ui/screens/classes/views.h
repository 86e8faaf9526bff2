/* The Classes screen's two views of a stage of smoothing. Neither shows anything of a later stage,
 * and both count classes from 1, as the paper does. */
#ifndef SLBR_UI_CLASSES_VIEWS_H
#define SLBR_UI_CLASSES_VIEWS_H

#include "reserve/paper/smoothing_map.h"
#include "ui/app/app.h"
#include "ui/widgets/list.h"

typedef enum {
    STAGE_DROP,
    STAGE_ROUND,
    STAGE_POOL,
    STAGE_SPLIT,
    STAGES,
} SmoothingStep;

typedef struct {
    const Instance *instance;
    Smoothing smoothing;
    SmoothingCheck check;
    int row_count;
    int *rows; /* each group's first machine, fastest first */
} Smoothed;

/* A band of blocks for each power of two, in which a machine is a block as wide as it is fast. The
 * bands and their scale are the same at every stage. `list` scrolls them where they do not fit, and
 * the legend goes on the edge of `box`. O(cells). */
void draw_speed_blocks(Canvas *canvas, Rect box, Rect area, const Smoothed *smoothed,
                       SmoothingStep stage, List *list);

/* A row for each group of machines, and what has become of it. A click calls `choose`. */
void draw_group_table(App *app, Rect area, const Smoothed *smoothed, SmoothingStep stage,
                      List *list, Clicked *choose);

#endif
