/* Wrapped text that scrolls where it is longer than its box. */
#ifndef SLBR_UI_PASSAGE_H
#define SLBR_UI_PASSAGE_H

#include "ui/widgets/list.h"
#include "ui/widgets/pen.h"

typedef void PassageWrite(Pen *pen, void *context);

int passage_height(Canvas *canvas, int width, PassageWrite *write, void *context);

/* `area` is the inside of a box. The rows of `scroll` are the lines that can be at its top, so
 * list_key() scrolls it, and its count is above 1 only if the text is too long. */
void draw_passage(Canvas *canvas, Rect area, List *scroll, PassageWrite *write, void *context);

#endif
