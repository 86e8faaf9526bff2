/* Boxes, bars and scroll bars. */
#ifndef SLBR_UI_SHAPES_H
#define SLBR_UI_SHAPES_H

#include "ui/widgets/pen.h"

/* Clears the area, frames it, and returns what is inside, with a column of margin each side. */
Rect draw_box(Canvas *canvas, Rect area, const char *format, ...) PRINTF_LIKE(3, 4);

/* For a title of several styles, or a note: a pen on the top or the bottom edge of a box. */
Pen box_top(Canvas *canvas, Rect area);
Pen box_bottom(Canvas *canvas, Rect area);

/* Fills `fraction` of the area from the left, or from the bottom, to an eighth of a cell. */
void draw_bar(Canvas *canvas, Rect area, double fraction, Style style);
void draw_column(Canvas *canvas, Rect area, double fraction, Style style);

/* A bar on a track that shows what is left. */
void draw_gauge(Canvas *canvas, Rect area, double fraction, Style style);

/* On the right edge of the box around `inside`; nothing if all the rows are in view. */
void draw_scrollbar(Canvas *canvas, Rect inside, int first, int shown, int total);

/* A few wrapped lines in the middle of an area that has nothing else to show. */
void draw_notice(Canvas *canvas, Rect area, Style style, const char *text);

#endif
