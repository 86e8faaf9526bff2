/* Choosing a file: a path being typed, above the entries of its folder that match. */
#ifndef SLBR_UI_PICKER_H
#define SLBR_UI_PICKER_H

#include "ui/dialogs/prompt.h"

/* Asks for a file to read, by typing or by browsing. The texts are static. */
void picker_open(App *app, const char *title, const char *help, PromptAccept *accept);

/* The same, with a row that chooses the folder itself. */
void picker_open_with_folders(App *app, const char *title, const char *help, PromptAccept *accept);

#endif
