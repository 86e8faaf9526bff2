/* A canvas as SVG, for slides: bars and frames become shapes, on white. */
#ifndef SLBR_UI_CANVAS_SVG_H
#define SLBR_UI_CANVAS_SVG_H

#include "ui/terminal/canvas.h"

/* Begins a page of the canvas's size; end it with svg_end(). */
void canvas_svg_begin(const Canvas *canvas, FILE *stream, const char *title);
void canvas_write_svg(const Canvas *canvas, FILE *stream);

#endif
