/* The two sides of the place: what Explore shows, and the Plan screen changes. */
#ifndef SLBR_SESSION_SIDES_H
#define SLBR_SESSION_SIDES_H

#include "session/session.h"
#include "study/contender.h"

/* One choice beside k, for each side that names nothing that can run. It is no change to save. */
void sides_settle(Session *session);

/* SESSION_BY_HAND is a planner's kind without a planner. */
Contender side_contender(const Side *side);

void side_choose(Session *session, int side, const char *name, int k);

/* The session's k, and that of the side in focus. */
void sides_set_k(Session *session, int k);

typedef struct {
    char text[SESSION_WORD + 32];
} SideLabel;

/* "uniform k=2" */
SideLabel side_label(const Side *side);

/* NULL if there is none for the instance as it is. */
const Plan *sides_hand_plan(const Session *session);

/* The side in focus becomes `plan` with other machines for one job, named between commas. */
bool sides_edit_job(Session *session, const Plan *plan, int job, const char *names, Error *error);

#endif
