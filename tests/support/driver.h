/* Drives the interface without a terminal. */
#ifndef SLBR_TESTS_DRIVER_H
#define SLBR_TESTS_DRIVER_H

#include "ui/app/app.h"

/* On a family or a file, in UTF-8. Ends the program if it cannot. */
App *driver_launch(const char *text, const char *database, int width, int height);

/* The same, but on day 0, and without limits on random reservations, which take no time to plan. */
App *driver_open(const char *text, const char *database, int width, int height);
void driver_resize(App *app, int width, int height);

/* One turn of the main loop after a key; the work that it starts goes on. */
void driver_press(App *app, int key);

/* These wait until no work is left, and draw. The first gives up after so long, with false. */
bool driver_wait(App *app, double seconds);
void driver_settle(App *app);

/* Presses each character, and settles after each. */
void driver_type(App *app, const char *keys);

/* Clicks on the first cell of the first place that shows this text. */
void driver_click(App *app, const char *text);

/* From now on this thread's time passes only in driver_pass(), the date stands still, and the work
 * that is under way is collected all at once. So the same inputs always give the same screens. */
void driver_stop_clock(void);
void driver_start_clock(void);

/* Frame by frame, settling after each. */
void driver_pass(App *app, double seconds);

/* What is on the canvas; valid until the next call. */
const char *driver_screen(const App *app);

#endif
