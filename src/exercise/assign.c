/* Point each job at one of its machines, for the least makespan. */
#include "exercise/parts.h"

enum {
    LONGEST_CHAIN = 5,
};

static double makespan_of(const Exercise *exercise, const Answer *answer)
{
    return exercise_loads(exercise, exercise->sizes, answer, (double[EXERCISE_MACHINES]){0});
}

/* In order, each job where it ends soonest. */
static double greedy_makespan(const Exercise *exercise)
{
    double loads[EXERCISE_MACHINES] = {0};
    Answer answer = {0};
    for (int job = 0; job < exercise->jobs; job++) {
        double soonest = INFINITY;
        for (int rest = exercise->sets[job]; rest; rest &= rest - 1) {
            int machine = lowest_of(rest);
            double end = loads[machine] +
                         instance_time(exercise->instance, job, machine, exercise->sizes[job]);
            if (is_below(end, soonest)) {
                soonest = end;
                answer.rows[job] = 1 << machine;
            }
        }
        loads[lowest_of(answer.rows[job])] = soonest;
    }
    return makespan_of(exercise, &answer);
}

/* Whether one job decides the makespan by itself, which leaves the rest too easy. */
static bool has_giant(const Exercise *exercise)
{
    bool found = false;
    for (int job = 0; job < exercise->jobs; job++)
        found |= !is_below(exercise->sizes[job] / exercise->instance->fastest, exercise->best_cost);
    return found;
}

static bool solve(Exercise *exercise, Error *error)
{
    Reservation reservation = {0};
    Solver *solver = solver_new(exercise->instance, error);
    bool ok = solver && reserve_sets(&reservation, exercise->instance, exercise->sets, error) &&
              place_best(solver, &reservation, exercise->sizes, &exercise->best,
                         &exercise->best_cost, error);
    reservation_free(&reservation);
    solver_free(solver);
    return ok;
}

static bool draw(Exercise *exercise, Random *random, Error *error)
{
    if (!draw_day(exercise, random, error) || !solve(exercise, error))
        return false;
    note_guesses(exercise, makespan_of);
    double best = exercise->best_cost;
    note_usual(exercise, !has_giant(exercise) && is_below(best, greedy_makespan(exercise)) &&
                             is_below(1.25 * best, exercise->lazy_cost) &&
                             is_below(exercise->lazy_cost, 1.6 * best));
    return true;
}

/* Moves at most `moves` jobs, each once and off a machine that still reaches the limit. */
static bool find_chain(const Exercise *exercise, Answer *answer, double limit, int moves, int moved)
{
    double loads[EXERCISE_MACHINES];
    if (is_below(exercise_loads(exercise, exercise->sizes, answer, loads), limit))
        return true;
    int full = 0;
    while (is_below(loads[full], limit))
        full++;
    for (int job = 0; moves > 0 && job < exercise->jobs; job++) {
        if (answer->rows[job] != 1 << full || moved >> job & 1)
            continue;
        for (int rest = exercise->sets[job] & ~(1 << full); rest; rest &= rest - 1) {
            answer->rows[job] = 1 << lowest_of(rest);
            if (find_chain(exercise, answer, limit, moves - 1, moved | 1 << job))
                return true;
        }
        answer->rows[job] = 1 << full;
    }
    return false;
}

static bool blame_chain(const Exercise *exercise, const Answer *answer, Feedback *feedback)
{
    Answer better = *answer;
    int moves = 1;
    while (moves <= LONGEST_CHAIN && !find_chain(exercise, &better, feedback->cost, moves, 0))
        moves++;
    feedback->better = moves <= LONGEST_CHAIN ? better : exercise->best;
    prose_add(&feedback->why, "The makespan is %.4g. Move", feedback->cost);
    for (int job = 0; job < exercise->jobs; job++) {
        if (feedback->better.rows[job] == answer->rows[job] || exercise->sizes[job] == 0)
            continue;
        prose_add(&feedback->why, "%s %s to %s", feedback->faults ? "," : "",
                  JOB_NAME(exercise, job),
                  MACHINE_NAME(exercise, lowest_of(feedback->better.rows[job])));
        feedback->faults |= 1 << job;
    }
    prose_add(&feedback->why, ", and it falls to %.4g.", makespan_of(exercise, &feedback->better));
    return feedback_blame(feedback,
                          moves == 1 ? "one move would help" : "a chain of moves would help");
}

static bool judge(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    (void)error;
    for (int job = 0; job < exercise->jobs; job++) {
        if (answer->rows[job] & exercise->sets[job] || exercise->sizes[job] == 0)
            continue;
        prose_add(&feedback->why, "%s must run on one of ", JOB_NAME(exercise, job));
        prose_add_machines(&feedback->why, exercise->instance, exercise->sets[job]);
        prose_add(&feedback->why, ".");
        return feedback_refuse(feedback, job,
                               answer->rows[job] ? "a machine that is not reserved"
                                                 : "a job has no machine");
    }
    feedback->cost = makespan_of(exercise, answer);
    if (is_below(exercise->best_cost, feedback->cost))
        return blame_chain(exercise, answer, feedback);
    prose_add(&feedback->why, "The makespan is %.4g, and no assignment has less.", feedback->cost);
    return true;
}

static void ask(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Put each job on one of the machines that it has reserved. Make the makespan, the "
              "load of the fullest machine, as small as it can be.%s",
              speed_note(exercise));
}

static void hint(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "A makespan of %.4g can be reached. Place the largest jobs first, and see what "
              "each one forces.",
              exercise->best_cost);
}

static void solution(const Exercise *exercise, Prose *prose)
{
    double loads[EXERCISE_MACHINES];
    exercise_loads(exercise, exercise->sizes, &exercise->best, loads);
    prose_add(prose, "The least makespan is %.4g, proved by an exact search. One way to reach it:",
              exercise->best_cost);
    for (int machine = 0; machine < exercise->machines; machine++) {
        prose_add(prose, "\n%s has load %.4g", MACHINE_NAME(exercise, machine), loads[machine]);
        for (int job = 0, count = 0; job < exercise->jobs; job++)
            if (exercise->best.rows[job] == 1 << machine)
                prose_add(prose, "%s %s (%.4g)", count++ ? "," : ":", JOB_NAME(exercise, job),
                          exercise->sizes[job]);
        prose_add(prose, ".");
    }
}

const ExerciseKind assign_exercise = {
    .name = "assign",
    .title = "Point each job at a machine",
    .form = ANSWER_PLACES,
    .machines = {3, 6, EXERCISE_MACHINES},
    .jobs = {4, 9, EXERCISE_JOBS},
    .k = {2, 2, 3},
    .tries = 200,
    .check = check_small,
    .draw = draw,
    .judge = judge,
    .ask = ask,
    .hint = hint,
    .solution = solution,
};
