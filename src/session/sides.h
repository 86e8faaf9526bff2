/* The two sides of the place: what Explore shows, and the Plan screen changes. */
#ifndef SLBR_SESSION_SIDES_H
#define SLBR_SESSION_SIDES_H

#include "session/session.h"
#include "study/own.h"

/* Each side that names nothing that can run becomes the one that the instance opens with: one
 * choice beside k, or under limits the usual rule beside a planned one. It is no change to save. */
void sides_settle(Session *session);

/* After `old` has been replaced: k follows the slots, and sides that were not chosen follow too. */
void sides_follow(Session *session, const Instance *old);

/* A reservation of the user's own is a planner's kind without a planner. */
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

/* The reservation of the user's own that the side keeps to; likewise. */
const Plan *side_own_plan(const Session *session, const Side *side);

/* The name of each current reservation that has one; NULL past the last. */
const char *sides_own_name_at(const Session *session, int index);

/* The newest of those, as rows of a comparison. Free them. */
OwnRows sides_own_rows(const Session *session);

#endif
