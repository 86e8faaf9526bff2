/* Machines with speeds, and jobs with random sizes.
 *
 * Build one with instance_new(), the instance_add_*() calls and instance_finish(). From then on
 * it never changes, so threads can share it; an edit makes a new one. */
#ifndef SLBR_MODEL_INSTANCE_H
#define SLBR_MODEL_INSTANCE_H

#include "model/law.h"
#include "model/roster.h"

/* Consecutive jobs with one law. With scenarios, each job is a block with its marginal law. */
typedef struct {
    int first;
    int count;
    double hazard; /* -log P(size = 0), which lets sampling skip the jobs of size 0 */
    Law law;
} JobBlock;

typedef enum {
    SPLIT_NONE, /* each job goes whole to one machine */
    SPLIT_BEST, /* in any parts, so that the makespan is the density */
    SPLIT_EVEN, /* in equal parts, one for each machine that it has reserved */
} SplitRule;

/* The machines that each job may use, laid out as a Reservation is. */
typedef struct {
    int *first;
    int *counts;
    int *machines; /* NULL if every job may use every machine */
    bool few;      /* restricted_are_few(): the other jobs then all have the first place */
} Allowed;

/* The sizes above 0, by scenario and then by job. Read them through model/scenarios.h. */
typedef struct {
    int *ends; /* by scenario: one past its last entry */
    int *jobs;
    double *sizes;
    size_t end_room;
    size_t job_room;
    size_t size_room;
} Scenarios;

typedef struct Instance {
    const char *name; /* "" if it has none */
    int own_k;        /* a family's or a file's, or 0 */
    int default_k; /* that; else the machines if all have slots, which alone limit copies; else 2 */
    double unit;   /* the seconds that a size of 1 takes, or 0 if sizes are not known as times */
    Roster machines;
    Roster jobs;

    const double *speeds; /* by machine */
    double total_speed;
    double fastest;
    double slowest;

    /* See model/speeds.h. A kind is a run of machines that no job tells apart. */
    const struct SpeedRow *speed_rows; /* by group of jobs; NULL if none gives speeds */
    bool unrelated;                    /* some job runs at a speed that is not its machine's */
    int kind_count;                    /* 0 without `speed_rows` */
    const int *kind_first;             /* kind_count + 1 machines */

    /* See model/restriction.h. */
    const int *slots; /* by machine; NULL if none has a limit */
    bool all_have_slots;
    Allowed allowed;
    SplitRule split;

    int block_count;
    JobBlock *blocks;
    double total_mean;

    int scenario_count; /* 0 where the jobs are independent */
    Scenarios scenarios;

    /* NULL, or the periods that independent jobs' laws were made of, as the scenarios of the same
     * jobs. Only a backtest reads them, and their machines do not count. */
    const struct Instance *history;

    /* A hash of the speeds, the sizes and the limits, but not the names. A result is current for
     * any instance with the fingerprint that it was computed for. */
    uint64_t fingerprint;

    size_t block_capacity;
    struct HeldInstance *held;
    Arena arena;
} Instance;

/* All of these copy their strings. A name may be NULL. Counts are doubles so that 1e18 and 2.5
 * are refused here, once for all readers. Messages give the cause; the caller adds the place. */
Instance *instance_new(const char *name, Error *error);
bool instance_add_machines(Instance *instance, const char *name, double count, double speed,
                           Error *error);

/* `size` is an expression, or NULL for every group if scenarios follow. */
bool instance_add_jobs(Instance *instance, const char *name, double count, const char *size,
                       Error *error);

/* After the last job. */
bool instance_add_scenario(Instance *instance, const double *sizes, int count, Error *error);

bool instance_finish(Instance *instance, Error *error);

/* Retains the history, which may be NULL. Call it before the instance is shared. */
bool instance_keep_history(const Instance *instance, const Instance *history, Error *error);

/* An instance starts with one holder and is freed with its last. Both take NULL. */
const Instance *instance_retain(const Instance *instance);
void instance_release(const Instance *instance);

/* O(log groups). Call instance_speed() instead. */
double instance_unrelated_speed(const Instance *instance, int job, int machine);

/* The job's speed on a machine that it may use. */
static inline double instance_speed(const Instance *instance, int job, int machine)
{
    return instance->unrelated ? instance_unrelated_speed(instance, job, machine)
                               : instance->speeds[machine];
}

/* The time that the job takes on the machine, at this size. Ask here rather than divide by a speed.
 * A hot loop may keep a table of it. */
static inline double instance_time(const Instance *instance, int job, int machine, double size)
{
    return size / instance_speed(instance, job, machine);
}

/* The work that the job gives the machine: its size, or more where it runs below the machine's own
 * speed. */
static inline double instance_work(const Instance *instance, int job, int machine, double size)
{
    return instance->unrelated
               ? instance_time(instance, job, machine, size) * instance->speeds[machine]
               : size;
}

/* The time that the machine takes for this much work, summed over its jobs. */
static inline double instance_load(const Instance *instance, int machine, double work)
{
    return work / instance->speeds[machine];
}

/* O(log blocks). */
int instance_block_of(const Instance *instance, int job);
const Law *instance_law(const Instance *instance, int job);

static inline bool instance_is_correlated(const Instance *instance)
{
    return instance->scenario_count > 0;
}

/* Whichever of the instance and its history holds the periods, if either does. */
static inline const Instance *instance_history(const Instance *instance)
{
    return instance->history ? instance->history : instance;
}

static inline int instance_periods(const Instance *instance)
{
    return instance_history(instance)->scenario_count;
}

/* Whether the two differ in nothing but names, limits and jobs' own speeds. O(their size). */
bool instance_has_sizes_of(const Instance *instance, const Instance *other);

/* Whether every sample is the same. O(blocks). */
bool instance_has_fixed_sizes(const Instance *instance);

/* Lists the machines fastest first, equal ones in order, and gives each its place in that list. */
bool instance_rank_machines(const Instance *instance, int *by_rank, int *rank_of, Error *error);

static inline bool instance_has_equal_speeds(const Instance *instance)
{
    return instance->fastest == instance->slowest && !instance->unrelated;
}

#endif
