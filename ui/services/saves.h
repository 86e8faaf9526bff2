/* Saving from the interface: by name, automatically, and on the way out. */
#ifndef SLBR_UI_SAVES_H
#define SLBR_UI_SAVES_H

#include "ui/app/app.h"

/* Actions. */
void saves_save(App *app);
void saves_save_as(App *app);
void saves_export(App *app);
void saves_quit(App *app);

/* Autosaves a little after a change, and when a session is left. Work that was left and that the
 * database then refused is "stranded": it stays in memory. */
extern const Service saves_service;

/* Opens the work that was stranded last. False if there is none. */
bool saves_take_back(App *app);

/* When the loop has ended and nobody can be asked: work that the database refuses goes to files,
 * which the error names. */
bool saves_keep_all(App *app, Error *error);

/* The same on another thread, once the App's own has been stopped for good. The error says where
 * the work is. */
void saves_rescue(App *app, Error *error);

#endif
