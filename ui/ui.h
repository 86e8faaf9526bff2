/* The terminal interface. */
#ifndef SLBR_UI_UI_H
#define SLBR_UI_UI_H

#include "base/error.h"
#include "session/launch.h"
#include "ui/app/app.h"

extern const Wiring ui_wiring;

/* Runs until the user quits or a signal ends it, and leaves the terminal as it was. */
bool ui_run(const Launch *launch, Error *error);

#endif
