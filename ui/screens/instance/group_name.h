/* A group's name in a list of groups. */
#ifndef SLBR_UI_GROUP_NAME_H
#define SLBR_UI_GROUP_NAME_H

#include "model/roster.h"
#include "ui/widgets/pen.h"

/* Exactly `width` columns. A name that is too long keeps its end, where a history's names differ,
 * after its first member's number, so that no two look alike. */
void write_group_name(Pen *pen, Style style, int width, const Roster *roster, const Group *group);

#endif
