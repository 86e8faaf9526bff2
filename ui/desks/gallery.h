/* Opens a built-in family, chosen from a list. */
#ifndef SLBR_UI_GALLERY_H
#define SLBR_UI_GALLERY_H

#include "ui/app/app.h"

void gallery_open(App *app);

#endif
