/* Going back to a session that the database holds. The one on screen is kept. */
#ifndef SLBR_UI_RESUMING_H
#define SLBR_UI_RESUMING_H

#include "store/entry.h"
#include "ui/app/app.h"

/* The first message, which soon names what resuming_last() would open. */
void resuming_greet(App *app);

/* An action: the newest session, saved or not, other than the one on screen. */
void resuming_last(App *app);

void resuming_open(App *app, const StoreEntry *entry);

#endif
