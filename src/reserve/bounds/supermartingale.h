/* A ceiling on the chance that any adaptive policy is done by time t, and so a lower bound on
 * OPT_AD. docs/gaps.md has the proof. */
#ifndef SLBR_RESERVE_BOUNDS_SUPERMARTINGALE_H
#define SLBR_RESERVE_BOUNDS_SUPERMARTINGALE_H

#include "base/task.h"
#include "model/instance.h"

#define SUPERMARTINGALE "supermartingale" /* its name among the bounds */

enum {
    CEILING_TIMES = 800,
};

typedef struct {
    double mean;                 /* the least that a policy can expect; 0 if nothing is proved */
    double times[CEILING_TIMES]; /* each the same multiple of the one before */
    double chances[CEILING_TIMES];
} Ceiling;

/* For whole, independent jobs; it passes over the slots. `known` is a lower bound on OPT_AD, near
 * which it looks. Its work is counted, and takes a few tenths of a second at most. */
bool ceiling_find(Ceiling *ceiling, const Instance *instance, double known, const Task *task,
                  Error *error);

/* A time by which no policy is done with this chance. */
double ceiling_time(const Ceiling *ceiling, double chance);

/* The ceiling at any time. */
double ceiling_at(const Ceiling *ceiling, double time);

#endif
