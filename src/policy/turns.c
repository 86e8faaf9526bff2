#include "policy/turns.h"

void turns_find_entries(const Instance *instance, const Sample *sample, int *first)
{
    first[0] = 0;
    for (int block = 0, entry = 0; block < instance->block_count; block++) {
        int end = instance->blocks[block].first + instance->blocks[block].count;
        while (entry < sample->count && sample->jobs[entry] < end)
            entry++;
        first[block + 1] = entry;
    }
}

double typical_size(const Instance *instance)
{
    double appearing = 0;
    for (int block = 0; block < instance->block_count; block++)
        appearing += instance->blocks[block].count * instance->blocks[block].law.positive;
    return instance->total_mean > 0 ? instance->total_mean / appearing : 1;
}
