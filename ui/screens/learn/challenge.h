/* Reserve by hand on a small instance, and be scored against the exact optimum. */
#ifndef SLBR_UI_CHALLENGE_H
#define SLBR_UI_CHALLENGE_H

#include "data/files.h"
#include "ui/app/app.h"

/* Each is an instance file with its own k. NULL past the last. */
const DataFile *challenge_at(int index);

void challenge_open(App *app, const DataFile *file);

#endif
