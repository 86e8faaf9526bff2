#include "reserve/paper/threshold_search.h"

#include <math.h>

#define CLOSE_ENOUGH 1.01

/* Keeps thresholds off the round numbers where a row is exactly full. */
#define NUDGE 1.0005

enum {
    MOST_NUDGES = 4,
};

static bool try_near(Bracket *bracket, double threshold, ThresholdTest *test, void *context,
                     Error *error)
{
    Answer answer = ANSWER_TOO_CLOSE;
    for (int nudges = 0; answer == ANSWER_TOO_CLOSE; nudges++) {
        if (nudges > MOST_NUDGES || bracket->trial_count == MOST_TRIALS)
            return FAIL(error, "the LP could not be decided near the threshold %g", threshold);
        if (nudges > 0)
            threshold *= NUDGE;
        if (!test(context, threshold, &answer, error))
            return false;
    }
    bracket->trials[bracket->trial_count++] = (Trial){threshold, answer == ANSWER_FEASIBLE};
    if (answer == ANSWER_FEASIBLE)
        bracket->feasible_at = threshold;
    else
        bracket->infeasible_at = threshold;
    return true;
}

bool threshold_search(Bracket *bracket, const ClassProgram *program, SearchStart start,
                      ThresholdTest *test, void *context, Error *error)
{
    *bracket = (Bracket){0};
    double total_mean = program->instance->total_mean;
    if (total_mean == 0)
        return true;
    double power = 0;
    for (int index = 0; index < program->class_count; index++)
        power += program->powers[index];
    double lowest = total_mean / power / 4;
    if (!isnormal(lowest) || !isnormal(lowest * program->speeds[program->class_count - 1]))
        return FAIL(error, "the sizes are too small to compute with: use a smaller unit");

    double next = NUDGE * total_mean / (start == SEARCH_FROM_BELOW ? power : program->speeds[0]);
    while (try_near(bracket, next, test, context, error)) {
        if (bracket->feasible_at == 0)
            next = 2 * bracket->infeasible_at;
        else if (bracket->infeasible_at == 0)
            next = bracket->feasible_at / 2;
        else if (bracket->feasible_at > CLOSE_ENOUGH * bracket->infeasible_at)
            next = sqrt(bracket->feasible_at) * sqrt(bracket->infeasible_at);
        else
            return true;
    }
    return false;
}
