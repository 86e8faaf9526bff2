/* A few rules side by side on the same random draws, for someone who watches: balls or queues that
 * move on in steps, and frames that show them. The loads do not depend on the steps' sizes. */
#ifndef SLBR_PROCESS_LIVE_H
#define SLBR_PROCESS_LIVE_H

#include "base/task.h"
#include "process/chooser.h"
#include "process/setup.h"

enum {
    LIVE_RULES = 4,
    LIVE_GAPS = 240,
};

/* The gap after every `stride` balls, from none. The stride is one batch, and doubles whenever
 * these are too many. */
typedef struct {
    int64_t stride;
    int count;
    double gaps[LIVE_RULES][LIVE_GAPS + 1];
} GapHistory;

/* What one rule has made of the draws. */
typedef struct {
    double *heights; /* the loads, less the frame's base */
    double fullest;
    double gap;
    BinChoice choice; /* of the last ball; its count is 0 if there was none since a change */

    /* Of queues: the times in the system of the frame's `measured` jobs. */
    double mean_wait;
    double p99_wait;
    bool *herded; /* the servers that `shortest` takes for the shortest, on old lengths; or NULL */
} RuleFrame;

typedef struct {
    Setup setup;
    int64_t thrown; /* balls, or jobs */
    double last_weight;
    double mean_load;
    double base;  /* that every bin has under every rule; 0 while the loads are low */
    double scale; /* holds all the heights, and seldom changes */
    GapHistory history;
    int64_t measured; /* jobs since the last change */
    RuleFrame rules[LIVE_RULES];
    Arena arena;
} LiveFrame;

typedef struct Live Live;

/* For a checked setup of at most LIVE_RULES rules. The draws are those of an experiment's run. */
Live *live_open(const Setup *setup, uint64_t run, Error *error);
void live_close(Live *live);

/* Queues take the load, the staleness and as many rules as before, and keep their jobs. */
bool live_change(Live *live, const Setup *setup, Error *error);

/* Throws so many balls, or lets so many jobs arrive. */
bool live_advance(Live *live, int64_t count, const Task *task, Error *error);

/* Lets the jobs leave that are done before the next one arrives. */
void live_await(Live *live);

/* O(bins). */
LiveFrame *live_frame(Live *live, Error *error);
void live_frame_free(LiveFrame *frame);

#endif
