/* Two contenders on one sample, with every step that each of them took. */
#ifndef SLBR_STUDY_SCENE_H
#define SLBR_STUDY_SCENE_H

#include "study/placement.h"
#include "study/runner.h"

/* Who meets whom, on which samples. It holds its instances and plans. A zeroed Match is empty. */
typedef struct {
    SampleSource source;
    Entry entries[2];
} Match;

Match match_copy(const Match *match);
void match_free(Match *match);

/* The steps inside a sample, as sessions store them. They are shown in the order reserved, a
 * policy's turns, sizes, split, rounded, done. */
enum {
    STEP_DONE,
    STEP_RESERVED,
    STEP_SIZES,
    STEP_SPLIT,
    STEP_ROUNDED,
    STEP_FIRST_TURN,
};

typedef struct {
    Reservation reservation; /* borrowed from the plan; `all` without one */
    Solution solution;
    int *order;  /* of a policy: the entries as it placed them; else NULL */
    bool *dense; /* by machine; NULL where the densest set says nothing */
    Placement done;
} SceneSide;

typedef struct {
    Match match;
    int index;
    Sample sample;
    SceneSide sides[2];
    Solution omniscient; /* without its arrays */
    int turns;           /* 0 without a policy */
    int jobs_a_turn;
    Arena arena;
} Scene;

/* The sample is drawn, unless `sizes` gives it. Free the scene even after a failure. */
bool scene_play(Scene *scene, const Match *match, int index, const Sample *sizes, const Task *task,
                Error *error);
void scene_free(Scene *scene);

/* The step if the scene has it, else STEP_DONE; and its neighbours, in a ring. */
int scene_step(const Scene *scene, int step);
int scene_next_step(const Scene *scene, int step);
int scene_previous_step(const Scene *scene, int step);

/* How many entries a policy has placed by this step. */
int scene_placed(const Scene *scene, int step);

/* Where a side's jobs stand at a step. Free the placement even after a failure. */
bool scene_placement(const Scene *scene, int side, int step, Placement *placement, Error *error);

#endif
