/* From classes to real machines: the two ways in which the paper turns one into the other. */
#ifndef SLBR_RESERVE_PAPER_CLASS_MACHINES_H
#define SLBR_RESERVE_PAPER_CLASS_MACHINES_H

#include "reserve/planner.h"

/* Adds the real machines of `draws` pieces of the class, each drawn uniformly. */
void class_draw(const Smoothing *smoothing, int speed_class, int draws, int job, Random *random,
                Reservation *reservation);

/* Two from each class of the set (lem:twochoicesperclass). */
void classes_draw_pairs(const Smoothing *smoothing, ClassSet classes, int job, Random *random,
                        Reservation *reservation);

/* Fills the plan's reservation with the least loaded piece of each of a job's classes, by expected
 * truncated size (lem:onechoiceperclass). O(jobs x k x log jobs), however many pieces there are. */
bool classes_take_least_loaded(Plan *plan, Task *task, Error *error);

#endif
