/* Windows over the screen. The top one takes all input; Esc or a click outside closes it. */
#ifndef SLBR_UI_DIALOG_H
#define SLBR_UI_DIALOG_H

#include "ui/frame/screen.h"

typedef struct Dialog Dialog;

typedef struct {
    /* Draws inside `area` and returns the part that it covered. */
    Rect (*draw)(App *app, Dialog *dialog, Rect area);
    void (*input)(App *app, Dialog *dialog, const Input *input);
    void (*release)(Dialog *dialog); /* may be NULL */
} DialogKind;

struct Dialog {
    const DialogKind *kind;
    const char *const *hints; /* key, meaning, key, meaning, ..., NULL */
    Rect covered;
    bool closed;
    Dialog *below;
};

/* A zeroed struct of `size` that begins with the Dialog. NULL, with a message on screen, if memory
 * has run out. */
void *dialog_open(App *app, const DialogKind *kind, size_t size, const char *const *hints);

/* It is freed only after the input that closed it, so callbacks may close it and go on. */
static inline void dialog_close(Dialog *dialog)
{
    dialog->closed = true;
}

/* The top open dialog, or NULL. */
Dialog *dialog_top(const App *app);
void dialog_close_all(App *app);
void dialog_sweep(App *app);

/* Asks for one line. If `accept` fails, its message is shown and the prompt stays. */
typedef bool PromptAccept(App *app, const char *text, Error *error);
void prompt_open(App *app, const char *title, const char *help, const char *offer,
                 PromptAccept *accept);

/* Asks for a whole number from `least` to `most`. */
typedef void PromptNumber(App *app, int64_t number);
void prompt_number(App *app, const char *title, const char *help, int64_t offer, int64_t least,
                   int64_t most, PromptNumber *accept);

/* Calls `yes` on "y"; `verb` says what that does. */
void confirm_open(App *app, const char *question, const char *verb, void (*yes)(App *app));

/* Asks for a file's name, and before replacing one; then writes it whole or not at all. */
typedef bool ExportWrite(App *app, FILE *stream, Error *error);
void export_open(App *app, const char *title, const char *offer, ExportWrite *write);

/* Asks for a file to read, by typing or by browsing. The texts are static. */
void picker_open(App *app, const char *title, const char *help, PromptAccept *accept);

/* A list to choose from, which typing filters. The other two take the NULL of a failure. */
typedef struct Menu Menu;
typedef void MenuChosen(App *app, int value);
Menu *menu_open(App *app, const char *title, MenuChosen *chosen);

/* Copies its texts, which make three columns; any may be "". */
void menu_add(Menu *menu, int value, const char *label, const char *note, const char *detail);

/* Starts on the row that was added last. */
void menu_select_last(Menu *menu);

#endif
