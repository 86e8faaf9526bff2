/* The pictures of one sample, for slides. */
#ifndef SLBR_PICTURE_SCENE_SVG_H
#define SLBR_PICTURE_SCENE_SVG_H

#include <stdio.h>

#include "picture/drawing.h"

#define SVG_DENSE "#d55e00"

/* The drawing of a side that suits a page: lines, or a matrix. */
DrawingRequest page_request(GraphForm form, int side);

/* A page has one sample, or several that are each a frame. A sample is its drawing above its loads;
 * `scale` is the least load that these have room for. */
void page_begin(FILE *stream, const char *title);
void page_write(FILE *stream, const Drawing *drawing, const SideView *view, double scale,
                const char *caption);

/* The parts of a page, each between two corners. */
void lines_write_svg(FILE *stream, const Graph *graph, const SideView *view, Spot from, Spot to);
void bins_write_svg(FILE *stream, const SideView *view, Spot from, Spot to, double scale,
                    const char *colour);

/* The height that bins_write_svg() needs below the machines' names, to list their slots. */
double slots_svg_height(const SideView *view, double width);

/* Two sides beside each other, on one scale. */
void loads_write_svg(FILE *stream, const SideView views[2], const char *const captions[2],
                     double omniscient, const char *title);

#endif
