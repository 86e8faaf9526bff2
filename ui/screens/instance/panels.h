/* What the Instance screen shows beside its two lists. */
#ifndef SLBR_UI_INSTANCE_PANELS_H
#define SLBR_UI_INSTANCE_PANELS_H

#include "model/instance.h"
#include "ui/widgets/shapes.h"

/* A blank instance has a guide until it is given a name. */
bool is_guided(const Instance *instance);

/* What to do next. Cuts its room off the top of the area. */
void draw_guide(Canvas *canvas, Rect *area, const Instance *instance);

void draw_job_sizes(Canvas *canvas, Rect box, const Instance *instance, int job);

/* For an instance that has periods. O(periods). */
void draw_job_periods(Canvas *canvas, Rect box, const Instance *instance, int job);

#endif
