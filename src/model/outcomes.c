#include "model/outcomes.h"

#include <math.h>

int outcomes_count(const Instance *instance, int most)
{
    if (instance_is_correlated(instance))
        return instance->scenario_count <= most ? instance->scenario_count : 0;
    double count = 1;
    for (int i = 0; i < instance->block_count; i++) {
        const JobBlock *block = &instance->blocks[i];
        if (block->law.curve)
            return 0;
        count *= pow(block->law.outcome_count, block->count);
    }
    return count <= most ? (int)count : 0;
}

double outcomes_get(const Instance *instance, int index, Sample *sample)
{
    if (instance_is_correlated(instance)) {
        sample_draw(sample, &(SampleSource){.instance = instance, .replay = true}, index);
        return 1.0 / instance->scenario_count;
    }
    double probability = 1;
    sample->count = 0;
    for (int i = 0; i < instance->block_count; i++) {
        const JobBlock *block = &instance->blocks[i];
        for (int job = block->first; job < block->first + block->count; job++) {
            const Outcome *outcome = &block->law.outcomes[index % block->law.outcome_count];
            index /= block->law.outcome_count;
            probability *= outcome->probability;
            if (outcome->value > 0) {
                sample->jobs[sample->count] = job;
                sample->sizes[sample->count++] = outcome->value;
            }
        }
    }
    return probability;
}
