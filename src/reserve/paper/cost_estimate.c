#include "reserve/paper/cost_estimate.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "reserve/paper/smoothing_map.h"
#include "reserve/paper/threshold_search.h"

/* A row that overflows makes the cost on the smoothed machines at least threshold / 80. */
#define LEMMA_FACTOR 80

typedef struct {
    ClassProgram program;
    Picks picks;
    Task *task;
} Estimation;

/* The classes that the reservation has once the map f has moved it to the smoothed machines. */
static bool induce_classes(Picks *picks, const Instance *instance, const Smoothing *smoothing,
                           const Reservation *reservation, Error *error)
{
    ClassSet *classes = NEW(ClassSet, instance->jobs.count, error);
    if (!classes)
        return false;
    for (int job = 0; job < instance->jobs.count; job++) {
        if (reservation_is_open(reservation, job)) {
            classes[job] = ((ClassSet)1 << smoothing->class_count) - 1;
            continue;
        }
        for (int place = 0; place < reservation->counts[job]; place++) {
            int machine = reservation_of(reservation, job)[place];
            classes[job] |= (ClassSet)1 << smoothing_stand_in(smoothing, machine).speed_class;
        }
    }
    bool ok = picks_from_jobs(picks, instance, classes, error);
    free(classes);
    return ok;
}

static bool test_rows(void *context, double threshold, Answer *answer, Error *error)
{
    Estimation *state = context;
    if (!program_move(&state->program, threshold, state->task, error))
        return false;
    RowFill fill = {0};
    for (size_t index = 0; index < state->picks.count; index++)
        program_add_rows(&state->program, state->picks.items[index], &fill);
    bool fits = rows_fullest(&fill, state->program.class_count) <= 1;
    *answer = fits ? ANSWER_FEASIBLE : ANSWER_INFEASIBLE;
    task_advance(state->task, 1);
    return true;
}

bool cost_estimate(const Instance *instance, const Reservation *reservation, CostEstimate *estimate,
                   Task *task, Error *error)
{
    Smoothing smoothing;
    *estimate = (CostEstimate){NAN, NAN};
    if (!reservation_check(reservation, instance, error))
        return false;
    if (instance_is_divisible(instance) || instance->unrelated)
        return true;
    if (!smoothing_make(&smoothing, instance, error))
        return false;
    task_begin(task, "estimating the cost", 0);
    Estimation state = {.task = task};
    SmoothingCheck check;
    Bracket bracket;
    bool ok =
        smoothing_check(&smoothing, instance, &check, error) &&
        induce_classes(&state.picks, instance, &smoothing, reservation, error) &&
        program_init(&state.program, PROGRAM_SETS, instance, smoothing.classes,
                     smoothing.class_count, smoothing.class_count, error) &&
        threshold_search(&bracket, &state.program, SEARCH_FROM_BELOW, test_rows, &state, error);
    if (ok) {
        *estimate = (CostEstimate){.threshold = bracket.feasible_at};
        if (!instance_is_correlated(instance))
            estimate->lower_bound = bracket.infeasible_at / LEMMA_FACTOR / check.forward_factor;
    }
    free(state.picks.items);
    program_free(&state.program);
    smoothing_free(&smoothing);
    return ok;
}
