/* What the kinds of exercise share. Private to this folder. */
#ifndef SLBR_EXERCISE_PARTS_H
#define SLBR_EXERCISE_PARTS_H

#include <math.h>

#include "assign/solver.h"
#include "exercise/exercise.h"

enum {
    RANDOM_ANSWERS = 32,
};

extern const ExerciseKind throw_exercise, assign_exercise, densest_exercise, smooth_exercise,
    reserve_exercise, adapt_exercise;

#define JOB_NAME(exercise, job) roster_name(&(exercise)->instance->jobs, job).text
#define MACHINE_NAME(exercise, machine) roster_name(&(exercise)->instance->machines, machine).text

/* By more than rounding, so that the order of a sum decides nothing. */
static inline bool is_below(double a, double b)
{
    return a < b && (b == INFINITY || b - a > 1e-9 * fabs(b));
}

static inline int lowest_of(int set)
{
    return __builtin_ctz(set);
}

static inline int highest_of(int set)
{
    return 31 - __builtin_clz(set);
}

static inline int draw_between(Random *random, int least, int most)
{
    return least + (int)random_below(random, most - least + 1);
}

/* One of a set that is not empty. */
int draw_member(Random *random, int set);

/* Up to k machines for each job, within `only` and the slots. False if some job got none. */
bool draw_sets(const Exercise *exercise, Random *random, int *sets);

/* Fills in one of model/outcomes.h, and returns its chance. */
double outcome_sizes(const Exercise *exercise, int outcome, double *sizes);

/* One day of the instance. */
void draw_sizes(Exercise *exercise, Random *random);

/* Unless it is the sheet's own. `risky` of its jobs have two sizes, and the rest one. */
bool draw_instance(Exercise *exercise, Random *random, int fastest, int risky, Error *error);

/* All three, with one speed and no risk: what the second stage is given. */
bool draw_day(Exercise *exercise, Random *random, Error *error);

/* A sentence to follow a question, or "" if every speed is 1. */
const char *speed_note(const Exercise *exercise);

/* Fails unless the instance is small and its jobs have few sizes. */
bool check_small(Exercise *exercise, Error *error);

/* The same random answers for every student, so that a score depends on the exercise alone. */
static inline Random random_answers(void)
{
    return random_open(0, STREAM_EXERCISES, 0, 0);
}

/* Once the best cost is known. The second takes the best quarter's worst for a lucky answer. */
void note_lazy(Exercise *exercise, double cost);
void note_random(Exercise *exercise, const double *costs, int count);

/* Both, for jobs that take their first machine, their last, or any. */
void note_guesses(Exercise *exercise, double (*cost)(const Exercise *, const Answer *));

/* After those. */
static inline void note_usual(Exercise *exercise, bool usual)
{
    if (usual && exercise->worth == WORTH_DOING)
        exercise->worth = WORTH_USUAL;
}

/* An optimal assignment. A job of size 0 gets its first machine. */
bool place_best(Solver *solver, const Reservation *reservation, const double *sizes, Answer *places,
                double *makespan, Error *error);

/* Each returns true, for `return`. The second is for an answer that breaks the rules. */
static inline bool feedback_blame(Feedback *feedback, const char *mistake)
{
    feedback->mistake = mistake;
    return true;
}

static inline bool feedback_refuse(Feedback *feedback, int row, const char *mistake)
{
    feedback->cost = INFINITY;
    feedback->faults = 1 << row;
    return feedback_blame(feedback, mistake);
}

#endif
