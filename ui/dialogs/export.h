/* What a screen can write to a file. */
#ifndef SLBR_UI_EXPORT_H
#define SLBR_UI_EXPORT_H

#include "ui/app/app.h"

/* Offers the screen's `exports`, and then asks for the file. */
void export_choose(App *app);

/* For a row of those: the headline and the panels as SVG, at the terminal's size. */
bool export_picture(App *app, FILE *stream, Error *error);

#endif
