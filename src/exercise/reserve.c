/* Reserve by hand. A cost is the expected makespan, over every outcome. */
#include <string.h>

#include "exact/reservations.h"
#include "exact/set_search.h"
#include "exercise/parts.h"
#include "model/outcomes.h"

#define MOST_STEPS 2e9 /* reservations times outcomes, before pruning */

enum {
    MOST_OUTCOMES = 4096,
    RISKY_JOBS = 3,
    FASTEST = 4,
};

/* INFINITY, with the reason in `error`, if the sets break the instance's limits. */
static bool cost_of(const Exercise *exercise, Solver *solver, const Answer *answer, double *cost,
                    Error *error)
{
    Reservation reservation = {0};
    bool ok = reserve_sets(&reservation, exercise->instance, answer->rows, error);
    *cost = ok && reservation_check(&reservation, exercise->instance, error) ? 0 : INFINITY;
    int outcomes = *cost == 0 ? outcomes_count(exercise->instance, MOST_OUTCOMES) : 0;
    for (int i = 0; ok && i < outcomes; i++) {
        double sizes[EXERCISE_JOBS];
        double chance = outcome_sizes(exercise, i, sizes);
        double makespan = 0;
        ok = place_best(solver, &reservation, sizes, &(Answer){0}, &makespan, error);
        *cost += chance * makespan;
    }
    reservation_free(&reservation);
    return ok;
}

bool exercise_play_day(const Exercise *exercise, const Answer *sets, int day, double *sizes,
                       Answer *placing, Error *error)
{
    int days = outcomes_count(exercise->instance, MOST_OUTCOMES);
    outcome_sizes(exercise, days - 1 - day % days, sizes);
    Answer whole = *sets;
    for (int job = 0; job < exercise->jobs; job++) {
        sizes[job] = sets->rows[job] ? sizes[job] : 0;
        whole.rows[job] = sets->rows[job] ? sets->rows[job] : exercise->sets[job];
    }
    Reservation reservation = {0};
    Solver *solver = solver_new(exercise->instance, error);
    bool ok = solver && reserve_sets(&reservation, exercise->instance, whole.rows, error) &&
              place_best(solver, &reservation, sizes, placing, &(double){0}, error);
    reservation_free(&reservation);
    solver_free(solver);
    return ok;
}

static bool check(Exercise *exercise, Error *error)
{
    const Instance *instance = exercise->instance;
    if (!check_small(exercise, error))
        return false;
    Kinds kinds;
    kinds_find_reserving(&kinds, instance);
    double outcomes = outcomes_count(instance, MOST_OUTCOMES);
    double steps = 0;
    for (int k = 1; k <= exercise->k; k++)
        steps += outcomes * set_search_size(instance, &kinds, k) / machine_orders(instance, &kinds);
    return (outcomes > 0 && steps <= MOST_STEPS &&
            reservations_check(instance, exercise->k, error)) ||
           FAIL(error, "too large to mark exactly: it has too many reservations and outcomes");
}

/* Job j takes k machines in a row, from machine j * stride on. */
static Answer in_turn(const Exercise *exercise, int stride)
{
    Answer answer = {0};
    for (int job = 0; job < exercise->jobs; job++)
        for (int copy = 0; copy < exercise->k; copy++)
            answer.rows[job] |= 1 << (job * stride + copy) % exercise->machines;
    return answer;
}

static Answer on_fastest(const Exercise *exercise)
{
    const double *speeds = exercise->instance->speeds;
    Answer answer = {0};
    for (int machine = 0; machine < exercise->machines; machine++) {
        int rank = 0;
        for (int other = 0; other < exercise->machines; other++)
            rank += other < machine ? speeds[other] >= speeds[machine]
                                    : speeds[other] > speeds[machine];
        for (int job = 0; rank < exercise->k && job < exercise->jobs; job++)
            answer.rows[job] |= 1 << machine;
    }
    return answer;
}

static bool try_lazy(Exercise *exercise, Solver *solver, Error *error)
{
    const Answer lazy[] = {in_turn(exercise, 0), in_turn(exercise, 1),
                           in_turn(exercise, exercise->k), on_fastest(exercise)};
    double costs[RANDOM_ANSWERS];
    for (int i = 0; i < COUNT_OF(lazy); i++) {
        if (!cost_of(exercise, solver, &lazy[i], costs, error))
            return false;
        note_lazy(exercise, *costs);
    }
    Random random = random_answers();
    for (int i = 0; i < RANDOM_ANSWERS; i++) {
        Answer guess = {0};
        draw_sets(exercise, &random, guess.rows);
        if (!cost_of(exercise, solver, &guess, &costs[i], error))
            return false;
    }
    note_random(exercise, costs, RANDOM_ANSWERS);
    return true;
}

static bool draw(Exercise *exercise, Random *random, Error *error)
{
    BestReservations best;
    if (!draw_instance(exercise, random, FASTEST, RISKY_JOBS, error) ||
        !reservations_solve(&best, exercise->instance, exercise->k, METHOD_BEST, NULL, error))
        return false;
    for (int job = 0; job < exercise->jobs; job++) {
        exercise->sets[job] = allowed_set(exercise->instance, job);
        exercise->best.rows[job] = best.sets[exercise->k - 1][job];
    }
    exercise->best_cost = best.costs[exercise->k - 1];
    Solver *solver = solver_new(exercise->instance, error);
    bool ok = solver && try_lazy(exercise, solver, error);
    solver_free(solver);
    note_usual(exercise, is_below(1.08 * exercise->best_cost, exercise->lazy_cost));
    return ok;
}

/* The day with the widest margin, and of those the likeliest. */
static bool blame_day(const Exercise *exercise, Solver *solver, const Answer *answer,
                      Feedback *feedback, Error *error)
{
    Reservation both[2] = {0};
    double most = 0;
    double likeliest = 0;
    Prose day = {0};
    bool ok = reserve_sets(&both[0], exercise->instance, answer->rows, error) &&
              reserve_sets(&both[1], exercise->instance, exercise->best.rows, error);
    for (int i = 0; ok && i < outcomes_count(exercise->instance, MOST_OUTCOMES); i++) {
        double sizes[EXERCISE_JOBS] = {0};
        double chance = outcome_sizes(exercise, i, sizes);
        double ends[2] = {0};
        Answer placings[2] = {0};
        ok = place_best(solver, &both[0], sizes, &placings[0], &ends[0], error) &&
             place_best(solver, &both[1], sizes, &placings[1], &ends[1], error);
        double margin = ends[0] - ends[1];
        if (!ok || is_below(margin, most) || (!is_below(most, margin) && chance <= likeliest))
            continue;
        most = margin;
        likeliest = chance;
        memcpy(feedback->day, sizes, sizeof sizes);
        memcpy(feedback->placings, placings, sizeof placings);
        *day.text = '\0';
        for (int job = 0; job < exercise->jobs; job++)
            prose_add(&day, "%s%.4g", job ? ", " : "", sizes[job]);
        prose_add(&day, " (%.2g%% of days): %.4g against %.4g", 100 * chance, ends[0], ends[1]);
    }
    prose_add(&feedback->why, ", and the best is %.4g. It loses most when the sizes are %s.",
              exercise->best_cost, day.text);
    reservation_free(&both[0]);
    reservation_free(&both[1]);
    int spare = 0;
    for (int job = 0; job < exercise->jobs; job++)
        spare += exercise->k - __builtin_popcount(answer->rows[job]);
    return ok && feedback_blame(feedback, spare && !instance_has_limits(exercise->instance)
                                              ? "a job reserves fewer machines than it may"
                                              : "jobs cannot get out of each other's way");
}

static bool judge(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    for (int job = 0; job < exercise->jobs; job++) {
        int count = __builtin_popcount(answer->rows[job]);
        if (count > 0 && count <= exercise->k)
            continue;
        prose_add(&feedback->why, "%s has %s, and needs at least 1 and at most %d.",
                  JOB_NAME(exercise, job), text_counted(count, "machine").text, exercise->k);
        return feedback_refuse(feedback, job,
                               count ? "a job has too many machines" : "a job has no machine");
    }
    Solver *solver = solver_new(exercise->instance, error);
    bool ok = solver && cost_of(exercise, solver, answer, &feedback->cost, error);
    if (ok && feedback->cost == INFINITY) {
        prose_add(&feedback->why, "That breaks a limit: %s.", error->message);
        feedback_blame(feedback, "a limit is broken");
    } else if (ok) {
        prose_add(&feedback->why, "The mean makespan is %.4g", feedback->cost);
        if (is_below(exercise->best_cost, feedback->cost))
            ok = blame_day(exercise, solver, answer, feedback, error);
        else
            prose_add(&feedback->why, ", and no reservation has less.");
    }
    solver_free(solver);
    return ok;
}

static void ask(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Reserve %s%s for each job%s. Each day, once the sizes are known, the jobs are "
              "placed as well as that allows. Make the mean makespan, the load of the fullest "
              "machine, as small as it can be.%s",
              exercise->k > 1 ? "up to " : "", text_counted(exercise->k, "machine").text,
              exercise->instance->slots ? ", one to a slot" : "", speed_note(exercise));
}

static void hint(const Exercise *exercise, Prose *prose)
{
    int largest = 0;
    for (int job = 0; job < exercise->jobs; job++)
        if (instance_law(exercise->instance, job)->highest >
            instance_law(exercise->instance, largest)->highest)
            largest = job;
    prose_add(prose, "Begin with the jobs that can be large. In one best reservation %s has ",
              JOB_NAME(exercise, largest));
    prose_add_machines(prose, exercise->instance, exercise->best.rows[largest]);
    prose_add(prose, ". Let the others get out of its way.");
}

static void solution(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "The least mean makespan is %.4g, proved by an exact search over the %s. One "
              "reservation that reaches it:",
              exercise->best_cost,
              text_counted(outcomes_count(exercise->instance, MOST_OUTCOMES), "possible day").text);
    for (int job = 0; job < exercise->jobs; job++) {
        prose_add(prose, "\n%s reserves ", JOB_NAME(exercise, job));
        prose_add_machines(prose, exercise->instance, exercise->best.rows[job]);
        prose_add(prose, ".");
    }
}

const ExerciseKind reserve_exercise = {
    .name = "reserve",
    .title = "Reserve by hand",
    .form = ANSWER_SETS,
    .machines = {2, 4, 5},
    .jobs = {3, 5, 7},
    .k = {1, 2, 3},
    .tries = 20,
    .check = check,
    .draw = draw,
    .judge = judge,
    .ask = ask,
    .hint = hint,
    .solution = solution,
};
