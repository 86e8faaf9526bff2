/* What an LP planner did, for a screen to replay. Apart from `classes`, which has an item for
 * each job, a record's size does not depend on the instance. */
#ifndef SLBR_RESERVE_PAPER_RECORD_H
#define SLBR_RESERVE_PAPER_RECORD_H

#include "reserve/paper/smoothing.h"

enum {
    MOST_TRIALS = 64,
    MOST_SHARES = 256,
    MOST_ROUNDING_STEPS = 256,
};

/* One threshold that the search tried. */
typedef struct {
    double threshold;
    bool feasible;
} Trial;

/* How full each row of the LP is, where 1 is its right-hand side. */
typedef struct {
    double classes[MOST_CLASSES];
    double exceptional; /* the sizes too large for all of a job's classes */
} RowFill;

/* Part of the fractional solution: `amount` of the jobs that have the law of `job`. */
typedef struct {
    int job;
    int like_jobs; /* how many have that law; their shares add up to this */
    ClassSet classes;
    double amount;
} Share;

typedef enum {
    ROUNDING_WHOLE,    /* the whole parts of the shares went to `count` jobs */
    ROUNDING_VERTEX,   /* the LP was solved again, over `count` open choices */
    ROUNDING_FIX,      /* `job` got `classes` */
    ROUNDING_DISCARD,  /* `job` will not get `classes` */
    ROUNDING_DROP_ROW, /* the row of `speed_class` can no longer be overfilled by much */
} RoundingKind;

typedef struct {
    RoundingKind kind;
    int count;
    int job;
    ClassSet classes;
    int speed_class;
    int jobs_left; /* undecided after this step */
} RoundingStep;

typedef struct {
    double threshold;     /* the LP is feasible here, */
    double infeasible_at; /* and not here, at most 1% below; both are 0 if every size is 0 */
    ClassSet *classes;    /* by job */

    /* The rest is zero in a restored plan; planning again gives the same plan, with these. */
    bool replayable;
    int trial_count;
    Trial trials[MOST_TRIALS];

    RowFill rows; /* of the LP, at the threshold */

    /* The rounding has rows of its own: a class's truncated sizes, over its power. */
    RowFill fractional;
    RowFill rounded;
    RowFill allowed; /* what the rounding is proved, and was checked, to stay within */

    int share_total;
    int share_count; /* listed: those of split laws come first */
    Share shares[MOST_SHARES];

    int step_total;
    int step_count; /* listed: the first */
    RoundingStep steps[MOST_ROUNDING_STEPS];
} LpRecord;

#endif
