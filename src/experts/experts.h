/* Places each layer's experts in the machines' slots, as divisible jobs whose scenarios are the
 * steps, and backtests that beside `replicate`. A cost is the fullest machine over the mean one. */
#ifndef SLBR_EXPERTS_EXPERTS_H
#define SLBR_EXPERTS_EXPERTS_H

#include "base/statistics.h"
#include "model/instance.h"
#include "read/expert_loads.h"

typedef struct {
    const ExpertLoads *loads;
    int machines;
    int slots;       /* of each */
    int layers;      /* of the model, dense ones too; 0 for as many as the loads have */
    SplitRule split; /* that the placement is planned for */
    double share;    /* of the steps, on which the backtest plans */
    double budget;
    uint64_t seed;
    bool only_backtest;
} ExpertsRequest;

typedef enum {
    PLACER_REPLICATE,
    PLACER_OPTIMIZE,
    PLACER_COUNT,
} Placer;

enum {
    REPLAY_BEST,
    REPLAY_EVEN,
    REPLAY_SPLITS,
};

/* Over the replayed steps. The estimates have a count of 0 where there were none. */
typedef struct {
    Estimate cost[PLACER_COUNT][REPLAY_SPLITS];
    Estimate gain[REPLAY_SPLITS]; /* replicate's cost less optimize's, step by step */
    double lower_bound;           /* on the mean cost of any placement */
} ExpertScores;

typedef struct {
    ExpertsRequest request; /* with `layers` settled */
    int trained;            /* steps; all, where one is too few for a backtest */
    ExpertScores overall;   /* a step's cost is the mean over its layers */
    ExpertScores *by_layer; /* as far as the loads go */
    int *map;               /* by layer, machine and slot: the expert; NULL if only_backtest */
    Arena arena;
} ExpertPlacement;

/* The result depends on the request alone, and borrows the loads. Free it even after a failure. */
bool experts_place(ExpertPlacement *placement, const ExpertsRequest *request, Task *task,
                   Error *error);
void expert_placement_free(ExpertPlacement *placement);

#endif
