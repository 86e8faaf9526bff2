/* What an instance costs with one machine a job, with two, with a policy and when all is known,
 * beside what the instance before it cost: roughly at first, then in sharper stages. */
#ifndef SLBR_STUDY_FOUR_COSTS_H
#define SLBR_STUDY_FOUR_COSTS_H

#include "base/statistics.h"
#include "base/task.h"
#include "model/instance.h"

typedef enum {
    COST_ONE,
    COST_TWO,
    COST_POLICY,
    COST_OMNISCIENT,
    FOUR_COSTS,
} CostKind;

enum {
    COST_STAGES = 3,
    COST_SAMPLES = 1000, /* of the last stage, at most */
};

/* The searches get about the share of their usual budget that `samples` is of COST_SAMPLES. */
typedef struct {
    int samples;
    Estimate costs[FOUR_COSTS]; /* of one sample where exact; of none where it does not apply */
    double makespans[FOUR_COSTS][COST_SAMPLES];
} CostStage;

typedef struct {
    const Instance *instance; /* borrowed; may be NULL for the one before */
    int done;
    CostStage stages[COST_STAGES];
} CostHistory;

/* Plain data. Start with no stage done. */
typedef struct {
    uint64_t seed;
    int samples;
    CostHistory now;
    CostHistory before;
} FourCosts;

bool four_costs_are_sharp(const FourCosts *costs);

/* Measures one more stage, of one of the two instances. */
bool four_costs_sharpen(FourCosts *costs, Task *task, Error *error);

/* The sharpest stage that the instance before has reached too, else the first; or NULL. */
const CostStage *four_costs_stage(const FourCosts *costs);

/* At that stage: after the same effort and on the same samples, paired. Of no samples if unknown.
 */
Estimate four_costs_change(const FourCosts *costs, CostKind kind);

#endif
