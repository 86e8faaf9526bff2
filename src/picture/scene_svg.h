/* The pictures of one sample, for slides. */
#ifndef SLBR_PICTURE_SCENE_SVG_H
#define SLBR_PICTURE_SCENE_SVG_H

#include <stdio.h>

#include "picture/graph.h"

bool graph_write_svg(const GraphRequest *request, const char *title, FILE *stream, Error *error);

/* Two sides beside each other on one scale. Of many machines it shows the fullest. */
void loads_write_svg(const GraphRequest sides[2], const char *const names[2], double omniscient,
                     const char *title, FILE *stream);

#endif
