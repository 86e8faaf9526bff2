/* A reservation seen as slots that hold jobs, and the random changes that keep it within its
 * instance's limits. */
#ifndef SLBR_RESERVE_SEARCH_COPIES_LAYOUT_H
#define SLBR_RESERVE_SEARCH_COPIES_LAYOUT_H

#include "reserve/search/state.h"

enum {
    NO_JOB = -1,
    MOST_EDITS = 4096, /* pricing a change takes the square of its edits */
};

typedef struct {
    int slot;
    int before; /* a job, or NO_JOB */
    int after;
} Edit;

/* In a proposal, each displaced job goes to the next edit's slot. Its edits last until the next. */
typedef struct {
    int count;
    Edit *edits;
} Change;

/* Jobs and machines have room for somewhat more than they start with, and never for more than
 * their limits. To let them grow further, make a new layout of `held`. */
typedef struct {
    const Instance *instance;
    bool drops;               /* a change may leave one more slot empty */
    const Reservation *start; /* NULL unless the moves from it are limited */
    int moves_left;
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

/* Only under the even split can one more copy do harm. */
static inline bool layout_may_drop(const Search *search)
{
    return search->instance->split == SPLIT_EVEN && !search->request->serves;
}

/* The best candidate so far, with its free slots filled if that is harmless and needs no moves. */
bool layout_copy_leader(Search *search, Reservation *reservation, Error *error);

/* `from` keeps to the search's limits. The round and the stream choose the dice. Free the layout
 * even after a failure. */
bool layout_init(Layout *layout, const Search *search, const Reservation *from, int round,
                 int stream, Error *error);
void layout_free(Layout *layout);

static inline int layout_roll(Layout *layout, int bound)
{
    return random_roll(&layout->dice, bound);
}

/* False if the change that it drew would break a limit or change nothing. Its count then still
 * tells how far it got. */
bool layout_propose(Layout *layout, Change *change);

/* The same, for a change that gives a job one more copy. */
bool layout_propose_recount(Layout *layout, Change *change);

/* Whether it keeps to the limit on moves. */
bool layout_affords(const Layout *layout, const Change *change);

void layout_apply(Layout *layout, const Change *change);
void layout_undo(Layout *layout, const Change *change);

#endif
