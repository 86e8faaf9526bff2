/* A comparison at each value of k, the slots, a family's parameter or a group's number; whole, or
 * in parts that merge. A map varies two of them. */
#ifndef SLBR_STUDY_SWEEP_H
#define SLBR_STUDY_SWEEP_H

#include "read/limit_options.h"
#include "study/compare.h"

#define USUAL_WITHIN 0.05
#define ADAPTING_WITHIN_K "lookahead:on=optimize"

enum {
    USUAL_MOST_K = 5,
    MOST_POINTS = 256,
    MOST_SHARDS = 100000,
};

typedef struct {
    char name[ROW_NAME];
    int count;
    double values[MOST_POINTS];
} Vary;

typedef struct {
    double value;
    double second;       /* on a map */
    double theory_bound; /* proved of every reservation with k machines a job; or 0 */
    double one_choice;   /* theory_one_choice(), if it applies to a row; or 0 */
    Comparison comparison;
} SweepPoint;

typedef struct {
    char instance[STUDY_NAME];
    char varied[ROW_NAME];
    Vary axes[2];  /* of a map, whose points go through the second for each value of the first */
    double within; /* of a trade-off: how near the omniscient makespan is near enough; else 0 */

    /* Part `shard` of `shards` has every shards-th of the run's points, from the shard-th. */
    uint64_t run; /* a hash of all that the results depend on */
    int shard;    /* from 1; 0 for a whole sweep */
    int shards;
    int run_points;

    int point_count;
    SweepPoint *points;
} Sweep;

typedef struct {
    CompareRequest compare; /* without `notify` */
    const char *family;     /* as it is written; NULL if the instance is none's */
    LimitOptions limits;    /* for the family at each value */
    bool has_k;             /* otherwise k is lifted at a point where all machines have slots */
    Vary vary;
    Vary second; /* of a map; else it has no values */
    double within;
    int shard;
    int shards;

    /* Called whenever there is a new point, and for a map's empty grid; may be NULL. */
    void (*notify)(void *context, const Sweep *so_far);
    void *context;
} SweepRequest;

/* "NAME=V,V,...", where "A..B" stands for every whole number from A to B. For a sweep the
 * values are whole, unless the name is that of a group's number. */
bool vary_parse_numbers(Vary *vary, const char *text, bool whole, Error *error);
bool vary_parse(Vary *vary, const char *text, Error *error);

/* One of those, or for a map two with " by " between them. */
bool vary_parse_pair(Vary *vary, Vary *second, const char *text, Error *error);

/* The instance of a point, of which only the values are read. Release it. */
const Instance *sweep_instance_at(const SweepRequest *request, const SweepPoint *point,
                                  Error *error);

/* Makes the request a trade-off: one planner at each k from 1 to `most_k`. */
void sweep_ask_tradeoff(SweepRequest *request, const Planner *planner, int most_k, double within);

/* The same for the slots that `request->vary` lists, with the usual rule for slots beside it. */
void sweep_ask_slots(SweepRequest *request, const Planner *planner, double within);

/* Free the sweep even after a failure. */
bool sweep_run(Sweep *sweep, const SweepRequest *request, Task *task, Error *error);
bool sweep_copy(Sweep *copy, const Sweep *sweep, Error *error);
void sweep_free(Sweep *sweep);

static inline bool sweep_is_map(const Sweep *sweep)
{
    return sweep->axes[1].count > 0;
}

bool sweep_varies(const Sweep *sweep, const char *name);
bool sweep_varies_slots(const Sweep *sweep);

/* Of a trade-off: the first point that is near enough, or NULL. */
const SweepPoint *sweep_enough(const Sweep *sweep);

/* Fails, by the names given, on a part that is missing, repeated, or from another run. */
bool sweep_merge(Sweep *whole, const Sweep *parts, const char *const *names, int count,
                 Error *error);

#endif
