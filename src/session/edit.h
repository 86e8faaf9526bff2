/* Changing a session's instance. Each edit builds a new Instance, in O(its size), and is one step
 * of undo. An edit that fails changes nothing.
 *
 * When the speeds or the sizes change, the place forgets its drawn sizes and leaves the backtest's
 * periods. Typed sizes and the selection stay while they still fit. When slots come or go, k
 * becomes the new instance's. */
#ifndef SLBR_SESSION_EDIT_H
#define SLBR_SESSION_EDIT_H

#include "model/splice.h"
#include "session/session.h"

/* `group` is an index in the roster's groups. A new group takes that index, which may be the
 * number of groups. */
bool edit_add_group(Session *session, GroupKind kind, int group, GroupEdit edit, Error *error);
bool edit_change_group(Session *session, GroupKind kind, int group, GroupEdit edit, Error *error);

/* The copy follows the group, under a name that is free. */
bool edit_copy_group(Session *session, GroupKind kind, int group, Error *error);
bool edit_delete_group(Session *session, GroupKind kind, int group, Error *error);

bool edit_set_split(Session *session, SplitRule split, Error *error);
bool edit_rename_instance(Session *session, const char *name, Error *error);

/* Retains the instance. `family` may be NULL. */
bool edit_replace_instance(Session *session, const Instance *instance, const char *family,
                           Error *error);

/* False if there is nothing to undo or redo. A loaded session can undo to the instances that its
 * out-of-date work was made for. */
bool edit_undo(Session *session);
bool edit_redo(Session *session);

#endif
