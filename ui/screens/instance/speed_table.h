/* Unrelated machines: a row for each group of jobs and a column for each kind of machine, shaded by
 * the job's speed there. Only for an instance whose jobs give speeds. */
#ifndef SLBR_UI_SPEED_TABLE_H
#define SLBR_UI_SPEED_TABLE_H

#include "model/instance.h"
#include "ui/widgets/pen.h"

/* The box that shows all of it. */
int speed_table_width(const Instance *instance);

/* It scrolls to the group of jobs, and to the machine. */
void speed_table_draw(Canvas *canvas, Rect box, const Instance *instance, int group, int machine);

#endif
