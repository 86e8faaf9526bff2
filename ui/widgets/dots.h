/* Points and lines finer than a cell, in braille: two dots across and four down. The dots are
 * nearly square. They count from the area's top left, and what falls outside is ignored. */
#ifndef SLBR_UI_DOTS_H
#define SLBR_UI_DOTS_H

#include "ui/terminal/canvas.h"

enum {
    DOTS_ACROSS = 2,
    DOTS_DOWN = 4,
};

typedef struct {
    double x;
    double y;
} Point;

/* Dots add to those in their cell, which takes the latest style; they replace any other text. */
void dots_set(Canvas *canvas, Rect area, Point point, Style style);

/* Sets one dot in every `spacing`. */
void dots_line(Canvas *canvas, Rect area, Point from, Point to, int spacing, Style style);

/* Puts a character in the cell that holds the point. */
void dots_mark(Canvas *canvas, Rect area, Point point, uint32_t code, Style style);

#endif
