/* Consecutive jobs with one mean, for the planners that place the largest first. */
#ifndef SLBR_RESERVE_JOB_RUN_H
#define SLBR_RESERVE_JOB_RUN_H

typedef struct {
    double mean;
    int first;
    int count;
} JobRun;

static inline int job_run_compare(const JobRun *a, const JobRun *b)
{
    if (a->mean != b->mean)
        return a->mean > b->mean ? -1 : 1;
    return a->first - b->first;
}

/* By decreasing mean, then by number. No mean may be negative. O(count). */
void job_runs_sort(JobRun *runs, int count);

#endif
