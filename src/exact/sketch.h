/* A small instance in round numbers, each a rung of a fixed ladder: whole speeds, and jobs with one
 * or two whole sizes. These are what a hunt searches. */
#ifndef SLBR_EXACT_SKETCH_H
#define SLBR_EXACT_SKETCH_H

#include "exact/kinds.h"

typedef struct {
    int low;
    int high;
    int chance;                         /* of `high` */
    int barred;                         /* bit i forbids it machine i */
    signed char speeds[EXACT_MACHINES]; /* its own, on unrelated machines */
} SketchJob;

/* What a sketch may have beyond the paper's model. */
typedef struct {
    int slots; /* of each machine; 0 for any number */
    bool restricted;
    bool unrelated;
} SketchModel;

/* Plain data, in one order: the largest job first, and the fastest machine unless jobs tell them
 * apart. */
typedef struct {
    SketchModel model;
    int machine_count;
    int job_count;
    int speeds[EXACT_MACHINES];
    SketchJob jobs[EXACT_JOBS];
} Sketch;

Sketch sketch_random(SketchModel model, int machines, int jobs, Random *random);

/* No two machines and no two jobs are alike, as far as the ladders allow: the hardest to solve. */
Sketch sketch_varied(SketchModel model, int machines, int jobs);

/* Changes a number or two. */
void sketch_nudge(Sketch *sketch, Random *random);

/* How much there is to write down: 1 for each kind of job, and a little for large numbers. */
double sketch_clutter(const Sketch *sketch);

/* Like machines and like jobs form groups. Release it. It fails if the slots cannot hold the
 * jobs on the machines that they may use. */
const Instance *sketch_build(const Sketch *sketch, const char *name, int k, Error *error);

#endif
