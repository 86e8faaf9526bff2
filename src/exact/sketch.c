#include "exact/sketch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/speeds.h"

static const int speeds[] = {1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20};
static const int sizes[] = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                            12, 15, 20, 25, 30, 40, 50, 60, 80, 100};

static const struct {
    const char *of_high;
    const char *of_low;
} chances[] = {{"0.1", "0.9"},   {"0.2", "0.8"}, {"0.25", "0.75"}, {"0.3", "0.7"}, {"1/3", "2/3"},
               {"0.4", "0.6"},   {"0.5", "0.5"}, {"0.6", "0.4"},   {"2/3", "1/3"}, {"0.7", "0.3"},
               {"0.75", "0.25"}, {"0.8", "0.2"}, {"0.9", "0.1"}};

static int pick(Random *random, int count)
{
    return (int)random_below(random, count);
}

static int fastest_first(const void *one, const void *other)
{
    return *(const int *)other - *(const int *)one;
}

static int largest_first(const void *one, const void *other)
{
    const SketchJob *a = one;
    const SketchJob *b = other;
    if (a->high != b->high)
        return b->high - a->high;
    if (a->low != b->low || a->chance != b->chance)
        return a->low != b->low ? b->low - a->low : b->chance - a->chance;
    return a->barred != b->barred ? a->barred - b->barred
                                  : memcmp(a->speeds, b->speeds, sizeof a->speeds);
}

static bool tells_machines_apart(const Sketch *sketch)
{
    return sketch->model.restricted || sketch->model.unrelated;
}

static void put_in_order(Sketch *sketch)
{
    for (SketchJob *job = sketch->jobs; job < sketch->jobs + sketch->job_count; job++) {
        if (job->low > job->high) {
            int high = job->low;
            job->low = job->high;
            job->high = high;
            job->chance = COUNT_OF(chances) - 1 - job->chance;
        }
        if (job->barred == (1 << sketch->machine_count) - 1)
            job->barred = 0;
        if (job->high == 0)
            job->high = 1;
        if (job->low == job->high)
            job->chance = COUNT_OF(chances) / 2;
    }
    if (sketch->model.unrelated)
        memset(sketch->speeds, 0, sizeof sketch->speeds);
    if (!tells_machines_apart(sketch))
        qsort(sketch->speeds, sketch->machine_count, sizeof *sketch->speeds, fastest_first);
    qsort(sketch->jobs, sketch->job_count, sizeof *sketch->jobs, largest_first);
}

static SketchJob random_job(const Sketch *sketch, Random *random)
{
    SketchJob job = {.high = 1}; /* next to none: some gaps are largest with few jobs */
    for (int machine = 0; machine < sketch->machine_count; machine++) {
        if (sketch->model.restricted)
            job.barred |= (pick(random, 3) == 0) << machine;
        if (sketch->model.unrelated)
            job.speeds[machine] = (signed char)pick(random, COUNT_OF(speeds));
    }
    if (pick(random, 4) == 0)
        return job;
    job.high = pick(random, COUNT_OF(sizes));
    job.low = pick(random, 3) == 0 ? 0 : pick(random, job.high + 1);
    job.chance = pick(random, COUNT_OF(chances));
    return job;
}

Sketch sketch_random(SketchModel model, int machines, int jobs, Random *random)
{
    Sketch sketch = {.model = model, .machine_count = machines, .job_count = jobs};
    int rungs = 1 + pick(random, COUNT_OF(speeds));
    int kinds = 1 + pick(random, jobs);
    for (int machine = 0; machine < machines; machine++)
        sketch.speeds[machine] = pick(random, rungs);
    for (int job = 0; job < jobs; job++)
        sketch.jobs[job] =
            job < kinds ? random_job(&sketch, random) : sketch.jobs[pick(random, kinds)];
    put_in_order(&sketch);
    return sketch;
}

Sketch sketch_varied(SketchModel model, int machines, int jobs)
{
    Sketch sketch = {.model = model, .machine_count = machines, .job_count = jobs};
    for (int machine = 0; machine < machines; machine++)
        sketch.speeds[machine] = machine % COUNT_OF(speeds);
    for (int job = 0; job < jobs; job++)
        sketch.jobs[job] = (SketchJob){.low = 1 + job / COUNT_OF(chances),
                                       .high = COUNT_OF(sizes) - 1,
                                       .chance = job % COUNT_OF(chances)};
    for (int job = 0; model.unrelated && job < jobs; job++)
        for (int machine = 0; machine < machines; machine++)
            sketch.jobs[job].speeds[machine] = (signed char)((job + machine) % COUNT_OF(speeds));
    put_in_order(&sketch);
    return sketch;
}

/* Mostly a rung or two up or down, and now and then anywhere. */
static int step(int rung, int rungs, Random *random)
{
    static const int strides[] = {-2, -1, -1, 1, 1, 2};
    int next = rung + strides[pick(random, COUNT_OF(strides))];
    return next < 0 || next >= rungs || pick(random, 6) == 0 ? pick(random, rungs) : next;
}

static SketchJob changed_machine(const Sketch *sketch, SketchJob job, Random *random)
{
    int machine = pick(random, sketch->machine_count);
    if (sketch->model.restricted && (!sketch->model.unrelated || pick(random, 4) == 0))
        job.barred ^= 1 << machine;
    else
        job.speeds[machine] = (signed char)step(job.speeds[machine], COUNT_OF(speeds), random);
    return job;
}

static SketchJob changed_job(const Sketch *sketch, SketchJob job, Random *random)
{
    if (tells_machines_apart(sketch) && pick(random, sketch->model.unrelated ? 2 : 4) == 0)
        return changed_machine(sketch, job, random);
    int change = pick(random, 9);
    if (change < 2)
        job.low = step(job.low, COUNT_OF(sizes), random);
    else if (change < 4)
        job.high = step(job.high, COUNT_OF(sizes), random);
    else if (change < 6)
        job.chance = step(job.chance, COUNT_OF(chances), random);
    else if (change < 7)
        job.low = job.high = step(job.high, COUNT_OF(sizes), random);
    else
        job =
            change < 8 ? sketch->jobs[pick(random, sketch->job_count)] : random_job(sketch, random);
    return job;
}

/* Half of the time, the job's or the machine's likes change with it. */
static void change_one(Sketch *sketch, Random *random)
{
    bool together = pick(random, 2);
    if (!sketch->model.unrelated && pick(random, 5) == 0) {
        int chosen = pick(random, sketch->machine_count);
        int before = sketch->speeds[chosen];
        int after = step(before, COUNT_OF(speeds), random);
        for (int machine = 0; machine < sketch->machine_count; machine++)
            if (machine == chosen || (together && sketch->speeds[machine] == before))
                sketch->speeds[machine] = after;
        return;
    }
    int chosen = pick(random, sketch->job_count);
    SketchJob before = sketch->jobs[chosen];
    SketchJob after = changed_job(sketch, before, random);
    for (int job = 0; job < sketch->job_count; job++)
        if (job == chosen || (together && largest_first(&sketch->jobs[job], &before) == 0))
            sketch->jobs[job] = after;
}

/* The lowest rung that reaches value * times / over, or the highest. */
static int scaled(const int *ladder, int rungs, int rung, int times, int over)
{
    int next = 0;
    while (next + 1 < rungs && ladder[next] * over < ladder[rung] * times)
        next++;
    return next;
}

/* No gap depends on the units, but smaller ones are rounder, and larger ones leave finer steps. */
static void change_units(Sketch *sketch, Random *random)
{
    int times = 1 + pick(random, 5);
    int over = 1 + pick(random, 5);
    if (pick(random, 3) == 0) {
        for (int *speed = sketch->speeds; speed < sketch->speeds + sketch->machine_count; speed++)
            *speed = scaled(speeds, COUNT_OF(speeds), *speed, times, over);
        return;
    }
    for (SketchJob *job = sketch->jobs; job < sketch->jobs + sketch->job_count; job++) {
        job->low = scaled(sizes, COUNT_OF(sizes), job->low, times, over);
        job->high = scaled(sizes, COUNT_OF(sizes), job->high, times, over);
    }
}

void sketch_nudge(Sketch *sketch, Random *random)
{
    if (pick(random, 16) == 0) {
        change_units(sketch, random);
    } else {
        do
            change_one(sketch, random);
        while (pick(random, 4) == 0);
    }
    put_in_order(sketch);
}

static int like_machines(const Sketch *sketch, int first)
{
    int end = first + 1;
    while (end < sketch->machine_count && sketch->speeds[end] == sketch->speeds[first])
        end++;
    return end - first;
}

static int like_jobs(const Sketch *sketch, int first)
{
    int end = first + 1;
    while (end < sketch->job_count && largest_first(&sketch->jobs[end], &sketch->jobs[first]) == 0)
        end++;
    return end - first;
}

double sketch_clutter(const Sketch *sketch)
{
    double clutter = 0.02 * (sketch->speeds[0] + sketch->jobs[0].high);
    for (int job = 0; job < sketch->job_count; job += like_jobs(sketch, job))
        clutter++;
    return clutter;
}

static bool add_jobs(Instance *instance, const SketchJob *job, int count, Error *error)
{
    char name[] = {(char)('a' + instance->jobs.group_count), '\0'};
    char size[64];
    if (job->low == job->high)
        snprintf(size, sizeof size, "%d", sizes[job->high]);
    else
        snprintf(size, sizeof size, "discrete(%d:%s,%d:%s)", sizes[job->low],
                 chances[job->chance].of_low, sizes[job->high], chances[job->chance].of_high);
    return instance_add_jobs(instance, name[0] <= 'z' ? name : NULL, count, size, error);
}

/* The machines have no names but "m0", "m1" and so on. */
static bool add_machines_of_job(Instance *instance, const Sketch *sketch, const SketchJob *job,
                                Error *error)
{
    char names[EXACT_MACHINES][16];
    const char *only[EXACT_MACHINES];
    NamedSpeed own[EXACT_MACHINES];
    int count = 0;
    for (int machine = 0; machine < sketch->machine_count; machine++) {
        if (job->barred >> machine & 1)
            continue;
        snprintf(names[count], sizeof *names, "m%d", machine);
        only[count] = names[count];
        own[count] = (NamedSpeed){names[count], speeds[(int)job->speeds[machine]]};
        count++;
    }
    return (!job->barred || instance_set_only(instance, only, count, error)) &&
           (!sketch->model.unrelated || instance_set_speeds(instance, own, count, error));
}

const Instance *sketch_build(const Sketch *sketch, const char *name, int k, Error *error)
{
    Instance *instance = instance_new(name, error);
    bool ok = instance != NULL;
    for (int first = 0; ok && first < sketch->machine_count; first += like_machines(sketch, first))
        ok = instance_add_machines(instance, NULL, like_machines(sketch, first),
                                   speeds[sketch->speeds[first]], error) &&
             (!sketch->model.slots || instance_set_slots(instance, sketch->model.slots, error));
    for (int first = 0; ok && first < sketch->job_count; first += like_jobs(sketch, first))
        ok = add_jobs(instance, &sketch->jobs[first], like_jobs(sketch, first), error) &&
             (!tells_machines_apart(sketch) ||
              add_machines_of_job(instance, sketch, &sketch->jobs[first], error));
    if (ok)
        instance->own_k = k;
    if (ok && instance_finish(instance, error))
        return instance;
    instance_release(instance);
    return NULL;
}
