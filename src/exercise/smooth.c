/* Make the paper's speed classes (lem:smoothing). A cost is the share of classes that are wrong. */
#include "exercise/parts.h"
#include "reserve/paper/smoothing.h"

enum {
    MOST_MACHINES = 10000, /* so that the pieces can be counted in an int */
    MOST_ROWS = 16,
    SLOWER_SPEEDS = 6,
    FOR_THREE_CLASSES = 20, /* machines */
};

int exercise_class_rows(const Exercise *exercise)
{
    int rows = ilogb(exercise->instance->fastest) - ilogb(exercise->instance->slowest) + 2;
    return rows < MOST_ROWS ? rows : MOST_ROWS;
}

double exercise_class_speed(const Exercise *exercise, int row)
{
    return ldexp(1, ilogb(exercise->instance->fastest) + 1 - row);
}

static int row_of(const Exercise *exercise, double speed)
{
    return ilogb(exercise->instance->fastest) + 1 - ilogb(speed);
}

static double share_wrong(const Exercise *exercise, const Answer *answer)
{
    int given = answer->rows[STRAY_CLASSES];
    int wanted = 0;
    int right = 0;
    for (int row = 0; row < MOST_ROWS; row++) {
        given += answer->rows[row] > 0;
        wanted += exercise->best.rows[row] > 0;
        right += answer->rows[row] > 0 && answer->rows[row] == exercise->best.rows[row];
    }
    return 1 - (double)right / (given > wanted ? given : wanted);
}

static bool check(Exercise *exercise, Error *error)
{
    return (exercise->machines <= MOST_MACHINES &&
            exercise->instance->machines.group_count <= EXERCISE_JOBS) ||
           FAIL(error,
                "too large to mark exactly: an exercise has at most %d machines, in %d groups",
                MOST_MACHINES, EXERCISE_JOBS);
}

/* One fast machine, and more and more of the slower ones. */
static bool draw_fleet(Exercise *exercise, Random *random, Error *error)
{
    int counts[SLOWER_SPEEDS + 1] = {1, 1, 1, 1, 1, 1, 1};
    for (int machine = SLOWER_SPEEDS + 1; machine < exercise->machines; machine++) {
        int group = draw_between(random, 1, SLOWER_SPEEDS - 1);
        int other = draw_between(random, 1, SLOWER_SPEEDS - 1);
        counts[group > other ? group : other]++;
    }
    Instance *instance = instance_new(NULL, error);
    exercise->instance = instance;
    int speed = 32 << draw_between(random, 0, 2);
    speed += draw_between(random, 0, speed - 1);
    bool ok = instance != NULL;
    for (int group = 0; ok && group <= SLOWER_SPEEDS; group++) {
        ok = instance_add_machines(instance, NULL, counts[group], speed, error);
        speed = 1 + speed * draw_between(random, 30, group == 0 ? 50 : 80) / 100;
        speed = group + 1 == SLOWER_SPEEDS ? (speed + 2) / 3 : speed;
    }
    return ok && instance_add_jobs(instance, NULL, 1, "1", error) &&
           instance_finish(instance, error);
}

static bool draw(Exercise *exercise, Random *random, Error *error)
{
    if (!exercise->own && !draw_fleet(exercise, random, error))
        return false;
    Smoothing smoothing;
    smoothing_outline(&smoothing, exercise->instance);
    Answer rounded = {0};
    Answer fastest = {.rows[1] = smoothing.levels[0].machines};
    bool pools = false;
    for (int i = 0; i < smoothing.level_count; i++)
        rounded.rows[row_of(exercise, smoothing.levels[i].speed)] = smoothing.levels[i].machines;
    for (int i = 0; i < smoothing.class_count; i++) {
        const SpeedClass *members = &smoothing.classes[i];
        exercise->best.rows[row_of(exercise, members->speed)] = (int)members->count;
        pools |= members->levels > 1;
    }
    note_lazy(exercise, share_wrong(exercise, &rounded));
    note_lazy(exercise, share_wrong(exercise, &fastest));
    note_usual(exercise,
               pools && smoothing.too_slow > 0 &&
                   smoothing.class_count == (exercise->machines < FOR_THREE_CLASSES ? 2 : 3));
    return true;
}

static void add_level(Prose *prose, const Smoothing *smoothing, const SpeedLevel *level)
{
    prose_add(prose, "Rounded to %g: %s. The pool's power is %g, against %g in classes, so ",
              level->speed, text_counted(level->machines, "machine").text, level->pool_power,
              level->closed_power);
    if (level->pool_power < level->closed_power)
        prose_add(prose, "it stays open%s.",
                  level == &smoothing->levels[smoothing->level_count - 1] ? ", and is left over"
                                                                          : "");
    else
        prose_add(prose, "it closes as a class: %.0f of speed %g.",
                  level->pool_power / level->speed, level->speed);
}

static bool judge(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    (void)error;
    feedback->cost = share_wrong(exercise, answer);
    if (feedback->cost == 0 || answer->rows[STRAY_CLASSES]) {
        prose_add(&feedback->why, feedback->cost == 0
                                      ? "Every class is right."
                                      : "Each class has a power of two of its own as its speed.");
        return feedback->cost == 0 || feedback_blame(feedback, "speeds are not rounded down");
    }
    int row = 0;
    while (answer->rows[row] == exercise->best.rows[row])
        row++;
    feedback->faults = 1 << row;
    double speed = exercise_class_speed(exercise, row);
    prose_add(&feedback->why, "You wrote %d of speed %g. ", answer->rows[row], speed);
    Smoothing smoothing;
    smoothing_outline(&smoothing, exercise->instance);
    for (int i = 0; i < smoothing.level_count; i++) {
        if (row_of(exercise, smoothing.levels[i].speed) != row)
            continue;
        add_level(&feedback->why, &smoothing, &smoothing.levels[i]);
        return feedback_blame(feedback, !exercise->best.rows[row] ? "a pool is closed too soon"
                                        : !answer->rows[row]      ? "a class is missing"
                                                                  : "a class is miscounted");
    }
    prose_add(&feedback->why,
              "Machines slower than %.4g are dropped, and none of the rest rounds down to %g.",
              smoothing.cutoff, speed);
    return feedback_blame(feedback, speed < smoothing.cutoff ? "slow machines are kept"
                                                             : "speeds are not rounded down");
}

static void ask(const Exercise *exercise, Prose *prose)
{
    prose_add(prose,
              "Drop the machines slower than %g / %d = %.4g (the top speed over their number). "
              "Round speeds down "
              "to powers of two. From the fastest on, add each speed's machines to a pool. Once "
              "its power (total speed) reaches that of all classes so far, it closes as a class, "
              "split into machines of its slowest speed. A last pool that stays too weak is left "
              "out. Give the classes.",
              exercise->instance->fastest, exercise->machines,
              exercise->instance->fastest / exercise->machines);
}

static void hint(const Exercise *exercise, Prose *prose)
{
    Smoothing smoothing;
    smoothing_outline(&smoothing, exercise->instance);
    prose_add(prose, "The fastest rounded speed is a class at once. Classes in all: %d.",
              smoothing.class_count);
}

static void solution(const Exercise *exercise, Prose *prose)
{
    Smoothing smoothing;
    smoothing_outline(&smoothing, exercise->instance);
    prose_add(prose, "Dropped, as slower than %.4g: %s.", smoothing.cutoff,
              text_counted(smoothing.too_slow, "machine").text);
    for (int i = 0; i < smoothing.level_count; i++) {
        prose_add(prose, "\n");
        add_level(prose, &smoothing, &smoothing.levels[i]);
    }
}

const ExerciseKind smooth_exercise = {
    .name = "smooth",
    .title = "Make the speed classes",
    .form = ANSWER_CLASSES,
    .machines = {7, 24, 200},
    .tries = 400,
    .check = check,
    .draw = draw,
    .judge = judge,
    .ask = ask,
    .hint = hint,
    .solution = solution,
};
