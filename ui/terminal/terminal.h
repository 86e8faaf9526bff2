/* The terminal, through curses. Only this folder includes curses. */
#ifndef SLBR_UI_TERMINAL_H
#define SLBR_UI_TERMINAL_H

#include "ui/terminal/canvas.h"
#include "ui/terminal/input.h"

typedef enum {
    TERMINAL_INPUT, /* `input` is filled */
    TERMINAL_WOKEN, /* time ran out, a thread called, or the size may have changed */
    TERMINAL_ENDED, /* a signal asked to end, or the terminal is gone */
} TerminalEvent;

/* Says why the interface cannot open here, without touching the terminal. */
bool terminal_check(Error *error);

/* While it is open, signals do not end the program: terminal_wait() reports them. */
bool terminal_open(Error *error);
void terminal_close(void);

/* Makes the canvas the size of the terminal. */
bool terminal_fit(Canvas *canvas, Error *error);
void terminal_show(const Canvas *canvas);

/* The next showing repaints every cell. */
void terminal_spoil(void);

/* Sleeps until something happens, for at most `seconds` unless that is negative. Without
 * `input`, keys stay unread. Ctrl-Z suspends the program here. */
TerminalEvent terminal_wait(Input *input, double seconds);

#endif
