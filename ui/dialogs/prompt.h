/* Dialogs that ask one thing: a line, a number, a file's name, or yes or no. */
#ifndef SLBR_UI_PROMPT_H
#define SLBR_UI_PROMPT_H

#include "ui/app/app.h"

/* Asks for one line. If `accept` fails, its message is shown and the prompt stays. */
typedef bool PromptAccept(App *app, const char *text, Error *error);
void prompt_open(App *app, const char *title, const char *help, const char *offer,
                 PromptAccept *accept);

/* Puts a late failure into the prompt that was opened just now. */
void prompt_show_error(App *app, const Error *error);

/* Asks for a whole number from `least` to `most`. */
typedef void PromptNumber(App *app, int64_t number);
void prompt_number(App *app, const char *title, const char *help, int64_t offer, int64_t least,
                   int64_t most, PromptNumber *accept);

/* Calls `yes` on "y"; `verb` says what that does. */
void confirm_open(App *app, const char *question, const char *verb, void (*yes)(App *app));

/* Asks for a file's name, and before replacing one; then writes it whole or not at all. */
typedef bool ExportWrite(App *app, FILE *stream, Error *error);
void export_open(App *app, const char *title, const char *offer, ExportWrite *write);

#endif
