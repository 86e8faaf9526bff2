/* The actions of every screen. */
#ifndef SLBR_UI_ACTIONS_H
#define SLBR_UI_ACTIONS_H

#include "ui/app/screen.h"

extern const Action global_actions[];

#endif
