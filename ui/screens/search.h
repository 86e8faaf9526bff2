/* Finds a job or a machine by name, and selects it. */
#ifndef SLBR_UI_SEARCH_H
#define SLBR_UI_SEARCH_H

#include "ui/app/app.h"

void search_ask(App *app);

#endif
