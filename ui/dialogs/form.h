/* A dialog of a few labelled fields, above a preview that follows what is typed. */
#ifndef SLBR_UI_FORM_H
#define SLBR_UI_FORM_H

#include "ui/app/app.h"
#include "ui/widgets/field.h"

enum {
    FORM_FIELDS = 16,
};

typedef struct Form Form;

typedef struct {
    size_t size;        /* of the struct that begins with the Form */
    int preview_height; /* at most */

    /* If it fails, its message is shown and the form stays. */
    bool (*submit)(App *app, Form *form, Error *error);

    /* These may be NULL. `check` runs after each change; it may set the form's `mistake`. */
    bool (*check)(App *app, Form *form, Error *error);
    void (*preview)(App *app, Form *form, Rect area);
    void (*release)(Form *form);
} FormKind;

typedef struct {
    const char *label; /* both static */
    const char *help;
    Field field;
} FormField;

struct Form {
    Dialog dialog;
    const FormKind *kind;
    char title[256];
    FormField fields[FORM_FIELDS];
    int count;
    int focus;
    bool checked;
    Error error;
    int mistake; /* the byte of the focused field that the error is about, or -1 */
};

/* Zeroed past the Form. NULL, with a message on screen, if memory has run out. */
void *form_open(App *app, const FormKind *kind, const char *title);
void form_add(Form *form, const char *label, const char *text, const char *help);

static inline const char *form_text(const Form *form, int field)
{
    return form->fields[field].field.text;
}

/* A number or a fraction. The message names the field. */
bool form_number(const Form *form, int field, double *number, Error *error);

#endif
