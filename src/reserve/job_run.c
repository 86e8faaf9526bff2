/* A radix sort in place, from the highest bits in which the keys differ. */
#include "reserve/job_run.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    FEW_RUNS = 24,
    MOST_BUCKETS = 512,
};

typedef struct {
    bool by_number; /* since the means are all the same */
    uint64_t lowest;
    int shift;
    int count;
} Buckets;

/* The bits of doubles that are not negative are in the same order as the numbers. */
static inline uint64_t key_of(const JobRun *run, bool by_number)
{
    double mean = run->mean + 0.0;
    uint64_t bits;
    memcpy(&bits, &mean, sizeof bits);
    return by_number ? (uint64_t)run->first : ~bits;
}

static inline int bucket_of(const JobRun *run, Buckets buckets)
{
    return (int)((key_of(run, buckets.by_number) - buckets.lowest) >> buckets.shift);
}

static Buckets choose_buckets(const JobRun *runs, int count, bool by_number)
{
    uint64_t lowest = UINT64_MAX;
    uint64_t highest = 0;
    for (int i = 0; i < count; i++) {
        uint64_t key = key_of(&runs[i], by_number);
        lowest = key < lowest ? key : lowest;
        highest = key > highest ? key : highest;
    }
    uint64_t most = count < MOST_BUCKETS ? count : MOST_BUCKETS;
    int shift = 0;
    while ((highest - lowest) >> shift >= most)
        shift++;
    return (Buckets){by_number, lowest, shift, (int)((highest - lowest) >> shift) + 1};
}

/* Each swap puts one run where it belongs. Going on to the next place, instead of following the
 * run that came in, lets the processor overlap the swaps. */
static void fill_buckets(JobRun *runs, int count, Buckets buckets, int *ends)
{
    int next[MOST_BUCKETS];
    memset(ends, 0, buckets.count * sizeof *ends);
    for (int i = 0; i < count; i++)
        ends[bucket_of(&runs[i], buckets)]++;
    for (int bucket = 0, first = 0; bucket < buckets.count; first = ends[bucket++]) {
        next[bucket] = first;
        ends[bucket] += first;
    }
    for (int left = count; left > 0;) {
        for (int bucket = 0; bucket < buckets.count; bucket++) {
            for (int place = next[bucket]; place < ends[bucket]; place++, left--) {
                JobRun run = runs[place];
                int target = next[bucket_of(&run, buckets)]++;
                runs[place] = runs[target];
                runs[target] = run;
            }
        }
    }
}

static void sort_by_insertion(JobRun *runs, int count)
{
    for (int next = 1; next < count; next++) {
        JobRun run = runs[next];
        int place = next;
        for (; place > 0 && job_run_compare(&run, &runs[place - 1]) < 0; place--)
            runs[place] = runs[place - 1];
        runs[place] = run;
    }
}

void job_runs_sort(JobRun *runs, int count)
{
    if (count <= FEW_RUNS) {
        sort_by_insertion(runs, count);
        return;
    }
    Buckets buckets = choose_buckets(runs, count, false);
    if (buckets.count == 1)
        buckets = choose_buckets(runs, count, true);
    if (buckets.count == 1)
        return;
    int ends[MOST_BUCKETS];
    fill_buckets(runs, count, buckets, ends);
    for (int bucket = 0, first = 0; bucket < buckets.count; first = ends[bucket++])
        if (ends[bucket] - first > 1)
            job_runs_sort(runs + first, ends[bucket] - first);
}
