/* What an LP planner found. Its steps are in trace.h. */
#ifndef SLBR_RESERVE_PAPER_RECORD_H
#define SLBR_RESERVE_PAPER_RECORD_H

#include "reserve/paper/smoothing.h"

enum {
    MOST_TRIALS = 64,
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

typedef struct {
    double threshold;     /* the LP is feasible here, */
    double infeasible_at; /* and not here, at most 1% below; both are 0 if every size is 0 */
    ClassSet *classes;    /* by job */

    /* The rest is zero in a restored plan. */
    int split_jobs; /* at the LP's point */
    RowFill rows;   /* of the LP, at the threshold */

    /* The rounding has rows of its own: a class's truncated sizes, over its power. */
    RowFill fractional;
    RowFill rounded;
    RowFill allowed; /* what the rounding is proved, and was checked, to stay within */
} LpRecord;

#endif
