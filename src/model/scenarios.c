#include "model/scenarios.h"

double scenario_size(const Instance *instance, int scenario, int job)
{
    Sample sample = scenario_sample(instance, scenario);
    return sample_size_of(&sample, job);
}

const double *scenario_sizes(const Instance *instance, int scenario, double *sizes)
{
    Sample sample = scenario_sample(instance, scenario);
    sample_to_sizes(&sample, sizes, instance->jobs.count);
    return sizes;
}

/* A byte of 0 only multiplies the hash, so a run of them is a power. */
static uint64_t hash_zeros(uint64_t hash, int count)
{
    const double zero = 0;
    for (uint64_t factor = count ? hash_bytes(1, &zero, sizeof zero) : 1; count > 0; count /= 2) {
        hash *= count % 2 ? factor : 1;
        factor *= factor;
    }
    return hash;
}

uint64_t scenarios_hash(uint64_t hash, const Instance *instance)
{
    for (int scenario = 0; scenario < instance->scenario_count; scenario++) {
        Sample sample = scenario_sample(instance, scenario);
        int next = 0;
        for (int entry = 0; entry < sample.count; next = sample.jobs[entry++] + 1)
            hash = hash_bytes(hash_zeros(hash, sample.jobs[entry] - next), &sample.sizes[entry],
                              sizeof(double));
        hash = hash_zeros(hash, instance->jobs.count - next);
    }
    return hash;
}

const Observed *scenarios_by_job(const Instance *instance, int first, int count, Arena *arena,
                                 Error *error)
{
    const Scenarios *all = &instance->scenarios;
    int begin = first > 0 ? all->ends[first - 1] : 0;
    int end = all->ends[first + count - 1];
    Observed *observed = ARENA_NEW(arena, Observed, instance->jobs.count);
    double *sizes = ARENA_NEW(arena, double, end - begin + 1);
    if (!arena_ok(arena, error))
        return NULL;
    for (int entry = begin; entry < end; entry++)
        observed[all->jobs[entry]].count++;
    for (int job = 0, used = 0; job < instance->jobs.count; job++) {
        int runs = observed[job].count;
        observed[job] = (Observed){sizes + used, 0, count - runs};
        used += runs;
    }
    for (int entry = begin; entry < end; entry++) {
        Observed *own = &observed[all->jobs[entry]];
        sizes[own->sizes - sizes + own->count++] = all->sizes[entry];
    }
    return observed;
}
