/* Answers Explore's questions about a policy on another thread: what each of its moves was worth,
 * or what the best policy would do. */
#ifndef SLBR_UI_WORK_REVIEWER_H
#define SLBR_UI_WORK_REVIEWER_H

#include "exact/decisions.h"
#include "trace/duel.h"
#include "ui/work/worker.h"

enum {
    TURN_OF_HINDSIGHT = -1, /* the one that hindsight would change, or else the first */
    ASK_FOR_TREE = -2,      /* in place of a turn */
};

/* Zeroed, it is empty. It must not move while its work runs. */
typedef struct {
    Scene *scene; /* held; the rest is about this one */
    int side;
    int asked; /* the turn */

    bool has_hindsight;
    Hindsight hindsight;
    bool has_review; /* of the turn that was asked for */
    Review review;
    Decisions tree; /* without a root unless it is asked for, and found */

    bool stopped; /* by `error`, until something else is asked */
    Error error;
} Reviewer;

/* Starts what is missing. With a NULL scene it lets go of everything. */
void reviewer_update(Reviewer *reviewer, Workers *workers, Scene *scene, int side, int turn);

/* Its work must have been abandoned. */
void reviewer_free(Reviewer *reviewer);

#endif
