/* Signals, and other threads, reach the main loop through a pipe that it waits on. */
#ifndef SLBR_UI_SIGNALS_H
#define SLBR_UI_SIGNALS_H

#include "base/error.h"

/* `restore` is called before the program dies of a fault. */
bool signals_start(void (*restore)(void), Error *error);
void signals_stop(void);

/* Readable after a signal or a signals_wake(), until signals_drain(). */
int signals_descriptor(void);
void signals_drain(void);

/* Safe from any thread. */
void signals_wake(void);

/* Whether Ctrl-Z was pressed. signals_suspend() then stops the program until it is continued. */
bool signals_suspending(void);
void signals_suspend(void);

/* The signal that asked the program to end, or 0. */
int signals_ending(void);

#endif
