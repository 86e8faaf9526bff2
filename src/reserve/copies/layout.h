/* A reservation seen as slots that hold jobs, and the random moves that keep it within its
 * instance's limits. */
#ifndef SLBR_RESERVE_COPIES_LAYOUT_H
#define SLBR_RESERVE_COPIES_LAYOUT_H

#include "base/random.h"
#include "model/reservation.h"

enum {
    NO_JOB = -1,
    MOST_EDITS = 4096, /* pricing a move takes the square of its edits */
};

typedef struct {
    int slot;
    int before; /* a job, or NO_JOB */
    int after;
} Edit;

/* Each edit's job goes to the next edit's slot. A proposal's edits last until the next one. */
typedef struct {
    int count;
    Edit *edits;
} Move;

/* Jobs and machines have room for somewhat more than they start with, and never for more than
 * their limits. To let them grow further, make a new layout of `held`. */
typedef struct {
    const Instance *instance;
    bool drops; /* a move may leave one more slot empty */
    Reservation held;
    int slot_count;
    int *first_slot; /* by machine, and one past the last */
    int *machine_of; /* by slot */
    int *job_in;     /* by slot */
    float *means;    /* by job, as a share of the total */
    uint64_t dice;
    Edit *edits;
    unsigned chains;   /* begun so far */
    unsigned *visited; /* by machine: the last chain that met it */
    Arena arena;
} Layout;

/* `start` keeps to the limits and to `width`. Free the layout even after a failure. */
bool layout_init(Layout *layout, const Instance *instance, const Reservation *start, int width,
                 Error *error);
void layout_free(Layout *layout);

static inline int layout_roll(Layout *layout, int bound)
{
    return random_roll(&layout->dice, bound);
}

/* False if the move that it drew would break a limit or change nothing. Its count then still tells
 * how far it got. */
bool layout_propose(Layout *layout, Move *move);

/* The same, for a move that gives a job one more copy. */
bool layout_propose_recount(Layout *layout, Move *move);

void layout_apply(Layout *layout, const Move *move);
void layout_undo(Layout *layout, const Move *move);

#endif
