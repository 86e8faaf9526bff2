/* Lower bounds on optima, proved without sampling; docs/algorithms.md has the proofs. Each needs
 * independent jobs, and is 0 for correlated ones. The work of each is capped, so beyond
 * O(machines + blocks) it takes milliseconds. */
#ifndef SLBR_RESERVE_BOUNDS_BOUNDS_H
#define SLBR_RESERVE_BOUNDS_BOUNDS_H

#include "base/task.h"
#include "model/instance.h"

/* On OPT_AD: a policy that keeps large jobs off the slow machines must crowd the fast ones. */
bool bound_by_longest_job(const Instance *instance, double *bound, Task *task, Error *error);

/* On OPT_1: with one machine a job the loads are independent, so one of them is likely to be high.
 * For like jobs of size 0 or 1 on equal machines it is within 1% of OPT_1. */
bool bound_by_independent_loads(const Instance *instance, double *bound, Task *task, Error *error);

/* On OPT_k: with more speeds than k, many jobs have no machine of some speed (relporlb-thm). */
bool bound_by_missing_speed(const Instance *instance, int k, double *bound, Error *error);

#endif
