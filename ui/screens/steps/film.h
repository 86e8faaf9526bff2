/* Every step as a frame of one SVG. It needs no terminal. */
#ifndef SLBR_UI_STEPS_FILM_H
#define SLBR_UI_STEPS_FILM_H

#include "trace/explanation.h"

bool film_write(const Explanation *explanation, FILE *stream, Error *error);

#endif
