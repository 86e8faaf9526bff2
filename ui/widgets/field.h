/* One line of text being typed, with the usual editing keys. A zeroed Field is empty. */
#ifndef SLBR_UI_FIELD_H
#define SLBR_UI_FIELD_H

#include "ui/terminal/canvas.h"

enum {
    FIELD_BYTES = 8192,
};

typedef struct {
    char text[FIELD_BYTES];
    int cursor;   /* in bytes */
    bool offered; /* the text is a suggestion: typing replaces it, moving keeps it */
} Field;

/* False, leaving it empty, if the text is too long. */
bool field_set(Field *field, const char *text, bool offered);

/* True if the key was one for editing. */
bool field_key(Field *field, int key);

void field_draw(const Field *field, Canvas *canvas, Rect area, bool focused);

#endif
