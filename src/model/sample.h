/* One realization of the jobs' sizes. */
#ifndef SLBR_MODEL_SAMPLE_H
#define SLBR_MODEL_SAMPLE_H

#include "model/instance.h"

/* Lists only the jobs whose size is above 0, ascending. A place in this list is an "entry". */
typedef struct {
    int count;
    int *jobs;
    double *sizes;
} Sample;

/* Names an endless sequence of samples. */
typedef struct {
    const Instance *instance;
    uint64_t seed;
    Stream stream; /* STREAM_SIZES for whatever is reported */
    bool replay;   /* take the instance's scenarios in order, instead of drawing one */
} SampleSource;

/* Makes room for `job_count` entries, so that drawing never allocates. */
bool sample_init(Sample *sample, int job_count, Error *error);

/* A copy with room for its own entries only. */
bool sample_copy(Sample *copy, const Sample *sample, Error *error);

void sample_free(Sample *sample);

/* Sample `index` depends on the source and the index alone.
 * O(blocks + entries). */
void sample_draw(Sample *sample, const SampleSource *source, int index);

/* From and to a size for every job. */
void sample_from_sizes(Sample *sample, const double *sizes, int job_count);
void sample_to_sizes(const Sample *sample, double *sizes, int job_count);

/* A job's entry, or -1 if its size is 0. O(log entries). */
int sample_entry_of(const Sample *sample, int job);

/* 0 for a job without an entry. */
double sample_size_of(const Sample *sample, int job);

#endif
