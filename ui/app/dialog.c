#include "ui/app/dialog.h"

#include <stdlib.h>

#include "ui/app/app.h"

void *dialog_open(App *app, const DialogKind *kind, size_t size, const char *const *hints)
{
    Dialog *dialog = app_allocate(app, size);
    if (!dialog)
        return NULL;
    *dialog = (Dialog){.kind = kind, .hints = hints, .below = app->dialogs};
    app->dialogs = dialog;
    return dialog;
}

Dialog *dialog_top(const App *app)
{
    Dialog *dialog = app->dialogs;
    while (dialog && dialog->closed)
        dialog = dialog->below;
    return dialog;
}

void dialog_close_all(App *app)
{
    for (Dialog *dialog = app->dialogs; dialog; dialog = dialog->below)
        dialog_close(dialog);
}

void dialog_sweep(App *app)
{
    for (Dialog **link = &app->dialogs; *link;) {
        Dialog *dialog = *link;
        if (!dialog->closed) {
            link = &dialog->below;
            continue;
        }
        *link = dialog->below;
        if (dialog->kind->release)
            dialog->kind->release(dialog);
        free(dialog);
    }
}
