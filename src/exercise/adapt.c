/* Choose the best policy's next move. A cost is the expected makespan, with best play after it. */
#include "exercise/parts.h"

#define MOST_SECONDS 2.0 /* as adaptive_takes_under() counts them */

enum {
    JOBS_LEFT = 3,
    POSITIONS = 12, /* tried on an instance, since solving it is the work */
    FASTEST = 2,
};

static Position position_of(const Exercise *exercise)
{
    Position position = {0};
    for (int job = 0; job < exercise->jobs; job++)
        if (exercise->placed.rows[job])
            position_place(&position, job, lowest_of(exercise->placed.rows[job]),
                           exercise->sizes[job]);
    return position;
}

double exercise_move_cost(const Exercise *exercise, int job, int machine)
{
    Position position = position_of(exercise);
    return adaptive_move_cost(exercise->policy, &position, job, machine);
}

static int job_of(const Answer *move)
{
    int job = 0;
    while (!move->rows[job])
        job++;
    return job;
}

static bool check(Exercise *exercise, Error *error)
{
    if (!check_small(exercise, error))
        return false;
    if (!adaptive_takes_under(exercise->instance, MOST_SECONDS))
        return FAIL(error, "too large to mark exactly: a policy has too many states");
    exercise->policy = adaptive_solve(exercise->instance, NULL, error);
    return exercise->policy != NULL;
}

static void draw_position(Exercise *exercise, Random *random)
{
    int left = (1 << exercise->jobs) - 1;
    int kept = exercise->jobs > JOBS_LEFT ? JOBS_LEFT : 2;
    draw_sizes(exercise, random);
    exercise->placed = (Answer){0};
    while (__builtin_popcount(left) > kept) {
        int job = draw_member(random, left);
        left ^= 1 << job;
        exercise->placed.rows[job] = 1 << draw_member(random, allowed_set(exercise->instance, job));
    }
    for (int job = 0; job < exercise->jobs; job++) {
        exercise->sets[job] = left >> job & 1 ? allowed_set(exercise->instance, job) : 0;
        exercise->sizes[job] = left >> job & 1 ? 0 : exercise->sizes[job];
    }
}

/* The job on its first machine, on the emptiest, and where it would end soonest on average. */
static void try_lazy(Exercise *exercise, int job)
{
    double loads[EXERCISE_MACHINES];
    exercise_loads(exercise, exercise->sizes, &exercise->placed, loads);
    note_lazy(exercise, exercise_move_cost(exercise, job, lowest_of(exercise->sets[job])));
    for (int share = 0; share <= 1; share++) {
        double size = share * instance_law(exercise->instance, job)->mean;
        double soonest = INFINITY;
        int chosen = 0;
        for (int rest = exercise->sets[job]; rest; rest &= rest - 1) {
            int machine = lowest_of(rest);
            double end = loads[machine] + instance_time(exercise->instance, job, machine, size);
            if (is_below(end, soonest)) {
                soonest = end;
                chosen = machine;
            }
        }
        note_lazy(exercise, exercise_move_cost(exercise, job, chosen));
    }
}

static void solve_position(Exercise *exercise)
{
    double costs[EXERCISE_JOBS * EXERCISE_MACHINES];
    int count = 0;
    int first = -1;
    exercise->best_cost = exercise->lazy_cost = INFINITY;
    exercise->worth = WORTH_DOING;
    for (int job = 0; job < exercise->jobs; job++) {
        for (int rest = exercise->sets[job]; rest; rest &= rest - 1) {
            first = first < 0 ? job : first;
            costs[count] = exercise_move_cost(exercise, job, lowest_of(rest));
            if (is_below(costs[count++], exercise->best_cost)) {
                exercise->best_cost = costs[count - 1];
                exercise->best = (Answer){0};
                exercise->best.rows[job] = 1 << lowest_of(rest);
            }
        }
    }
    try_lazy(exercise, first);
    note_random(exercise, costs, count);
    note_usual(exercise, is_below(1.03 * exercise->best_cost, exercise->lazy_cost));
}

static bool draw(Exercise *exercise, Random *random, Error *error)
{
    if (!draw_instance(exercise, random, FASTEST, exercise->jobs - 1, error))
        return false;
    if (!exercise->own)
        exercise->policy = adaptive_solve(exercise->instance, NULL, error);
    if (!exercise->policy)
        return false;
    Exercise next = *exercise;
    for (int i = 0; i < POSITIONS && exercise->worth < WORTH_USUAL; i++) {
        draw_position(&next, random);
        solve_position(&next);
        if (i == 0 || next.worth > exercise->worth)
            *exercise = next;
    }
    return true;
}

/* The move's cost, and what it becomes once the job's size is seen. */
static void add_move(Prose *prose, const Exercise *exercise, int job, int machine)
{
    const Law *law = instance_law(exercise->instance, job);
    Position before = position_of(exercise);
    prose_add(prose, "%s on %s leads to a mean makespan of %.4g", JOB_NAME(exercise, job),
              MACHINE_NAME(exercise, machine), exercise_move_cost(exercise, job, machine));
    for (int i = 0, count = 0; law->outcome_count > 1 && i < law->outcome_count; i++) {
        Position after = before;
        position_place(&after, job, machine, law->outcomes[i].value);
        if (adaptive_chance(exercise->policy, &before, job, i) > 0)
            prose_add(prose, "%s %.4g if its size is %.4g", count++ ? "," : ":",
                      adaptive_best_move(exercise->policy, &after).cost, law->outcomes[i].value);
    }
}

static bool judge(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    (void)error;
    int job = job_of(answer);
    int machine = lowest_of(answer->rows[job]);
    if (!(answer->rows[job] & exercise->sets[job])) {
        prose_add(&feedback->why, "%s %s.", JOB_NAME(exercise, job),
                  exercise->sets[job] ? "may not use that machine" : "is placed already");
        return feedback_refuse(feedback, job, "a move that is not allowed");
    }
    feedback->cost = exercise_move_cost(exercise, job, machine);
    add_move(&feedback->why, exercise, job, machine);
    if (!is_below(exercise->best_cost, feedback->cost)) {
        prose_add(&feedback->why, ". No move does better.");
        return true;
    }
    feedback->faults = 1 << job;
    bool right_job = false;
    for (int rest = exercise->sets[job]; rest; rest &= rest - 1)
        right_job |=
            !is_below(exercise->best_cost, exercise_move_cost(exercise, job, lowest_of(rest)));
    prose_add(&feedback->why, ". The best move gets %.4g, with %s.", exercise->best_cost,
              right_job ? "this job on another machine" : "another job first");
    return feedback_blame(feedback, right_job ? "the right job on the wrong machine"
                                              : "the wrong job goes first");
}

static void ask(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Jobs are placed one at a time, in any order, and a size is seen only once the job "
              "is placed. Which job should go next, and where, for the least mean makespan?%s",
              speed_note(exercise));
}

static void hint(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Ask whose size you most need to know before you place the others. A best move "
              "uses %s.",
              MACHINE_NAME(exercise, lowest_of(exercise->best.rows[job_of(&exercise->best)])));
}

static void solution(const Exercise *exercise, Prose *prose)
{
    int best = job_of(&exercise->best);
    add_move(prose, exercise, best, lowest_of(exercise->best.rows[best]));
    prose_add(prose, ". That is the least of all moves, each with the best play after it:");
    for (int job = 0; job < exercise->jobs; job++)
        for (int rest = exercise->sets[job]; rest; rest &= rest - 1)
            prose_add(prose, "%s%s on %s: %.4g", rest == exercise->sets[job] ? "\n" : ", ",
                      JOB_NAME(exercise, job), MACHINE_NAME(exercise, lowest_of(rest)),
                      exercise_move_cost(exercise, job, lowest_of(rest)));
}

const ExerciseKind adapt_exercise = {
    .name = "adapt",
    .title = "Choose the next move",
    .form = ANSWER_MOVE,
    .machines = {2, 3, 4},
    .jobs = {3, 5, 6},
    .tries = 20,
    .check = check,
    .draw = draw,
    .judge = judge,
    .ask = ask,
    .hint = hint,
    .solution = solution,
};
