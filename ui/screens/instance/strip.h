/* The Instance screen's strip of four costs, which is measured in the background. */
#ifndef SLBR_UI_STRIP_H
#define SLBR_UI_STRIP_H

#include "study/four_costs.h"
#include "ui/app/app.h"

enum {
    STRIP_ROWS = 4, /* at least; more rows show the costs as columns */
};

/* Zeroed at first. */
typedef struct {
    FourCosts costs; /* it holds both instances */
    Error error;
} Strip;

/* Follows the session's instance, and starts what is missing. */
void strip_update(App *app, Strip *strip);
void strip_stop(App *app);
void strip_free(Strip *strip);

/* Returns a pen on the bottom edge, after what it says there. */
Pen strip_draw(Canvas *canvas, Rect box, const Strip *strip);

#endif
