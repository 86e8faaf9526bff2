/* Turns what curses reads into Input. Private to ui/terminal. */
#ifndef SLBR_UI_KEYBOARD_H
#define SLBR_UI_KEYBOARD_H

#include "ui/terminal/input.h"

/* Call once curses has started. */
void keyboard_start(void);

/* False when nothing is waiting. */
bool keyboard_read(Input *input);

#endif
