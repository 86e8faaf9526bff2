/* The selected row of a list that scrolls. A zeroed List is at its top. */
#ifndef SLBR_UI_LIST_H
#define SLBR_UI_LIST_H

#include <stdbool.h>

typedef struct {
    int selected;
    int first; /* the top row in view */
    int count;
    int shown;
} List;

/* Call before drawing: keeps the selection among the rows, and in view. */
void list_fit(List *list, int count, int height);

/* Handles ↑ ↓ PgUp PgDn Home End and the wheel, with j and k too if `letters`. */
bool list_key(List *list, int key, bool letters);

#endif
