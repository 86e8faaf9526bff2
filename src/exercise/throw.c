/* Throw balls by a rule. A ball is judged by the loads that the student's own earlier balls made,
 * so one slip costs one ball, and any way to break a tie is right unless the rule has one. */
#include "exercise/parts.h"

/* The bins that the rule allows. */
static int right_bins(const Exercise *exercise, int ball, const int *loads)
{
    int right = 0;
    for (int rest = exercise->sets[ball]; rest; rest &= rest - 1) {
        int bin = lowest_of(rest);
        if (!right || loads[bin] < loads[lowest_of(right)])
            right = 1 << bin;
        else if (loads[bin] == loads[lowest_of(right)] && !exercise->leftmost)
            right |= 1 << bin;
    }
    return right;
}

/* Bit i stands for ball i. */
static int wrong_balls(const Exercise *exercise, const Answer *answer)
{
    int loads[EXERCISE_MACHINES] = {0};
    int wrong = 0;
    for (int ball = 0; ball < exercise->jobs; ball++) {
        wrong |= !(answer->rows[ball] & right_bins(exercise, ball, loads)) << ball;
        if (answer->rows[ball])
            loads[lowest_of(answer->rows[ball])]++;
    }
    return wrong;
}

static double count_wrong(const Exercise *exercise, const Answer *answer)
{
    return __builtin_popcount(wrong_balls(exercise, answer));
}

static bool check(Exercise *exercise, Error *error)
{
    (void)exercise;
    return FAIL(error, "balls are thrown without an instance: give \"bins\" and \"balls\"");
}

static void draw_candidates(Exercise *exercise, Random *random)
{
    draw_sets(exercise, random, exercise->sets);
    for (int ball = 0; exercise->leftmost && ball < exercise->jobs; ball++) {
        exercise->sets[ball] = 0;
        for (int group = 0; group < exercise->k; group++)
            exercise->sets[ball] |=
                1 << draw_between(random, group * exercise->machines / exercise->k,
                                  (group + 1) * exercise->machines / exercise->k - 1);
    }
}

static bool draw(Exercise *exercise, Random *random, Error *error)
{
    Instance *instance = instance_new(NULL, error);
    exercise->instance = instance;
    bool ok = instance != NULL;
    for (int bin = 0; ok && bin < exercise->machines; bin++) {
        ShortText name = {""};
        APPEND(name.text, "b%d", bin);
        ok = instance_add_machines(instance, name.text, 1, 1, error);
    }
    if (!ok || !instance_add_jobs(instance, "ball", exercise->jobs, "1", error) ||
        !instance_finish(instance, error))
        return false;
    draw_candidates(exercise, random);
    int loads[EXERCISE_MACHINES] = {0};
    for (int ball = 0; ball < exercise->jobs; ball++) {
        int bin = lowest_of(right_bins(exercise, ball, loads));
        exercise->sizes[ball] = 1;
        exercise->best.rows[ball] = 1 << bin;
        loads[bin]++;
    }
    note_guesses(exercise, count_wrong);
    note_usual(exercise, 4 * exercise->lazy_cost + 3 >= exercise->jobs);
    return true;
}

/* "2 in b1, 0 in b4", when the ball comes. Returns the bins that are right. */
static int add_loads(Prose *prose, const Exercise *exercise, const Answer *answer, int ball,
                     int *loads)
{
    for (int earlier = 0; earlier < ball; earlier++)
        if (answer->rows[earlier])
            loads[lowest_of(answer->rows[earlier])]++;
    for (int rest = exercise->sets[ball]; rest; rest &= rest - 1)
        prose_add(prose, "%s%d in %s", rest == exercise->sets[ball] ? "" : ", ",
                  loads[lowest_of(rest)], MACHINE_NAME(exercise, lowest_of(rest)));
    return right_bins(exercise, ball, loads);
}

static bool judge(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    (void)error;
    feedback->faults = wrong_balls(exercise, answer);
    feedback->cost = __builtin_popcount(feedback->faults);
    if (!feedback->faults) {
        prose_add(&feedback->why, "Every ball follows the rule.");
        return true;
    }
    int loads[EXERCISE_MACHINES] = {0};
    int ball = lowest_of(feedback->faults);
    int taken = answer->rows[ball];
    prose_add(&feedback->why, "%.0f of %d balls %s not thrown by the rule. The first, %s, finds ",
              feedback->cost, exercise->jobs, feedback->cost == 1 ? "is" : "are",
              JOB_NAME(exercise, ball));
    int right = add_loads(&feedback->why, exercise, answer, ball, loads);
    prose_add(&feedback->why, ", so it goes to %s.", MACHINE_NAME(exercise, lowest_of(right)));
    feedback->better.rows[ball] = 1 << lowest_of(right);
    return feedback_blame(feedback, !taken                            ? "a ball is not thrown"
                                    : !(taken & exercise->sets[ball]) ? "a bin that was not drawn"
                                    : loads[lowest_of(taken)] == loads[lowest_of(right)]
                                        ? "a tie does not go left"
                                        : "a ball goes to a fuller bin");
}

static void ask(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Throw the balls in order. Each has drawn %d bins, and goes to the one that holds "
              "the fewest balls at that moment. %s",
              exercise->k,
              exercise->leftmost ? "A tie goes to the leftmost." : "In a tie, take any of them.");
}

static void hint(const Exercise *exercise, Prose *prose)
{
    prose_add(prose, "Count only the balls that came before, and only in the ball's own %d bins.",
              exercise->k);
}

static void solution(const Exercise *exercise, Prose *prose)
{
    for (int ball = 0; ball < exercise->jobs; ball++) {
        prose_add(prose, "%s%s finds ", ball ? "\n" : "", JOB_NAME(exercise, ball));
        int right = add_loads(prose, exercise, &exercise->best, ball, (int[EXERCISE_MACHINES]){0});
        prose_add(prose, ": %s%s.", MACHINE_NAME(exercise, lowest_of(right)),
                  right & (right - 1) ? ", in a tie" : "");
    }
}

const ExerciseKind throw_exercise = {
    .name = "throw",
    .title = "Throw the balls",
    .form = ANSWER_PLACES,
    .machines = {3, 6, EXERCISE_MACHINES},
    .jobs = {5, 12, EXERCISE_JOBS},
    .k = {2, 2, 4},
    .tries = 200,
    .check = check,
    .draw = draw,
    .judge = judge,
    .ask = ask,
    .hint = hint,
    .solution = solution,
};
