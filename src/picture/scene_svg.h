/* The pictures of one sample, for slides. */
#ifndef SLBR_PICTURE_SCENE_SVG_H
#define SLBR_PICTURE_SCENE_SVG_H

#include <stdio.h>

#include "picture/graph.h"

#define SVG_DENSE "#d55e00"
#define GRAPH_SVG_ASPECT 2.0 /* to lay a graph out for */

/* A page has one or more samples, each between svg_frame_begin() and svg_frame_end(). A sample is
 * its graph above its loads; `scale` is the least load that these have room for. */
void graph_svg_begin(FILE *stream, const char *title);
void graph_svg_sample(FILE *stream, const Graph *graph, const SideView *view, double scale,
                      const char *caption);

/* Upright bins with their scale and labels, between two corners. */
void bins_write_svg(FILE *stream, const SideView *view, Spot from, Spot to, double scale,
                    const char *colour);

/* Two sides beside each other, on one scale. */
void loads_write_svg(FILE *stream, const SideView views[2], const char *const captions[2],
                     double omniscient, const char *title);

#endif
