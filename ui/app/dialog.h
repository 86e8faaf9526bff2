/* Windows over the screen. The top one takes all input; Esc or a click outside closes it. */
#ifndef SLBR_UI_DIALOG_H
#define SLBR_UI_DIALOG_H

#include "ui/app/screen.h"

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

#endif
