/* The columns in which the Instance screen lists groups of machines and of jobs. */
#ifndef SLBR_UI_INSTANCE_COLUMNS_H
#define SLBR_UI_INSTANCE_COLUMNS_H

#include "model/knob.h"
#include "ui/widgets/pen.h"

enum {
    NUMBER_WIDTH = 9,
};

/* The same in both lists. Long names get what the other columns leave. */
int columns_name_width(const Instance *instance, int width);

void columns_write_heads(Pen *pen, const Instance *instance, GroupKind kind, int name_width);

/* All but the name. */
void columns_write_group(Pen *pen, const Instance *instance, GroupKind kind, const Group *group);

/* Restyles a line's name, and selects the column of the number that the keys turn. */
void columns_mark(Canvas *canvas, Rect line, const Instance *instance, int name_width, Knob knob,
                  Style style);

#endif
