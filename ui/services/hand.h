/* Reserving by hand, from any screen. */
#ifndef SLBR_UI_HAND_H
#define SLBR_UI_HAND_H

#include "base/text.h"
#include "session/hand_edits.h"
#include "trace/advice.h"
#include "ui/app/app.h"

extern const Service hand_service;

HandEdits *hand_edits(const App *app);

/* The plan of the side in focus gains that copy. Where the machine is full, a menu first asks
 * which job gives way. */
void hand_add_copy(App *app, int job, int machine);

/* The same, with the advice's evictions first in the menu, and their makespans in this style. */
void hand_take_advice(App *app, const Advice *advice, NumberStyle style);

/* As a plain message, since a refused edit is no failure. */
void hand_say_why_not(App *app, const Error *error);

#endif
