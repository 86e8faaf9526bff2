/* A small instance in round numbers, each a rung of a fixed ladder: whole speeds, and jobs with one
 * or two whole sizes. These are what a hunt searches. */
#ifndef SLBR_EXACT_SKETCH_H
#define SLBR_EXACT_SKETCH_H

#include "exact/kinds.h"

typedef struct {
    int low;
    int high;
    int chance; /* of `high` */
} SketchJob;

/* Plain data, in one order: the fastest machine and the largest job first. */
typedef struct {
    int machine_count;
    int job_count;
    int speeds[EXACT_MACHINES];
    SketchJob jobs[EXACT_JOBS];
} Sketch;

Sketch sketch_random(int machines, int jobs, Random *random);

/* No two machines and no two jobs are alike, as far as the ladders allow: the hardest to solve. */
Sketch sketch_varied(int machines, int jobs);

/* Changes a number or two. */
void sketch_nudge(Sketch *sketch, Random *random);

/* How much there is to write down: 1 for each kind of job, and a little for large numbers. */
double sketch_clutter(const Sketch *sketch);

/* Like machines and like jobs form groups. Release it. */
const Instance *sketch_build(const Sketch *sketch, const char *name, int k, Error *error);

#endif
