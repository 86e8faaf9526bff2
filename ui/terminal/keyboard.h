/* Turns what curses reads into Input. Private to ui/terminal. */
#ifndef SLBR_UI_KEYBOARD_H
#define SLBR_UI_KEYBOARD_H

#include "ui/terminal/input.h"

/* Call once curses has started. */
void keyboard_start(void);

/* Asks the terminal to mark what is pasted, or to stop that. */
void keyboard_bracket_pastes(bool on);

/* False when nothing is waiting. */
bool keyboard_read(Input *input);

#endif
