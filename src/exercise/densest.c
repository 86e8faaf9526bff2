/* Find a densest set of machines (lem:density), by trying every set. A cost is minus a density. */
#include "exercise/parts.h"

static double confined_size(const Exercise *exercise, int set)
{
    double size = 0;
    for (int job = 0; job < exercise->jobs; job++)
        size += exercise->sets[job] & ~set ? 0 : exercise->sizes[job];
    return size;
}

static double speed_of(const Exercise *exercise, int set)
{
    double speed = 0;
    for (; set; set &= set - 1)
        speed += exercise->instance->speeds[lowest_of(set)];
    return speed;
}

double exercise_density(const Exercise *exercise, int set)
{
    return confined_size(exercise, set) / speed_of(exercise, set);
}

static int all_machines(const Exercise *exercise)
{
    return (1 << exercise->machines) - 1;
}

static bool draw(Exercise *exercise, Random *random, Error *error)
{
    if (!draw_day(exercise, random, error))
        return false;
    double best = -1;
    for (int set = 1; set <= all_machines(exercise); set++) {
        double density = exercise_density(exercise, set);
        if (is_below(best, density)) {
            best = density;
            exercise->best.rows[0] = set;
        }
    }
    exercise->best_cost = -best;
    int largest = 0;
    for (int job = 0; job < exercise->jobs; job++)
        largest = exercise->sizes[job] > exercise->sizes[largest] ? job : largest;
    note_lazy(exercise, -exercise_density(exercise, all_machines(exercise)));
    note_lazy(exercise, -exercise_density(exercise, exercise->sets[largest]));
    int count = __builtin_popcount(exercise->best.rows[0]);
    note_usual(exercise, is_below(-1.15 * exercise->lazy_cost, best) && count > exercise->k &&
                             count <= exercise->k + 2);
    return true;
}

static void add_density(Prose *prose, const Exercise *exercise, int set)
{
    prose_add(prose, "{");
    prose_add_machines(prose, exercise->instance, set);
    prose_add(prose, "} has density %.4g / %.4g = %.4g", confined_size(exercise, set),
              speed_of(exercise, set), exercise_density(exercise, set));
}

static bool judge(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    (void)error;
    int yours = answer->rows[0];
    double density = exercise_density(exercise, yours);
    feedback->cost = -density;
    add_density(&feedback->why, exercise, yours);
    if (!is_below(density, -exercise->best_cost)) {
        prose_add(&feedback->why, ", and no set is denser.");
        return true;
    }
    int nearest = exercise->best.rows[0];
    for (int set = 1; set <= all_machines(exercise); set++)
        if (__builtin_popcount(set ^ yours) < __builtin_popcount(nearest ^ yours) &&
            is_below(density, exercise_density(exercise, set)))
            nearest = set;
    feedback->better.rows[0] = nearest;
    prose_add(&feedback->why, ", but ");
    add_density(&feedback->why, exercise, nearest);
    prose_add(&feedback->why, ".");
    return feedback_blame(feedback, !(nearest & ~yours)   ? "the set is too large"
                                    : !(yours & ~nearest) ? "the set is too small"
                                                          : "the set is in the wrong place");
}

static void ask(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Choose the set of machines with the highest density: the total size of the jobs "
              "that have reserved only machines of the set, over %s.",
              *speed_note(exercise) ? "its total speed" : "the number of its machines");
}

static void hint(const Exercise *exercise, Prose *prose)
{
    int best = exercise->best.rows[0];
    prose_add(prose,
              "A densest set has %s, and %s is one. A machine is worth adding if it traps more "
              "size than the density so far.",
              text_counted(__builtin_popcount(best), "machine").text,
              MACHINE_NAME(exercise, lowest_of(best)));
}

static void solution(const Exercise *exercise, Prose *prose)
{
    add_density(prose, exercise, exercise->best.rows[0]);
    prose_add(prose, ", the most of any set. These jobs cannot leave it:");
    for (int job = 0, count = 0; job < exercise->jobs; job++)
        if (!(exercise->sets[job] & ~exercise->best.rows[0]))
            prose_add(prose, "%s %s (%.4g)", count++ ? "," : "", JOB_NAME(exercise, job),
                      exercise->sizes[job]);
    prose_add(prose, ". So no assignment has a makespan below %.4g.", -exercise->best_cost);
}

const ExerciseKind densest_exercise = {
    .name = "densest",
    .title = "Find the densest set",
    .form = ANSWER_SET,
    .machines = {4, 7, EXERCISE_MACHINES},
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
