/* Plays a lesson in a strip below the real screens. */
#ifndef SLBR_UI_TUTOR_H
#define SLBR_UI_TUTOR_H

#include "ui/app/app.h"

/* In a new session. `name` is a built-in lesson's, or a file's. */
bool tutor_begin(App *app, const char *name, Error *error);
void tutor_begin_first(App *app);

/* Goes on with the lesson that the session's place names, if there is one. */
extern const Service tutor_service;

#endif
