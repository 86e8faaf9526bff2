/* Opens a built-in family, chosen from a list, or a blank instance. */
#ifndef SLBR_UI_GALLERY_H
#define SLBR_UI_GALLERY_H

#include "ui/app/app.h"

#define GALLERY_BLANK "blank"

void gallery_open(App *app);

/* A new session on the Instance screen, with one machine and one job, named GALLERY_BLANK. */
void gallery_open_blank(App *app);

#endif
