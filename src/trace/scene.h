/* Two contenders on one sample, with every step that each of them took. */
#ifndef SLBR_TRACE_SCENE_H
#define SLBR_TRACE_SCENE_H

#include "study/runner.h"
#include "trace/advice.h"
#include "trace/arrivals.h"

/* Who meets whom, on which samples. It holds all that its entries point to. A zeroed Match is
 * empty. */
typedef struct {
    SampleSource source;
    Entry entries[2];
} Match;

Match match_copy(const Match *match);
void match_free(Match *match);

enum {
    SCENE_MOVES = 5000,
    SCENE_LARGE_JOBS = 5,
};

/* The steps inside a sample, as sessions store them. They are shown in the order reserved, a turn
 * for each job, sizes, split, rounded, done. Divisible jobs are in equal parts at "sizes", and are
 * never rounded. */
enum {
    STEP_DONE,
    STEP_RESERVED,
    STEP_SIZES,
    STEP_SPLIT,
    STEP_ROUNDED,
    STEP_FIRST_TURN,
};

typedef struct {
    Reservation reservation; /* borrowed from the plan or from `redrawn`; `all` without either */
    Reservation redrawn;
    Solution solution;
    bool adapts; /* it is a policy */
    int *order;  /* in which the entries arrive: a policy's own, which a planner beside it shares */
    bool *dense; /* by machine; NULL where the densest set says nothing */
    Holdings holdings; /* where machines have slots */
    Advice advice;     /* sought unless the instance is plain */

    /* Of a policy that places jobs in turn, up to SCENE_MOVES of them: every job's move, in order.
     * Otherwise NULL. */
    Decision *moves;
} SceneSide;

/* The day's jobs that stand well above the rest, for pictures to tell apart; the largest first. */
typedef struct {
    int count;
    int jobs[SCENE_LARGE_JOBS];
} LargeJobs;

/* The job's place among them, or -1. Takes NULL. */
int large_rank(const LargeJobs *large, int job);

/* It never changes, so threads can share it. */
typedef struct {
    Match match;
    int index;
    Sample sample;
    bool unit;       /* every size and speed is 1, so a load is a number of jobs */
    LargeJobs large; /* only where jobs are divisible or have slots */
    SceneSide sides[2];
    Solution omniscient; /* without its arrays */
    int turns;
    int jobs_a_turn;
    Arena arena;
    atomic_int holders;
} Scene;

/* The sample is drawn, unless `sizes` gives it. A match without a second entry has only side 0. */
Scene *scene_play(const Match *match, int index, const Sample *sizes, const Task *task,
                  Error *error);

/* Both take NULL. */
Scene *scene_retain(Scene *scene);
void scene_release(Scene *scene);

/* The solver's, before STEP_DONE. */
int scene_last_step(const Instance *instance);

/* The step if the scene has it, else STEP_DONE; and its neighbours, in a ring. */
int scene_step(const Scene *scene, int step);
int scene_next_step(const Scene *scene, int step);
int scene_previous_step(const Scene *scene, int step);

/* How many entries have arrived by this step. */
int scene_arrived(const Scene *scene, int step);

/* One side at one step: all that a picture needs. It borrows from the scene. */
typedef struct {
    const Instance *instance;
    const Reservation *reservation;
    const Sample *sample;
    const bool *dense; /* by machine; NULL where no densest set is shown */
    Placement placement;
    Chain chain; /* by which the turn's last job came in; empty outside the turns */

    /* Each is NULL where it has nothing to show. */
    const Holdings *holdings;
    const LargeJobs *large;
    const Advice *advice;

    bool in_parts;    /* the jobs are divisible, and this side divides them */
    Placement before; /* from which those parts flowed, with pieces of 0; or empty */
} SideView;

/* In the turns a planner's jobs take their machines as they arrive; with `foresight`, each goes
 * straight to where the solver puts it. Free the view even after a failure. */
bool scene_view(const Scene *scene, int side, int step, bool foresight, SideView *view,
                const Task *task, Error *error);
void side_view_free(SideView *view);

/* Whether the entry has no machine outside the set, which may be NULL. */
bool side_confines(const SideView *view, const bool *set, int entry);

#endif
