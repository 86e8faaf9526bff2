/* Planners and policies on the same samples. */
#ifndef SLBR_STUDY_COMPARE_H
#define SLBR_STUDY_COMPARE_H

#include "assign/evaluate.h"
#include "study/contender.h"
#include "study/expectation.h"
#include "study/own.h"
#include "study/standing.h"

#define ONE_MACHINE "mean-lpt"

enum {
    ROW_NAME = LABEL_SIZE,
    UNIT_NAME = 8,
    STUDY_NAME = 128, /* an instance's name is cut to this */
};

typedef struct {
    char name[ROW_NAME];
    ContenderKind kind;
    int width;         /* the most machines that a job has reserved; 0 without a reservation */
    int idle_machines; /* that no job has reserved */
    bool guaranteed;   /* its theorem's conditions hold of the sizes that were measured */
    double threshold;  /* of an LP planner; else 0 */
    int optimal_count; /* samples where the makespan met the lower bound */
    Estimate makespan;
    Estimate lower_bound; /* for a policy, that of the omniscient makespan */
    Estimate p95;
    Estimate ratio;         /* to the omniscient makespan, paired */
    Estimate excess;        /* over it, paired */
    Estimate over_baseline; /* the ratio to that row, paired; if there is one */
    Expectation exact;
    Estimate exact_ratio; /* known where `exact` is */
} Row;

/* By which rows are ranked: exact where that is known. */
static inline Estimate row_makespan(const Row *row)
{
    return row->exact.makespan.count > 0 ? row->exact.makespan : row->makespan;
}

/* What became of an outside planner. The command is a record, and is never run from here. */
typedef struct {
    char name[ROW_NAME];
    Sentence command;
    Error failure; /* its message is "" if there is a row */
} ExternalRun;

/* Plain data: copy it by assignment. */
typedef struct {
    ShortText version; /* of the slbr that made it; "" if that did not say */
    char instance[STUDY_NAME];
    int k;
    int samples;
    Phrase limits;
    char left_out[STUDY_NAME]; /* the rows that were not asked for by name, and do not apply */
    uint64_t seed;
    double budget;
    bool k_lifted; /* only the slots limit a job's copies */
    bool redraw;
    bool correlated;      /* the planners were given scenarios */
    char unit[UNIT_NAME]; /* of time, in which the sizes are; or "" */
    int trained_periods;  /* of a backtest, whose samples are the periods after them; else 0 */
    double unseen_share;  /* of the replayed work: that of jobs which the planners never saw */

    double training_share; /* of a backtest, as it was asked for */
    Sentence read_with;    /* the flags with which its history was read */

    char baseline[ROW_NAME]; /* or "" */
    int external_count;
    ExternalRun externals[MOST_OWN];
    uint64_t external_seed;
    double time_limit;

    int row_count;
    Row rows[MOST_CONTENDERS];
    Row omniscient; /* also where it is no row */
    double adaptive_lower_bound;
    const char *adaptive_bound_by; /* static: the row of reserve/bounds that gave it; or NULL */

    /* The cheapest rows: of planners with at most k machines a job, and of policies in the
     * paper's sense. Or -1. */
    int best_plan;
    int best_policy;
    Estimate adaptivity_gap; /* the policy's makespan over the plan's, paired */

    /* Of a backtest: the ratio of ONE_MACHINE to the omniscient makespan, also where it is no row.
     */
    Estimate one_machine;

    Standing standing; /* known once the last row is in */
    Sentence doubt;
} Comparison;

/* What makes a comparison a backtest. */
typedef struct Replay {
    const Instance *periods; /* its scenarios are the samples, in order */
    int trained_periods;
    double unseen_share;

    /* In the place of plan_make(). */
    const Plan *(*plan)(const struct Replay *replay, const Planner *planner,
                        const PlanOptions *options, Task *task, Error *error);
    const void *context;
} Replay;

typedef struct {
    const Instance *instance;
    const Replay *replay; /* NULL for samples that are drawn */
    PlanOptions options;
    int samples;
    ContenderSet only; /* empty for all */
    bool redraw;
    bool rows_only;      /* leaves the standing unknown, and saves its work */
    const Plan *by_hand; /* one more row, and the plan of on=by-hand; or NULL */
    OwnRows own;
    const char *baseline; /* a row's name, or NULL */

    /* Gets each row's makespans, by sample; may be NULL. */
    void (*record)(void *context, const char *row, const double *makespans, int count);
    void *record_context;

    /* Called whenever there is a new row; may be NULL. */
    void (*notify)(void *context, const Comparison *so_far);
    void *context;
} CompareRequest;

/* No row depends on the threads, or on which other rows were asked for. */
bool compare_run(Comparison *comparison, const CompareRequest *request, Task *task, Error *error);

/* NULL if it has none of that name. */
const Row *comparison_row(const Comparison *comparison, const char *name);

#endif
