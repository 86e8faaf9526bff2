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

static bool choose_sizes(Exercise *exercise, Error *error)
{
    const ExerciseKind *kind = exercise->kind;
    int k = kind->k.usual;
    if (exercise->own) {
        exercise->machines = exercise->instance->machines.count;
        exercise->jobs = kind->jobs.most ? exercise->instance->jobs.count : 0;
        if (kind == &reserve_exercise)
            k = (int)fmin(exercise->instance->default_k, exercise->machines);
    } else {
        exercise->machines = exercise->machines ? exercise->machines : kind->machines.usual;
        exercise->jobs = exercise->jobs ? exercise->jobs : kind->jobs.usual;
        k = k < exercise->machines ? k : exercise->machines - 1;
    }
    exercise->k = exercise->k ? exercise->k : k;
    return exercise->k <= exercise->machines ||
           FAIL(error, "%d choices are more than the %s", exercise->k,
                text_counted(exercise->machines, "machine").text);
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
