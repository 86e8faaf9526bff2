/* The few shapes that slides need, as SVG. All text is escaped. */
#ifndef SLBR_FORMAT_SVG_H
#define SLBR_FORMAT_SVG_H

#include <stdbool.h>
#include <stdio.h>

#define SVG_INK "#222222"
#define SVG_FAINT "#666666"
#define SVG_GRID "#dddddd"
#define SVG_PAPER "#ffffff"

typedef struct {
    const char *colour;
    double width;
    bool dashed;
} Stroke;

typedef enum {
    ANCHOR_START,
    ANCHOR_MIDDLE,
    ANCHOR_END,
    ANCHOR_UPRIGHT, /* centred, and turned to read upwards */
} Anchor;

typedef struct {
    const char *colour;
    double size;
    Anchor anchor;
} Lettering;

/* On white, with the title at the top. */
void svg_begin(FILE *stream, double width, double height, const char *title);
void svg_end(FILE *stream);

/* Okabe and Ito's colours, which the colour-blind can tell apart; they repeat. */
const char *svg_colour(int index);

void svg_line(FILE *stream, double x, double y, double to_x, double to_y, Stroke stroke);
void svg_box(FILE *stream, double x, double y, double width, double height, const char *fill);
void svg_disc(FILE *stream, double x, double y, double radius, const char *fill, const char *rim);

/* A solid arrowhead of this length, with its tip at (x, y), on a line that comes from (from_x,
 * from_y). */
void svg_arrowhead(FILE *stream, double from_x, double from_y, double x, double y, double length,
                   const char *fill);

/* What stands between these shows for `seconds`, in a loop of `count` frames. A viewer that does
 * not animate shows the first. */
void svg_frame_begin(FILE *stream, int index, int count, double seconds);
void svg_frame_end(FILE *stream);

/* A small shape that differs with the index, so that series differ in more than colour. */
void svg_marker(FILE *stream, double x, double y, int index);

/* `y` is the middle of the line. */
void svg_text(FILE *stream, double x, double y, Lettering lettering, const char *text);

#endif
