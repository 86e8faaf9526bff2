/* An instance as the search sees it: jobs in order of risk and grouped into kinds, machines in
 * order of speed and grouped into tiers. Within this folder a job or a machine is its place in
 * that order, and a "layout" is an array of `width` distinct machines, its "slots", for each job.
 */
#ifndef SLBR_RESERVE_SEARCH_TIERS_PROBLEM_H
#define SLBR_RESERVE_SEARCH_TIERS_PROBLEM_H

#include "base/task.h"
#include "model/reservation.h"

enum {
    MOST_TIERS = 8,
};

typedef struct {
    int first;
    int count;
} Range;

/* Jobs with one law. */
typedef struct {
    Range jobs;
    const JobBlock *source;
    double mean; /* the source's, at hand */
    double risk; /* the size of the job that a random unit of work belongs to, on average */
    Range kind;  /* the jobs that are like these, these included */
} RankedBlock;

typedef struct {
    const Instance *instance;
    int width;
    const Task *task; /* once it is cancelled, long steps return with their work undone */

    int job_count;   /* those whose mean is above 0, which come first */
    int all_jobs;    /* with those of mean 0 */
    int *job_number; /* in the instance */
    int *job_place;  /* the inverse */
    int *block_of;
    double *weights; /* the room that a job needs: its mean, and more if it is risky */
    int block_count; /* of mean above 0 */
    RankedBlock *blocks;

    int machine_count;
    int *machine_number;
    int *machine_place;
    double *speeds;  /* as shares of the fastest */
    float *slowness; /* 1 / speed */
    double total_speed;
    int *tier_of;
    int tier_count;
    Range tiers[MOST_TIERS];
    double tier_power[MOST_TIERS]; /* its share of the total speed */
} Problem;

/* `width` is at most the number of machines. O(jobs + sorting the blocks and the machines). */
bool problem_init(Problem *problem, const Instance *instance, int width, Arena *arena,
                  Error *error);

/* The slots of the jobs of mean above 0, which are all that a search changes. */
static inline size_t problem_slots(const Problem *problem)
{
    return (size_t)problem->job_count * problem->width;
}

static inline size_t layout_bytes(const Problem *problem)
{
    return problem_slots(problem) * sizeof(int);
}

/* For the first `count` jobs: each one's machines in order of speed, then -1 in the empty slots. */
void layout_from_reservation(const Problem *problem, const Reservation *reservation, int count,
                             int *layout);

/* Leaves out empty slots. The reservation is empty, with room for `width` machines a job. */
void layout_to_reservation(const Problem *problem, const int *layout, Reservation *reservation);

static inline bool slots_hold(const int *slots, int width, int machine)
{
    for (int slot = 0; slot < width; slot++)
        if (slots[slot] == machine)
            return true;
    return false;
}

#endif
