/* What surrounds every screen: tabs, headline, messages, progress and hints. */
#ifndef SLBR_UI_CHROME_H
#define SLBR_UI_CHROME_H

#include "ui/app/app.h"

void chrome_draw(App *app);

/* The bottom line. */
void hints_draw(App *app, Rect line);

#endif
