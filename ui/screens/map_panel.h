/* A map of who wins, with its axes and its legend. */
#ifndef SLBR_UI_MAP_PANEL_H
#define SLBR_UI_MAP_PANEL_H

#include "study/sweep.h"
#include "ui/app/app.h"

/* Inside a box that is drawn already, and on its bottom edge. Cells go by their points' indices. */
void draw_map(App *app, Rect box, const Sweep *map, int selected, Clicked *choose);

#endif
