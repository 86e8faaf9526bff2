/* The true optima of a small instance with finitely many outcomes. There are two sides, the
 * reservations and the adaptive policies, and each is solved even if the other is out of reach. */
#ifndef SLBR_EXACT_EXACT_H
#define SLBR_EXACT_EXACT_H

#include "exact/adaptive.h"
#include "exact/gaps.h"
#include "model/reservation.h"

typedef enum {
    EXACT_RESERVATIONS = 1,
    EXACT_ADAPTIVE = 2,
} ExactSide;

/* Plain data. A cost that is not known is NAN. */
typedef struct {
    int machine_count;
    int job_count;
    int k;                 /* at which the gaps are given */
    unsigned out_of_reach; /* the sides that were wanted, but are */
    bool has_slots;        /* every machine has, so that the last k is no limit */
    bool divisible;        /* the jobs are, which puts the policies out of reach */

    double opt_k[EXACT_MACHINES]; /* OPT_1 first */
    double omniscient;            /* OPT_m, or less if there are slots or the split is even */
    double adaptive;
    double adaptive_k[EXACT_MACHINES]; /* of the best policy that keeps to a k-reservation */

    /* A reservation that reaches each OPT_k: for each job, bit i stands for machine i. */
    int reserved[EXACT_MACHINES][EXACT_JOBS];
} Optima;

/* Zeroed, it asks for all that is in reach. */
typedef struct {
    unsigned needed; /* the sides without which it fails */
    unsigned skipped;
    int k;                   /* 0 for the instance's own */
    const Adaptive **policy; /* unless NULL, it gets the best policy, if solved: release that */
} ExactRequest;

/* Fails at once, saying why, if both sides are out of reach. */
bool exact_check(const Instance *instance, Error *error);

bool exact_solve(Optima *optima, const Instance *instance, const ExactRequest *request, Task *task,
                 Error *error);

/* All that is in reach. */
bool exact_run(Optima *optima, const Instance *instance, Task *task, Error *error);

/* Nothing is known yet. */
Optima optima_unknown(int machine_count);

bool optima_has(const Optima *optima, ExactSide side);

/* A k above the number of machines counts as that. */
Gaps optima_gaps_at(const Optima *optima, int k);

#endif
