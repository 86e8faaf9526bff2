/* A Plot of lines, with its axes and its legend. */
#ifndef SLBR_UI_LINE_PLOT_H
#define SLBR_UI_LINE_PLOT_H

#include "picture/plot.h"
#include "ui/widgets/pen.h"

/* One choice and two have the colours of the sides; any other name, that of its place. */
Style style_named(const char *name, int index);

/* The legend gives each line's value at `chosen_x`, which is marked on the axis. */
void draw_lines(Canvas *canvas, Rect area, const Plot *plot, double chosen_x);

#endif
