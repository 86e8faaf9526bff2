/* Edits of a plan by hand, with undo. */
#ifndef SLBR_SESSION_HAND_EDITS_H
#define SLBR_SESSION_HAND_EDITS_H

#include "session/sides.h"
#include "trace/holdings.h"

/* The side in focus before or after an edit by hand. Its plans are retained, and may be NULL. */
typedef struct {
    Side side;
    int focus;
    int job; /* that the edit changed */
    const Plan *hand;
    const Plan *origin; /* the plan on which the run of edits that led to `hand` began */
    SideLabel origin_label;
} HandVersion;

/* The edits by hand of one instance. Zeroed, there are none. */
typedef struct {
    const Instance *instance; /* retained */
    HandVersion now;          /* only its plans and their label count */
    HandVersion versions[SESSION_UNDO];
    int count;
    int done; /* versions below this are for undo, and the rest for redo */
} HandEdits;

void hand_edits_free(HandEdits *edits);

/* The side in focus becomes `plan` with one job changed: its machines are named between commas,
 * or it gains or loses one. It fails where that would break a limit, and then changes nothing.
 * O(reserved machines). */
bool hand_edit_names(HandEdits *edits, Session *session, const Plan *plan, int job,
                     const char *names, Error *error);
bool hand_edit_toggle(HandEdits *edits, Session *session, const Plan *plan, int job, int machine,
                      Error *error);

/* The same for a copy that may displace another job's. */
bool hand_edit_copy(HandEdits *edits, Session *session, const Plan *plan, NewCopy copy,
                    Error *error);

/* They select the job that changed, and fail if there is nothing to undo or redo. */
bool hand_edit_undo(HandEdits *edits, Session *session, Error *error);
bool hand_edit_redo(HandEdits *edits, Session *session, Error *error);

/* The plan that `plan` was edited from; NULL unless it is the result of these edits. */
const Plan *hand_edit_origin(const HandEdits *edits, const Plan *plan);

#endif
