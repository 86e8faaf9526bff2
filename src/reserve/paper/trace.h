/* What one of the paper's planners did, for src/trace to put into steps. A planner writes it only
 * where PlanOptions has one, and makes the same plan either way. */
#ifndef SLBR_RESERVE_PAPER_TRACE_H
#define SLBR_RESERVE_PAPER_TRACE_H

#include "reserve/paper/record.h"

/* Each of `count` jobs, from `job` on, has this share of a set of classes. They have one law. */
typedef struct {
    int job;
    int count;
    ClassSet classes;
    double share;
} JobShare;

/* In order of job. Zeroed, it is empty. */
typedef struct {
    JobShare *items;
    size_t count;
    size_t capacity;
} Shares;

bool shares_add(Shares *shares, JobShare share, Error *error);

/* The first of the job's shares, or where they would be. O(log shares). */
const JobShare *shares_of(const Shares *shares, int job);

/* A job that is not among `open` has the plan's classes. */
typedef struct {
    Shares open;   /* at the vertex */
    int dropped;   /* the class whose row was dropped next, or NO_CLASS after the last pass */
    double growth; /* the most that the open shares could add to that row */
} RoundingPass;

/* A job has a machine, and adds `size` to its work. */
typedef struct {
    int job;
    int machine;
    int speed_class; /* or NO_CLASS */
    double size;
} Booking;

typedef struct {
    Booking *items;
    size_t count;
    size_t capacity;
} Bookings;

bool bookings_add(Bookings *bookings, Booking booking, Error *error);

/* Start from a zeroed one. */
typedef struct PlanTrace {
    int trial_count;
    Trial trials[MOST_TRIALS];

    Shares open; /* at the LP's point */
    int batches; /* vertices over some of the jobs, which came before the first pass */
    int pass_count;
    RoundingPass passes[MOST_CLASSES + 1];

    Bookings greedy; /* in the order in which the least loaded machines were taken */
} PlanTrace;

void plan_trace_free(PlanTrace *trace);

#endif
