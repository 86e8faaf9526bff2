/* A group's name in a list of groups, and the names that its `only` lists. */
#ifndef SLBR_UI_GROUP_NAME_H
#define SLBR_UI_GROUP_NAME_H

#include "model/roster.h"
#include "ui/widgets/field.h"
#include "ui/widgets/pen.h"

/* Exactly `width` columns. A name that is too long keeps its end, where a history's names differ,
 * after its first member's number, so that no two look alike. */
void write_group_name(Pen *pen, Style style, int width, const Roster *roster, const Group *group);

typedef struct {
    char text[FIELD_BYTES];
} OnlyText;

/* A job group's `only` between commas; "" without one. A list that is too long ends in "…". */
OnlyText only_text(const Group *group);

/* Its speeds likewise, as "fast=2, slow=0". */
OnlyText speeds_text(const Group *group);

#endif
