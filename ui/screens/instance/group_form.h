/* The dialog in which a group of machines or of jobs is typed. */
#ifndef SLBR_UI_GROUP_FORM_H
#define SLBR_UI_GROUP_FORM_H

#include "session/edit.h"
#include "ui/app/app.h"

typedef void GroupEdited(App *app, GroupKind kind, int group);

/* Changes the group, or adds one that takes this index. */
void group_form_open(App *app, GroupKind kind, int index, bool adding, GroupEdited *edited);

#endif
