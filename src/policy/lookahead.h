/* The policy `lookahead`. It takes the jobs in a tuned order, and gives each to the machine with
 * the least score: the job's expected overshoot there past a target, plus a price for the work that
 * it takes up. The target is at least the makespan so far. */
#ifndef SLBR_POLICY_LOOKAHEAD_H
#define SLBR_POLICY_LOOKAHEAD_H

#include "policy/bands.h"
#include "policy/overshoot.h"
#include "policy/preparation.h"

enum {
    MOST_STAGES = 8,
    MOST_PRICES = 4,
};

/* The numbers that are tuned, each on a scale where a step of 1 matters. */
enum {
    KNOB_TARGET, /* in tenths of the unit */
    KNOB_DRIFT,  /* how far the target follows the work that has come */
    KNOB_EVEN,   /* the log of the price of a late finish */
    KNOB_SIZE,   /* the size that sets that finish: 0 for the mean, 2 for the usual size */
    KNOB_FADE,   /* how far the prices fall while a stage goes by */
    KNOB_LATER,  /* how far the later jobs of a reservation count as load, in quarters */
    KNOB_STAGES, /* then STAGE_KNOBS for each stage */
};

/* A stage is a stretch of the order: one block, where there are few. */
enum {
    STAGE_TURN,   /* moves it in the order, where it is one block */
    STAGE_TARGET, /* added to KNOB_TARGET */
    STAGE_PRICES, /* from the fastest band to the slowest */
    STAGE_KNOBS = STAGE_PRICES + MOST_PRICES,
    KNOB_COUNT = KNOB_STAGES + MOST_STAGES * STAGE_KNOBS,
};

/* What the blocks are sorted by. */
typedef enum {
    ORDER_USUAL_SIZE,
    ORDER_GIVEN,
    ORDER_RARE_SIZE, /* E[size^2] / E[size] */
    ORDER_DEVIATION,
    ORDER_HIGH_SIZE,    /* two deviations above the mean */
    ORDER_FEW_MACHINES, /* under `only`, the jobs with least choice first */
    ORDER_COUNT,
} BlockOrder;

typedef struct {
    BlockOrder order;
    double knobs[KNOB_COUNT];
} Setting;

/* What no setting changes. */
typedef struct {
    const Instance *instance;
    const Reservation *reservation; /* or what `only` allows; NULL if nearly all are free */
    const double *shares;           /* of its job's mean, by place in it; NULL if it is redrawn */
    Bands bands;
    const OvershootTable *const *tables;

    /* The blocks from here on never run, but for a backtest's unseen jobs. Those may be of any
     * size, so they go first. They have no part in the tuning, or their number would change it. */
    int tuned_blocks;
    int *orders[ORDER_COUNT]; /* of the tuned blocks */
    int stage_count;
    int price_count;
    double typical_size;
    double unit; /* a makespan that is easy to reach */
} Ground;

/* A block under a setting. */
typedef struct {
    int stage;
    double before; /* the expected work of the earlier blocks */
} BlockCourse;

typedef struct {
    double start; /* in expected work */
    double length;
    double target;
    double prices[MOST_BANDS];
} StageCourse;

/* A setting, worked out for the inner loop: the preparation's data. */
typedef struct {
    const Ground *ground;
    int *turns;
    BlockCourse *blocks;
    double *later; /* by place in the reservation: the later jobs' expected load on that machine */
    bool laid;     /* those three are set */
    double *loads; /* by machine, while `later` is worked out */
    StageCourse stages[MOST_STAGES];
    double drift;
    double even;
    double size;
    double fade;
    double heed_later;
    const int *script; /* by job, where the sizes are fixed: the solver's assignment; else NULL */
} Course;

/* In course.c. What they make lives in the arena. */
bool ground_init(Ground *ground, const Brief *brief, Arena *arena, const Task *task, Error *error);
bool course_init(Course *course, const Ground *ground, Arena *arena, Error *error);
void course_set(Course *course, const Setting *setting);

/* Whether each stage is one block, which STAGE_TURN can move. */
static inline bool ground_has_few_blocks(const Ground *ground)
{
    return ground->tuned_blocks <= MOST_STAGES;
}

/* Whether the least loaded machine is the only one that can be chosen. */
static inline bool ground_has_only_order(const Ground *ground)
{
    return !ground->reservation && !instance_has_only(ground->instance) &&
           instance_has_equal_speeds(ground->instance);
}

/* In tuning.c. */
bool lookahead_prepare(Preparation *preparation, Task *task, Error *error);

/* A job takes O(bands + log machines), or O(k) within a reservation. */
bool lookahead_open(Floor *floor, Arena *arena, Error *error);
void lookahead_start(Floor *floor);
int lookahead_choose(Floor *floor, int job, int block);
void lookahead_learn(Floor *floor, int job, int machine, double size);

#endif
