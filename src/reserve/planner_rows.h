/* The rows of the table of planners, and what they share. */
#ifndef SLBR_RESERVE_PLANNER_ROWS_H
#define SLBR_RESERVE_PLANNER_ROWS_H

#include "reserve/planner.h"

extern const Planner uniform_planner;
extern const Planner by_speed_planner;
extern const Planner mean_lpt_planner;
extern const Planner chain_planner;

/* Makes the plan's empty reservation, with room for its width, and gives each job the machine
 * that mean-lpt chooses. */
bool mean_lpt_reserve(Plan *plan, Task *task, Error *error);

#endif
