/* The views of the Bins screen, and the panels below them. They only read the scene. */
#ifndef SLBR_UI_BINS_VIEWS_H
#define SLBR_UI_BINS_VIEWS_H

#include "picture/plot.h"
#include "ui/screens/bins/running.h"

/* views.c */
void bins_view_headline(const BinsScene *scene, Pen *pen);
void bins_view_status(const BinsScene *scene, Pen *pen);
void bins_view_draw(App *app, const BinsScene *scene, Rect area);

/* rule_panels.c */
void rule_panels_draw(App *app, const BinsScene *scene, Rect area);

/* Whether they stand in two rows, and need every line that the sentences can spare. */
bool rule_panels_are_crowded(Rect area, int count);

/* charts.c. False if there is nothing to plot yet; free the plot in any case. */
bool charts_plot(const BinsScene *scene, Plot *plot);
void charts_draw(App *app, const BinsScene *scene, Rect box);
void charts_draw_saved(App *app, const BinsScene *scene, Rect area);

/* setup_form.c */
void setup_form_open(App *app);

#endif
