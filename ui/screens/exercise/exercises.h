/* Exercises on screen: practice, with hints and solutions, and homework, without. */
#ifndef SLBR_UI_EXERCISES_H
#define SLBR_UI_EXERCISES_H

#include "exercise/homework.h"
#include "session/launch.h"
#include "ui/app/app.h"

/* Draws from a prepared exercise for as long as the student likes. A right answer
 * that was not shown first notes `topic` as finished. */
void practice_open(App *app, const Exercise *prepared, const char *title, const char *topic);

/* Opens the launch's homework where its file of answers left off. The launch must outlive the
 * App, since homework_resume() opens it again. */
bool homework_begin(App *app, const Launch *launch, Error *error);
bool homework_is_set(const App *app);
void homework_resume(App *app);

extern const Service homework_service;

#endif
