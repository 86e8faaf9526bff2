/* Saving from the interface: by name, automatically, and on the way out. */
#ifndef SLBR_UI_SAVES_H
#define SLBR_UI_SAVES_H

#include "store/entry.h"
#include "ui/app/app.h"

/* Actions. */
void saves_save(App *app);
void saves_save_as(App *app);
void saves_export(App *app);
void saves_resume(App *app);
void saves_quit(App *app);

/* Says what saves_resume() would open, as "unsaved work on firm"; false if there is nothing. */
bool saves_describe_last(const App *app, char *text, size_t room);

/* Opens a session that the database lists, and keeps the one on screen. */
void saves_open(App *app, const StoreEntry *entry);

Session *saves_read(const char *database, const StoreEntry *entry, Error *error);

/* Autosaves in the background, a little after a change. */
extern const Desk saves_desk;

/* Lets a save under way end. Call it before changing the database from this thread. */
void saves_settle(App *app);

/* Autosaves now, if there is anything worth keeping. */
bool saves_keep_unsaved(App *app, Error *error);

#endif
