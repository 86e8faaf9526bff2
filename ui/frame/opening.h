/* Opening instances, histories and sessions. Each starts a new session, and keeps the old one. */
#ifndef SLBR_UI_OPENING_H
#define SLBR_UI_OPENING_H

#include "read/history.h"
#include "store/entry.h"
#include "ui/frame/app.h"

/* Actions. */
void opening_ask(App *app);
void gallery_open(App *app);

/* A family, or a file of any kind, read in the background. */
bool opening_text(App *app, const char *text, Error *error);

void opening_stored(App *app, const StoreEntry *entry);

/* Borrows the instance. `family` may be NULL. */
bool opening_instance(App *app, const Instance *instance, const char *family, Error *error);

/* Asks how to import a history, with a preview. Takes the file over. `given` may be NULL. */
void import_form_open(App *app, TextFile *file, const char *path, const ImportOptions *given);

#endif
