/* Estimates from independent runs of a process: at one setup, or at each value of one of its
 * numbers. They depend on the seed, and neither on the threads nor on the other rules. */
#ifndef SLBR_PROCESS_EXPERIMENT_H
#define SLBR_PROCESS_EXPERIMENT_H

#include "base/statistics.h"
#include "base/task.h"
#include "process/setup.h"

typedef struct {
    double load;
    double share; /* of the bins, over all runs */
} LoadShare;

/* What one rule gave. The estimates of the other process have no samples. */
typedef struct {
    char name[RULE_NAME];
    Estimate max_load;
    Estimate gap;
    Estimate worst_gap;
    int share_count;   /* 0 for weighted balls */
    LoadShare *shares; /* by ascending load; those above 0 */

    Estimate time_in_system;
    Estimate p99;
    Estimate queue_length;
    double arrivals;        /* measured, over all runs */
    double warm_up;         /* arrivals before those, over all runs */
    double arrivals_needed; /* for intervals that can be trusted */
    bool too_short;
} RuleRow;

typedef struct {
    double value; /* of what is varied */
    Setup setup;  /* with the usual values filled in */
    RuleRow rows[SETUP_RULES];
} ExperimentPoint;

typedef struct {
    Process process;
    char varied[RULE_NAME]; /* "" if nothing is: then there is one point */

    /* As in a Sweep: part `shard` has every shards-th of the run's points, from the shard-th. */
    uint64_t run;
    int shard;
    int shards;
    int run_points;

    int point_count;
    ExperimentPoint *points;
} Experiment;

typedef struct {
    Setup setup;
    const char *varied; /* a name that setup_set() takes, or NULL */
    const double *values;
    int value_count;
    int shard; /* from 1; 0 for all the points */
    int shards;
    double work; /* for usual_runs(), where the setup has no runs; or 0 */

    /* Optional: called after each point, with those so far. */
    void (*notify)(void *context, const Experiment *so_far);
    void *context;
} ExperimentRequest;

/* Checks every point before it runs any. Free the experiment even after a failure. */
bool experiment_run(Experiment *experiment, const ExperimentRequest *request, Task *task,
                    Error *error);
void experiment_free(Experiment *experiment);

/* Free the copy even after a failure. */
bool experiment_copy(Experiment *copy, const Experiment *experiment, Error *error);

/* One of a row's estimates. */
typedef struct {
    const char *key; /* in JSON */
    const char *heading;
    Process process;
    size_t offset;
} RowEstimate;

enum {
    ROW_ESTIMATES = 3, /* of each process */
};

/* By process; NULL past the last. */
const RowEstimate *row_estimate_at(int index);

static inline const RowEstimate *row_estimates_of(Process process)
{
    return row_estimate_at((int)process * ROW_ESTIMATES);
}

/* A row's estimate by its key in JSON, or NULL if the row has none of that name. */
const Estimate *row_estimate(const RuleRow *row, const char *key);

/* As many runs as throw about `work` balls and bins in all, but from 5 to 1000. */
double usual_runs(const Setup *setup, double work);

/* These fill a point from its checked setup. */
bool measure_throws(ExperimentPoint *point, Task *task, Error *error);
bool measure_queues(ExperimentPoint *point, Task *task, Error *error);

#endif
