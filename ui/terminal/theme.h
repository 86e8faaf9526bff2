/* Styles as curses attributes. Private to ui/terminal. */
#ifndef SLBR_UI_THEME_H
#define SLBR_UI_THEME_H

#include <curses.h>

#include "ui/terminal/style.h"

/* Call once curses has started. */
void theme_start(void);

attr_t theme_attributes(Style style, short *pair);

/* Among xterm's 256, or -1 for the terminal's own. */
int theme_colour(Style style);

#endif
