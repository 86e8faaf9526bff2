/* Plans on the earlier periods of a history, and replays the later ones.
 *
 * A job is "seen" if it has a size above 0 in an earlier period. Planners are given the seen jobs
 * and no others, so neither the number of the rest nor their order can reach them. */
#ifndef SLBR_STUDY_BACKTEST_H
#define SLBR_STUDY_BACKTEST_H

#include "study/compare.h"

#define USUAL_TRAINING_SHARE 0.7

/* All three number the jobs alike, and not as the history does: the seen ones by their first
 * period and their name, then the rest by a hash of the name. No order of rows can change that. */
typedef struct {
    const Instance *known;    /* every job's name, and the sizes of the earlier periods alone */
    const Instance *replayed; /* the later periods, as scenarios */
    const Instance *seen;     /* `known` without the unseen jobs */
    int *order;               /* by job: its number in the history */
    int *origins;             /* by job: its number in `seen`, or NEW_JOB */
} Split;

/* How many of the periods a share is: at least one, and not all of several. */
int backtest_periods(int periods, double share);

/* `history` has periods: see instance_history(). Unless `correlated`, the known jobs are
 * independent, each with the law of its own sizes. Free the split even after a failure. */
bool backtest_split(Split *split, const Instance *history, int trained, bool correlated,
                    Error *error);
void split_free(Split *split);

/* The plan that a backtest replays, for split->known: the planner's own for the seen jobs, and
 * new_jobs_reserve() for the rest. It outlives the split. Release it. */
const Plan *backtest_plan(const Split *split, const Planner *planner, const PlanOptions *options,
                          Task *task, Error *error);

/* A reservation that was made for the history, as a plan for split->known. Release it. */
const Plan *backtest_by_hand(const Split *split, const Plan *plan, Error *error);

/* The request's instance is the history, and its number of samples is ignored. */
bool backtest_run(Comparison *comparison, const CompareRequest *request, double share,
                  bool correlated, Task *task, Error *error);

#endif
