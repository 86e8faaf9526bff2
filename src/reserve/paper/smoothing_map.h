/* The map from real machines to smoothed ones, and a check of what lem:smoothing promises. */
#ifndef SLBR_RESERVE_PAPER_SMOOTHING_MAP_H
#define SLBR_RESERVE_PAPER_SMOOTHING_MAP_H

#include "reserve/paper/smoothing.h"

typedef struct {
    int speed_class;
    int64_t piece;
} SmoothedMachine;

/* The paper's map f: where a real machine's jobs go. A machine that smoothing kept whole is its
 * own piece; one that was split or left over is packed onto the class before it; one that is too
 * slow goes to a fastest machine. O(levels). */
SmoothedMachine smoothing_stand_in(const Smoothing *smoothing, int machine);

typedef struct {
    bool powers_of_two; /* each class's speed is one */
    bool speeds_halve;  /* each is at most half the one before */
    bool powers_grow;   /* each class has at least the power of all before it */

    /* The most that a makespan can grow by: under f (proved at most 12), and under g (1). */
    double forward_factor;
    double reverse_factor;
} SmoothingCheck;

/* O(machines log machines). */
bool smoothing_check(const Smoothing *smoothing, const Instance *instance, SmoothingCheck *check,
                     Error *error);

#endif
