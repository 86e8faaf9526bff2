/* Hunts for a small instance with a large gap, and shows the best so far until it is opened. */
#ifndef SLBR_UI_HUNTING_H
#define SLBR_UI_HUNTING_H

#include "ui/app/app.h"

/* Asks for the gap, and then for the size. */
void hunting_ask(App *app);

#endif
