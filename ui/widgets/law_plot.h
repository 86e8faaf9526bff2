/* The law of a job's size, as columns of probability above an axis. */
#ifndef SLBR_UI_LAW_PLOT_H
#define SLBR_UI_LAW_PLOT_H

#include "model/law.h"
#include "ui/widgets/pen.h"

/* Size 0 is at column x, and each column adds `step`, which is 0 if there was no room to draw. */
typedef struct {
    int x;
    double step;
} LawAxis;

/* A line marks each of the ascending `cuts`. `inks` has one for each part, or is NULL. */
LawAxis draw_law(Canvas *canvas, Rect area, const Law *law, const double *cuts, int cut_count,
                 const Style *inks);

/* The mean, the standard deviation and the chance of a size above 0: as many as fit. */
void write_law_facts(Pen *pen, const Law *law);

#endif
