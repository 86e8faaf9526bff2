/* Consecutive jobs with one mean, for the planners that place the largest first. */
#ifndef SLBR_RESERVE_JOB_RUN_H
#define SLBR_RESERVE_JOB_RUN_H

#include <stdlib.h>

typedef struct {
    double mean;
    int first;
    int count;
} JobRun;

static inline int job_run_compare(const void *left, const void *right)
{
    const JobRun *a = left;
    const JobRun *b = right;
    if (a->mean != b->mean)
        return a->mean > b->mean ? -1 : 1;
    return a->first - b->first;
}

/* By decreasing mean, then by number. */
static inline void job_runs_sort(JobRun *runs, int count)
{
    qsort(runs, (size_t)count, sizeof *runs, job_run_compare);
}

#endif
