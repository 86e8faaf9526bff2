#include "model/sample.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/scenarios.h"

bool sample_init(Sample *sample, int job_count, Error *error)
{
    *sample = (Sample){.jobs = NEW(int, job_count, error), .sizes = NEW(double, job_count, error)};
    if (sample->jobs && sample->sizes)
        return true;
    sample_free(sample);
    return false;
}

static void copy_entries(Sample *copy, const Sample *sample)
{
    copy->count = sample->count;
    if (sample->count > 0) {
        memcpy(copy->jobs, sample->jobs, sample->count * sizeof *copy->jobs);
        memcpy(copy->sizes, sample->sizes, sample->count * sizeof *copy->sizes);
    }
}

bool sample_copy(Sample *copy, const Sample *sample, Error *error)
{
    if (!sample_init(copy, sample->count, error))
        return false;
    copy_entries(copy, sample);
    return true;
}

void sample_free(Sample *sample)
{
    free(sample->jobs);
    free(sample->sizes);
    *sample = (Sample){0};
}

static void add_entry(Sample *sample, int job, double size)
{
    if (size > 0) {
        sample->jobs[sample->count] = job;
        sample->sizes[sample->count++] = size;
    }
}

/* Lay the jobs along a line, each as long as its hazard: a job appears when a Poisson process
 * hits it. `wait` is the distance to the next hit, and carries over between blocks, so the
 * jobs of size 0 cost no draw. Returns what is left of it. */
static double draw_sparse_block(Sample *sample, const JobBlock *block, double wait, Random *random)
{
    int next = 0;
    while (wait < (block->count - next) * block->hazard) {
        int skipped = (int)(wait / block->hazard);
        next += skipped < block->count - next ? skipped : block->count - next - 1;
        add_entry(sample, block->first + next++, law_draw_positive(&block->law, random));
        wait = random_exponential(random);
    }
    return wait - (block->count - next) * block->hazard;
}

static void draw_independent(Sample *sample, const Instance *instance, Random *random)
{
    double wait = random_exponential(random);
    sample->count = 0;
    for (int i = 0; i < instance->block_count; i++) {
        const JobBlock *block = &instance->blocks[i];
        if (block->law.zero > 0) {
            wait = draw_sparse_block(sample, block, wait, random);
            continue;
        }
        for (int job = block->first; job < block->first + block->count; job++)
            add_entry(sample, job, law_draw_positive(&block->law, random));
    }
}

void sample_draw(Sample *sample, const SampleSource *source, int index)
{
    const Instance *instance = source->instance;
    Random random = random_open(source->seed, source->stream, index, 0);
    if (!instance_is_correlated(instance)) {
        draw_independent(sample, instance, &random);
        return;
    }
    int count = instance->scenario_count;
    Sample held = scenario_sample(instance, source->replay ? index % count
                                                           : (int)random_below(&random, count));
    copy_entries(sample, &held);
}

void sample_from_sizes(Sample *sample, const double *sizes, int job_count)
{
    sample->count = 0;
    for (int job = 0; job < job_count; job++)
        add_entry(sample, job, sizes[job]);
}

void sample_to_sizes(const Sample *sample, double *sizes, int job_count)
{
    memset(sizes, 0, job_count * sizeof *sizes);
    for (int entry = 0; entry < sample->count; entry++)
        sizes[sample->jobs[entry]] = sample->sizes[entry];
}

int sample_entry_of(const Sample *sample, int job)
{
    int low = 0;
    int high = sample->count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (sample->jobs[middle] < job)
            low = middle + 1;
        else
            high = middle;
    }
    return low < sample->count && sample->jobs[low] == job ? low : -1;
}

double sample_size_of(const Sample *sample, int job)
{
    int entry = sample_entry_of(sample, job);
    return entry < 0 ? 0 : sample->sizes[entry];
}
