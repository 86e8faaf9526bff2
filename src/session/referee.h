/* Weighs a policy's moves for Explore, on another thread. */
#ifndef SLBR_SESSION_REFEREE_H
#define SLBR_SESSION_REFEREE_H

#include "session/worker.h"
#include "study/duel.h"

enum {
    TURN_OF_HINDSIGHT = -1, /* the one that hindsight would change, or else the first */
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

    bool stopped; /* by `error`, until another turn is asked for */
    Error error;
} Referee;

/* Starts what is missing. With a NULL scene it lets go of everything. */
void referee_update(Referee *referee, Workers *workers, Scene *scene, int side, int turn);

#endif
