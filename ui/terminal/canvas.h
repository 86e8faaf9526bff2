/* A grid of character cells. Everything draws here, and the terminal shows the result, so
 * clipping, wide characters and unsafe text are dealt with once. */
#ifndef SLBR_UI_CANVAS_H
#define SLBR_UI_CANVAS_H

#include <stdint.h>
#include <stdio.h>

#include "base/error.h"
#include "base/order.h"
#include "ui/terminal/style.h"

enum {
    CELL_MARKS = 2,
    FLAW_BYTES = 96,
};

typedef struct {
    int x;
    int y;
    int width;
    int height;
} Rect;

typedef struct {
    uint32_t code;              /* 0 in the right half of a wide character */
    uint32_t marks[CELL_MARKS]; /* combining characters, or 0 */
    Style style;
} Cell;

typedef struct {
    int width;
    int height;
    bool ascii; /* draw the same characters either way: each is stored as its ASCII stand-in */
    Cell *cells;

    /* The first flaw since it was cleared, for the tests; "" if there is none. */
    char flaw[FLAW_BYTES];
} Canvas;

bool canvas_resize(Canvas *canvas, int width, int height, Error *error);
void canvas_free(Canvas *canvas);
void canvas_clear(Canvas *canvas);

/* Columns that a character takes: 0, 1 or 2. */
int canvas_code_width(const Canvas *canvas, uint32_t code);
int canvas_text_width(const Canvas *canvas, const char *text);

/* Ignores what is off the canvas. A combining character joins the cell left of x. */
void canvas_put(Canvas *canvas, int x, int y, uint32_t code, Style style);
void canvas_fill(Canvas *canvas, Rect area, uint32_t code, Style style);
void canvas_restyle(Canvas *canvas, Rect area, Style style);

/* Notes something that a reader would trip over at this cell: text that was cut short or did not
 * fit, or a digit that was drawn over. */
void canvas_flaw(Canvas *canvas, const char *what, int x, int y);

/* Blanks the area for a box or a strip that is meant to cover what is there. */
void canvas_erase(Canvas *canvas, Rect area);

/* The text alone, as UTF-8 lines. */
void canvas_write(const Canvas *canvas, FILE *stream);

/* Each takes a strip off one side of the area, as much as there is, and returns it. */
Rect rect_cut_top(Rect *area, int height);
Rect rect_cut_bottom(Rect *area, int height);
Rect rect_cut_left(Rect *area, int width);
Rect rect_cut_right(Rect *area, int width);

Rect rect_inset(Rect area, int across, int down);
Rect rect_centred(Rect area, int width, int height);
bool rect_holds(Rect area, int x, int y);

#endif
