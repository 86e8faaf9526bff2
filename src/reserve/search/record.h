/* What the `optimize` planner did: the reservations that it weighed, the changes that it kept,
 * and what it chose. The record has no pointers: copy it by assignment. */
#ifndef SLBR_RESERVE_SEARCH_RECORD_H
#define SLBR_RESERVE_SEARCH_RECORD_H

#include <stdatomic.h>
#include <stdbool.h>

#include "base/statistics.h"

enum {
    OPTIMIZE_MOST_CANDIDATES = 40,
    OPTIMIZE_MOST_CHANGES = 64,
};

typedef enum {
    CANDIDATE_PLANNER,      /* another planner's reservation, or the start */
    CANDIDATE_CONSTRUCTION, /* built by a rule */
    CANDIDATE_SEARCH,       /* where a round of the search ended */
} CandidateOrigin;

/* Every candidate's cost is its mean makespan on the same validation samples, or on the first
 * of them alone if that left no doubt. */
typedef struct {
    char name[32];
    CandidateOrigin origin;
    double work; /* the share of the budget spent when it was made */
    Estimate cost;
} OptimizeCandidate;

/* A change that the search kept. */
typedef struct {
    double work;
    int jobs;         /* how many it moved */
    int job;          /* one of them, */
    int from_machine; /* which gave up this machine */
    int to_machine;   /* for this one */
    double gain;      /* the share of the cost on the training samples that it saved */
} OptimizeChange;

typedef struct {
    int candidate_count;
    OptimizeCandidate candidates[OPTIMIZE_MOST_CANDIDATES]; /* in order of work */
    int chosen; /* while the search runs, the best so far; -1 before the first */

    int changes_tried;
    int changes_kept;
    OptimizeChange changes[OPTIMIZE_MOST_CHANGES]; /* the first of those kept */

    int final_samples; /* validation samples behind the final choice */
    bool enumerated;   /* costs are sums over every outcome, so they have no interval */
    bool stopped;      /* on request, before the budget ran out */
    double work;       /* the share of the budget spent */
} OptimizeRecord;

/* How to follow a search and end it early. A zeroed OptimizeWatch does neither. */
typedef struct {
    /* Called on the planning thread whenever the record has grown. */
    void (*notify)(void *context, const OptimizeRecord *record);
    void *context;

    /* Once this is true the planner succeeds with its best so far; a cancelled task fails. */
    const atomic_bool *stop;
} OptimizeWatch;

static inline bool optimize_is_stopped(const OptimizeWatch *watch)
{
    return watch->stop && *watch->stop;
}

#endif
