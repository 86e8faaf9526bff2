/* A table of step,layer,expert,tokens: what each expert of a model was sent in each batch. */
#ifndef SLBR_READ_EXPERT_LOADS_H
#define SLBR_READ_EXPERT_LOADS_H

#include "read/amount.h"

enum {
    LIMIT_LAYERS = 10000,
    LIMIT_EXPERTS = 100000,
    LOADS_REMARKS = 12,
};

typedef struct {
    int experts; /* in a layer; 0 for one more than the highest number in the file */
    Notation notation;
} LoadsOptions;

typedef struct {
    int step_count; /* in the order of their numbers */
    int expert_count;
    int layer_count; /* one more than the highest number in the file */
    double **tokens; /* by layer: a row of experts for each step; NULL if the layer has none */
    bool has_gaps;   /* some rows are left out, so the last experts may be missing too */

    /* What was merged, left out or guessed, a sentence each. */
    int remark_count;
    const char *remarks[LOADS_REMARKS];
    Arena arena;
} ExpertLoads;

/* Messages name the line. Free the loads even after a failure. */
bool expert_loads_read(ExpertLoads *loads, const TextFile *file, const LoadsOptions *options,
                       Task *task, Error *error);
void expert_loads_free(ExpertLoads *loads);

static inline const double *expert_loads_at(const ExpertLoads *loads, int layer, int step)
{
    return loads->tokens[layer] + (size_t)step * loads->expert_count;
}

/* Of all the layer's experts. */
double expert_loads_total(const ExpertLoads *loads, int layer, int step);

#endif
