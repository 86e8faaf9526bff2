#include "exercise/exercise.h"

#include <string.h>

#include "exercise/parts.h"
#include "model/features.h"

enum {
    PATIENCE = 10, /* times the kind's tries, while nothing is worth doing */
};

const ExerciseKind *exercise_kind_at(int index)
{
    static const ExerciseKind *const kinds[] = {&throw_exercise,
                                                &assign_exercise,
                                                &densest_exercise,
                                                &smooth_exercise,
                                                &reserve_exercise,
                                                &adapt_exercise,
                                                NULL};
    return kinds[index];
}

Exercise exercise_copy(const Exercise *exercise)
{
    instance_retain(exercise->instance);
    adaptive_retain(exercise->policy);
    return *exercise;
}

void exercise_free(Exercise *exercise)
{
    instance_release(exercise->instance);
    adaptive_release(exercise->policy);
    *exercise = (Exercise){0};
}

/* The instance is all that is given, so each student has the same. */
static bool is_shared(const Exercise *exercise)
{
    return exercise->own &&
           (exercise->kind == &smooth_exercise || exercise->kind == &reserve_exercise);
}

static bool draw_once(Exercise *exercise, Random *random, Error *error)
{
    exercise->worth = WORTH_DOING;
    exercise->lazy_cost = INFINITY;
    return exercise->kind->draw(exercise, random, error);
}

bool exercise_draw(Exercise *drawn, const Exercise *prepared, uint64_t student, uint64_t id,
                   uint64_t seed, Error *error)
{
    *drawn = exercise_copy(prepared);
    Random random = random_open(student, STREAM_EXERCISES, id, seed);
    int tries = is_shared(prepared) ? 0 : prepared->kind->tries;
    for (int i = 0; i < tries * (drawn->worth == WORTH_NOTHING ? PATIENCE : 1); i++) {
        Exercise next = exercise_copy(prepared);
        bool ok = draw_once(&next, &random, error);
        if (ok && (i == 0 || next.worth > drawn->worth)) {
            exercise_free(drawn);
            *drawn = next;
        } else {
            exercise_free(&next);
        }
        if (!ok || drawn->worth == WORTH_USUAL)
            return ok;
    }
    return true;
}

static bool choose_size(int *size, SizeRange range, const char *noun, Error *error)
{
    if (*size && !range.most)
        return FAIL(error, "this kind of exercise has no \"%s\"", noun);
    *size = *size ? *size : range.usual;
    if (*size > range.most)
        return FAIL(error, "too large to mark exactly: this kind takes \"%s\" up to %d, not %d",
                    noun, range.most, *size);
    return *size >= range.least ||
           FAIL(error, "too small to be worth doing: this kind takes \"%s\" from %d, not %d", noun,
                range.least, *size);
}

static bool choose_sizes(Exercise *exercise, Error *error)
{
    const ExerciseKind *kind = exercise->kind;
    SizeRange k = kind->k;
    if (exercise->slots && (exercise->own || kind != &reserve_exercise))
        return FAIL(error, "\"slots\" is for a reserve exercise without an instance");
    if (exercise->own) {
        if (exercise->machines || exercise->jobs)
            return FAIL(error, "give an instance or a size, not both");
        exercise->machines = exercise->instance->machines.count;
        exercise->jobs = kind->jobs.most ? exercise->instance->jobs.count : 0;
        if (kind == &reserve_exercise)
            k = (SizeRange){1, (int)fmin(exercise->instance->default_k, exercise->machines),
                            EXERCISE_MACHINES};
    } else if (!choose_size(&exercise->machines, kind->machines, "machines", error) ||
               !choose_size(&exercise->jobs, kind->jobs, "jobs", error)) {
        return false;
    } else if (k.usual >= exercise->machines) {
        k.usual = exercise->machines - 1;
    }
    return choose_size(&exercise->k, k, "k", error) &&
           (exercise->k <= exercise->machines ||
            FAIL(error, "k is more than the %s", text_counted(exercise->machines, "machine").text));
}

bool exercise_prepare(Exercise *exercise, Error *error)
{
    exercise->own = exercise->instance != NULL;
    if (!choose_sizes(exercise, error) ||
        (exercise->own && !(features_check(exercise->instance, FEATURES_PAPER | FEATURES_LIMITS,
                                           "an exercise", NULL, error) &&
                            exercise->kind->check(exercise, error))))
        return false;
    if (is_shared(exercise))
        return draw_once(exercise, &(Random){0}, error);
    Exercise trial;
    bool ok = exercise_draw(&trial, exercise, 0, 0, 0, error) &&
              (trial.worth > WORTH_NOTHING || exercise->own ||
               FAIL(error, "not worth doing at this size: a lazy answer is right in every draw"));
    exercise_free(&trial);
    return ok;
}

bool answer_is_blank(const Answer *answer)
{
    return memcmp(answer, &(Answer){0}, sizeof *answer) == 0;
}

bool exercise_mark(const Exercise *exercise, const Answer *answer, Feedback *feedback, Error *error)
{
    *feedback = (Feedback){.cost = INFINITY};
    if (answer_is_blank(answer)) {
        prose_add(&feedback->why, "There is no answer.");
        return feedback_blame(feedback, "no answer");
    }
    if (!exercise->kind->judge(exercise, answer, feedback, error))
        return false;
    if (!feedback->mistake)
        feedback->score = 1;
    else if (is_below(feedback->cost, exercise->lazy_cost) && exercise->lazy_cost < INFINITY)
        feedback->score =
            (exercise->lazy_cost - feedback->cost) / (exercise->lazy_cost - exercise->best_cost);
    return true;
}
