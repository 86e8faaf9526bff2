/* Opening instances, histories and sessions. Each starts a new session, and keeps the old one.
 * A reservation joins the session that is open. */
#ifndef SLBR_UI_OPENING_H
#define SLBR_UI_OPENING_H

#include "ui/app/app.h"

void opening_ask(App *app);

/* A family, or a file of any kind, read in the background. */
bool opening_text(App *app, const char *text, Error *error);

/* Asks for a reservation's file, which the session keeps under the file's name, as this side. */
void opening_ask_reservation(App *app, int side);

#endif
