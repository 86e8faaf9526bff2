/* Writes styled text into an area of the canvas, and never outside it. */
#ifndef SLBR_UI_PEN_H
#define SLBR_UI_PEN_H

#include "ui/terminal/canvas.h"

typedef struct {
    Canvas *canvas;
    Rect area;
    int x; /* from the area's corner; start y below 0 to scroll */
    int y;
    bool wrap;     /* at spaces; otherwise a line that is too long ends in "…" */
    bool shortens; /* it writes a user's name, which may end in "…" */
    int indent;    /* of the lines that wrapping makes */
} Pen;

static inline Pen pen_lines(Canvas *canvas, Rect area)
{
    return (Pen){.canvas = canvas, .area = area};
}

/* With a height of 0 it draws nothing, and pen_height() then measures the text. */
static inline Pen pen_wrapping(Canvas *canvas, Rect area)
{
    return (Pen){.canvas = canvas, .area = area, .wrap = true};
}

/* A "\n" in the text starts a line; one in a name would too, so write names with pen_name(). */
void pen_print(Pen *pen, Style style, const char *format, ...) PRINTF_LIKE(3, 4);
void pen_write(Pen *pen, Style style, const char *text);

/* Writes the text only if all of it fits, so that a sentence or a legend's item is never cut. */
bool pen_try(Pen *pen, Style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* Users' text, cut to at most `width` columns. */
void pen_name(Pen *pen, Style style, const char *text, int width);

/* Exactly `width` columns, as in a table: left-aligned, or right-aligned if it is negative. */
void pen_cell(Pen *pen, Style style, int width, const char *format, ...) PRINTF_LIKE(4, 5);
void pen_name_cell(Pen *pen, Style style, int width, const char *text);

void pen_newline(Pen *pen);

/* The next `width` columns of this line, which the pen then skips. */
Rect pen_take(Pen *pen, int width);

/* Lines used, whether or not they fitted. */
int pen_height(const Pen *pen);

#endif
