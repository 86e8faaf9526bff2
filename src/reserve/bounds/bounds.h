/* Lower bounds on optima, proved without sampling; docs/algorithms.md has the proofs. All but the
 * first need independent jobs, and are 0 for correlated ones. They pass over `only` and the slots,
 * which can only raise an optimum. Their work is capped, so beyond O(machines + blocks) each takes
 * milliseconds. */
#ifndef SLBR_RESERVE_BOUNDS_BOUNDS_H
#define SLBR_RESERVE_BOUNDS_BOUNDS_H

#include "base/task.h"
#include "model/restriction.h"

/* On every optimum: the mean sizes, split perfectly among the machines that are allowed. */
bool bound_by_mean_sizes(const Instance *instance, double *bound, const Task *task, Error *error);

/* On OPT_AD: a policy that keeps large jobs off the slow machines must crowd the fast ones. It is 0
 * for divisible jobs. */
bool bound_by_longest_job(const Instance *instance, double *bound, Task *task, Error *error);

/* On OPT_1: with one machine a job the loads are independent, so one of them is likely to be high.
 * For like jobs of size 0 or 1 on equal machines it is within 1% of OPT_1. */
bool bound_by_independent_loads(const Instance *instance, double *bound, Task *task, Error *error);

/* On OPT_k: with more speeds than k, many jobs have no machine of some speed (relporlb-thm). It is
 * 0 for divisible jobs, unless k is 1. */
bool bound_by_missing_speed(const Instance *instance, int k, double *bound, Error *error);

#endif
