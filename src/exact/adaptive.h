/* The best adaptive policy of a small instance. It places one job at a time, in an order of its
 * own choice, and learns a job's size once it has placed it. Its expected makespan is OPT_AD. */
#ifndef SLBR_EXACT_ADAPTIVE_H
#define SLBR_EXACT_ADAPTIVE_H

#include "base/task.h"
#include "exact/kinds.h"

/* The cost of every state that any moves can reach. It never changes, so threads can share it. */
typedef struct Adaptive Adaptive;

/* Fails at once, saying why, if the instance is out of reach or its jobs are divisible. */
bool adaptive_check(const Instance *instance, Error *error);

/* Whether it is in reach, and in about so long. That is judged by counting, and not by a clock. */
bool adaptive_takes_under(const Instance *instance, double seconds);

/* Checks, solves, and retains the instance. */
const Adaptive *adaptive_solve(const Instance *instance, Task *task, Error *error);

/* It starts with one holder and is freed with its last. Both take NULL. */
const Adaptive *adaptive_retain(const Adaptive *adaptive);
void adaptive_release(const Adaptive *adaptive);

const Instance *adaptive_instance(const Adaptive *adaptive);
double adaptive_optimum(const Adaptive *adaptive);

/* The cost of the best policy that keeps each job to its set, in which bit i stands for machine i.
 * The caller sees to it that this is in reach. */
bool adaptive_within(const Instance *instance, const int *sets, double *cost, const Task *task,
                     Error *error);

/* What a policy knows. Zeroed, it is the start; position_place() makes the moves. */
typedef struct {
    int placed_count;
    bool placed[EXACT_JOBS];
    int machines[EXACT_JOBS]; /* of the jobs placed */
    double sizes[EXACT_JOBS]; /* likewise: with scenarios, they tell of the sizes to come */
    double work[EXACT_MACHINES];
} Position;

static inline void position_place(Position *position, int job, int machine, double size)
{
    position->placed_count++;
    position->placed[job] = true;
    position->machines[job] = machine;
    position->sizes[job] = size;
    position->work[machine] += size;
}

typedef struct {
    int job; /* with the machine, -1 if there is no move */
    int machine;
    double cost;
} PolicyMove;

/* The expected makespan of placing the job there next, and playing best afterwards. NAN if the job
 * is placed already or may not go there, or if the sizes seen cannot occur. Takes a look-up for
 * each outcome. */
double adaptive_move_cost(const Adaptive *adaptive, const Position *position, int job, int machine);

/* Of the best moves, the lowest job's, on the machine that would end it soonest on average. Once
 * all are placed its cost is the makespan, and it is NAN if the sizes seen cannot occur. */
PolicyMove adaptive_best_move(const Adaptive *adaptive, const Position *position);

/* The chance that a job not yet placed has this outcome of its law, given the sizes seen. */
double adaptive_chance(const Adaptive *adaptive, const Position *position, int job, int outcome);

/* Whether a cost is no worse than the best, but for rounding. */
static inline bool adaptive_is_as_good(double cost, double best)
{
    return cost <= best * (1 + 1e-12);
}

#endif
