/* The two sides of the place: what Explore shows, and the Plan screen changes. */
#ifndef SLBR_SESSION_SIDES_H
#define SLBR_SESSION_SIDES_H

#include "session/session.h"
#include "study/contender.h"
#include "study/holdings.h"

/* Each side that names nothing that can run becomes the one that the instance opens with: one
 * choice beside k, or under limits the usual rule beside a planned one. It is no change to save. */
void sides_settle(Session *session);

/* After `old` has been replaced: k follows the slots, and sides that were not chosen follow too. */
void sides_follow(Session *session, const Instance *old);

/* SESSION_BY_HAND is a planner's kind without a planner. */
Contender side_contender(const Side *side);

void side_choose(Session *session, int side, const char *name, int k);

/* The session's k, and that of the side in focus. */
void sides_set_k(Session *session, int k);

typedef struct {
    char text[SESSION_WORD + 32];
} SideLabel;

/* "uniform k=2", "online on optimize k=2"; without a k that leaves it all to the slots. */
SideLabel side_label(const Side *side, const Instance *instance);

/* NULL if there is none for the instance as it is. */
const Plan *sides_hand_plan(const Session *session);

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
