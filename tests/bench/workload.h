/* The inputs that bench.py writes for every solver alike. Shared by C and C++. */
#ifndef SLBR_BENCH_WORKLOAD_H
#define SLBR_BENCH_WORKLOAD_H

#include <stdio.h>
#include <stdlib.h>

/* In the file: these four counts, then the arrays, in the machine's own byte order. */
typedef struct {
    int machines;
    int jobs;
    int k; /* 0 for every machine */
    int rounds;
    double *speeds;
    int *reserved; /* k for each job */
    double *sizes; /* of all the jobs, for each round */
} Workload;

static inline void *workload_array(FILE *file, size_t count, size_t size)
{
    void *array = calloc(count + 1, size);
    if (!file || !array || fread(array, size, count, file) != count) {
        fputs("the workload cannot be read\n", stderr);
        exit(EXIT_FAILURE);
    }
    return array;
}

static inline Workload workload_read(FILE *file)
{
    int *counts = (int *)workload_array(file, 4, sizeof(int));
    Workload load = {counts[0], counts[1], counts[2], counts[3], NULL, NULL, NULL};
    free(counts);
    load.speeds = (double *)workload_array(file, load.machines, sizeof(double));
    load.reserved = (int *)workload_array(file, (size_t)load.jobs * load.k, sizeof(int));
    load.sizes = (double *)workload_array(file, (size_t)load.jobs * load.rounds, sizeof(double));
    return load;
}

static inline void workload_free(Workload *load)
{
    free(load->speeds);
    free(load->reserved);
    free(load->sizes);
}

#endif
