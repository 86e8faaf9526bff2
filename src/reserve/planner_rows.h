/* The rows of the table of planners. */
#ifndef SLBR_RESERVE_PLANNER_ROWS_H
#define SLBR_RESERVE_PLANNER_ROWS_H

#include "reserve/planner.h"

extern const Planner planner_optimize;

extern const Planner planner_uniform;
extern const Planner planner_by_speed;

extern const Planner planner_lp_greedy;
extern const Planner planner_bicriteria;
extern const Planner planner_adapt_lp;

extern const Planner planner_all_classes;
extern const Planner planner_one_class;

extern const Planner planner_mean_lpt;
extern const Planner planner_chain;
extern const Planner planner_replicate;

extern const Planner planner_exact;

/* For the row of a planner that works on speed classes. */
#define PLANS_BY_CLASSES                                                                           \
    .smooths = true, .supports = FEATURES_RELATED & ~FEATURES_LIMITS,                              \
    .why_not = "it plans by speed classes, within which any machine must be able to take any job"

#endif
