/* Asks how to import a history, above a preview of its columns. */
#ifndef SLBR_UI_IMPORT_FORM_H
#define SLBR_UI_IMPORT_FORM_H

#include "archive/source.h"
#include "ui/app/app.h"

/* Takes the source's history over. `given` may be NULL. */
void import_form_open(App *app, Source *source, const char *path, const ImportOptions *given);

#endif
