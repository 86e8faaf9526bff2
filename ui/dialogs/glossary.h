/* What the program's words mean. */
#ifndef SLBR_UI_GLOSSARY_H
#define SLBR_UI_GLOSSARY_H

#include "ui/app/app.h"

/* Tab closes it and calls `back`. */
void glossary_open(App *app, void (*back)(App *app));

#endif
