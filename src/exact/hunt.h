/* Searches small instances with round numbers for the largest exact gap. */
#ifndef SLBR_EXACT_HUNT_H
#define SLBR_EXACT_HUNT_H

#include "base/task.h"
#include "exact/sketch.h"

typedef enum {
    HUNT_PRICE,
    HUNT_ADAPTIVITY,
    HUNT_RESERVE_WINS,
    HUNT_ADAPT_WINS,
} HuntGap;

typedef enum {
    BEST_ONE,
    BEST_K,
    BEST_OMNISCIENT,
    BEST_ADAPTIVE,
} Contestant;

typedef struct {
    const char *name;
    const char *summary;
    Contestant above;
    Contestant below;
} GapKind;

/* By HuntGap; NULL past the last. */
const GapKind *gap_kind_at(int index);

/* Plain data. */
typedef struct {
    HuntGap gap;
    int k;
    Sketch sketch;
    double above; /* its two optima, exactly */
    double below;
    int64_t tried;   /* instances, so far */
    int64_t planned; /* in all */
    bool stopped;    /* before its budget was spent */
} Find;

typedef struct {
    HuntGap gap;
    int machines;
    int jobs;
    int k;
    uint64_t seed;
    double budget; /* as a multiple of the usual; 0 means 1 */

    /* Optional: a flag that ends it early with its best so far, and who is told of that best. */
    const atomic_bool *stop;
    void (*notify)(void *context, const Find *so_far);
    void *context;

    SketchModel model;
} HuntRequest;

/* Fails at once, saying why, if such instances take too long to solve or can have no such gap. */
bool hunt_check(const HuntRequest *request, Error *error);

/* The find does not depend on the threads. It is the best that was met, not the best there is. */
bool hunt_run(Find *find, const HuntRequest *request, Task *task, Error *error);

static inline double find_ratio(const Find *find)
{
    return find->above / find->below;
}

/* Release it. */
const Instance *find_instance(const Find *find, Error *error);

#endif
