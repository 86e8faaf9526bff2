/* Keeps Explore supplied from other threads: the match, the moment of the session's place, and the
 * makespans of the samples seen. */
#ifndef SLBR_UI_WORK_FEED_H
#define SLBR_UI_WORK_FEED_H

#include "session/moment.h"
#include "session/session.h"
#include "study/expectation.h"
#include "ui/work/worker.h"

/* A zeroed Feed is empty. It must not move while its work runs. */
typedef struct {
    Session *session;
    Workers *workers;
    bool foresight; /* for the moments to come; the owner sets it */

    uint64_t setup; /* a hash of what the match depends on; 0 while a plan is missing */
    bool has_match;
    Match match;

    Moment moment;   /* of that match; it may still be that of the place before */
    int64_t moments; /* so far */

    int known; /* samples whose makespans are in */
    double *makespans[2];
    size_t capacities[2];
    Tally tallies[2];
    Expectation exact[2]; /* known with the first moment, if ever */
    double highest;

    bool stalled; /* the work failed or was cancelled, and waits to be asked again */
    bool failed;  /* since the owner last cleared this */
    Error error;
} Feed;

/* Starts what is missing. `plans` are the two sides', and NULL while one is not ready; a replay
 * makes its planners' own. Set `session` and `workers` first. */
void feed_update(Feed *feed, const Plan *const *plans, DrawingRequest graph);
void feed_free(Feed *feed);

/* Whether the moment has the place's sample and step. */
bool feed_is_current(const Feed *feed);

/* How many samples there are to go to. */
int feed_sample_count(const Session *session);
void feed_go_to(Feed *feed, int sample);

/* A side's mean makespan: exactly, or else over the samples seen. */
Estimate feed_usual(const Feed *feed, int side);

/* Of the first days, which must be known, the one that is nearest to both sides' means. */
int feed_typical(const Feed *feed, int days);

/* A load that holds this sample and most others, so that the scale seldom changes. */
double feed_scale(const Feed *feed);

#endif
