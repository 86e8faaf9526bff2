/* The form that bins take where they are too many to stand upright. Private to bins.c. */
#ifndef SLBR_UI_SHADES_H
#define SLBR_UI_SHADES_H

#include "ui/widgets/bins.h"

BinsFrame shades_draw(Canvas *canvas, Rect area, const Bins *bins);

#endif
