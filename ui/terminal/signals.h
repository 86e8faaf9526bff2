/* Signals, and other threads, reach the main loop through a pipe that it waits on. */
#ifndef SLBR_UI_SIGNALS_H
#define SLBR_UI_SIGNALS_H

#include "base/error.h"

/* `restore` is called before the program dies of a fault. */
bool signals_start(void (*restore)(void), Error *error);
void signals_stop(void);

/* Keeps what it can of the work, on another thread, and says in the error what became of it. */
typedef void Rescue(void *context, Error *error);

/* Between these two, a second signal to end, or a first that the caller is too busy to notice,
 * stops the caller wherever it is, runs the rescue, restores the terminal and exits. */
void signals_guard(Rescue *rescue, void *context);
void signals_dismiss_guard(void);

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
