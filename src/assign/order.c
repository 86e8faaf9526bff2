/* Sorts the jobs by decreasing size, stably and without allocating. Sizes are above 0, so their
 * bits are in the same order as they are: those deal them into buckets, and insertion does the
 * rest. */
#include <string.h>

#include "assign/workspace.h"

enum {
    MOST_BUCKETS = 2048,
    BUCKETS_A_JOB = 4, /* at most, and half as many at least */
    SHORT_RUN = 12,
};

typedef struct {
    uint64_t top;
    int shift;
} Buckets;

static inline uint64_t bits_of(double size)
{
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    return bits;
}

static inline int bucket_of(Buckets buckets, SizedEntry job)
{
    return (int)((buckets.top - bits_of(job.size)) >> buckets.shift);
}

/* Returns the most that one bucket got. Not inlined, so that recursion does not repeat `starts`. */
static __attribute__((noinline)) int deal(SizedEntry *jobs, SizedEntry *spare, int count,
                                          Buckets buckets, int bucket_count)
{
    int starts[MOST_BUCKETS];
    int fullest = 0;
    memset(starts, 0, bucket_count * sizeof *starts);
    for (int i = 0; i < count; i++)
        starts[bucket_of(buckets, jobs[i])]++;
    for (int bucket = 0, start = 0; bucket < bucket_count; bucket++) {
        int held = starts[bucket];
        fullest = held > fullest ? held : fullest;
        starts[bucket] = start;
        start += held;
    }
    for (int i = 0; i < count; i++)
        spare[starts[bucket_of(buckets, jobs[i])]++] = jobs[i];
    memcpy(jobs, spare, count * sizeof *jobs);
    return fullest;
}

/* Leaves each job within SHORT_RUN places of its own. */
static void sort_roughly(SizedEntry *jobs, SizedEntry *spare, int count)
{
    double largest = 0;
    double smallest = INFINITY;
    for (int i = 0; i < count; i++) {
        largest = greatest(largest, jobs[i].size);
        smallest = least(smallest, jobs[i].size);
    }
    if (count <= SHORT_RUN || largest == smallest)
        return;
    Buckets buckets = {bits_of(largest), 0};
    uint64_t range = buckets.top - bits_of(smallest);
    uint64_t most = count < MOST_BUCKETS / BUCKETS_A_JOB ? BUCKETS_A_JOB * count : MOST_BUCKETS;
    buckets.shift = range < most ? 0 : 64 - __builtin_clzll(range / most);
    if (deal(jobs, spare, count, buckets, (int)(range >> buckets.shift) + 1) <= SHORT_RUN)
        return;
    for (int first = 0; first + SHORT_RUN < count;) {
        int bucket = bucket_of(buckets, jobs[first]);
        int end = first + 1;
        if (bucket_of(buckets, jobs[first + SHORT_RUN]) == bucket) {
            while (end < count && bucket_of(buckets, jobs[end]) == bucket)
                end++;
            sort_roughly(jobs + first, spare, end - first);
        }
        first = end;
    }
}

void order_jobs(SizedEntry *jobs, SizedEntry *spare, int count)
{
    sort_roughly(jobs, spare, count);
    for (int i = 1; i < count; i++) {
        SizedEntry job = jobs[i];
        int at = i;
        for (; at > 0 && jobs[at - 1].size < job.size; at--)
            jobs[at] = jobs[at - 1];
        jobs[at] = job;
    }
}

void problem_need_order(Solver *solver)
{
    if (solver->has_order)
        return;
    solver->has_order = true;
    for (int entry = 0; entry < solver->count; entry++)
        solver->order[entry] = (SizedEntry){solver->sizes[entry], entry};
    order_jobs(solver->order, solver->order_spare, solver->count);
}
