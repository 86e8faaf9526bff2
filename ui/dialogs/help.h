/* The help and the palette: menus of actions, made from the tables of actions. */
#ifndef SLBR_UI_HELP_H
#define SLBR_UI_HELP_H

#include "ui/app/app.h"

/* The keys that work here. Choosing one does it. */
void help_open(App *app);

/* The glossary. Tab goes from each of these two to the other. */
void help_explain(App *app);

/* Every action of every screen, by name. */
void palette_open(App *app);

#endif
