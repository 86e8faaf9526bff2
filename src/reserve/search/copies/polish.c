#include "reserve/search/copies/improve.h"

#include <math.h>

#include "model/outcomes.h"
#include "reserve/search/copies/layout.h"

enum {
    MOST_OUTCOMES = 4096,
    FEWEST_CHANGES_A_COPY = 8,
    MOST_CHANGES_A_COPY = 100,
    PROPOSALS_A_CHANGE = 8,
};

static const double SOLVE_WORK = 100; /* for a copy or a machine */
static const double WORK_SHARE = 0.5; /* on top of the search's */

/* A change may cost this share more than the best so far, which leads out of shallow traps. */
static const double SLACK = 0.02;

static double changes_allowed(const Search *search, const Reservation *reservation)
{
    double copies = (double)reservation_total(reservation);
    int outcomes = outcomes_count(search->instance, MOST_OUTCOMES);
    double each = SOLVE_WORK * outcomes * (copies + reservation->machine_count);
    return outcomes ? fmin(WORK_SHARE * search->work / each, MOST_CHANGES_A_COPY * copies) : 0;
}

static bool find_cost(const Search *search, const Reservation *reservation, double *cost,
                      Error *error)
{
    Evaluator *evaluator = search->race.evaluators;
    *cost = 0;
    for (int index = 0, count = outcomes_count(search->instance, MOST_OUTCOMES); index < count;
         index++) {
        double weight = outcomes_get(search->instance, index, &evaluator->sample);
        double makespan;
        if (!solver_makespan(evaluator->solver, reservation, &evaluator->sample, search->task,
                             &makespan, error))
            return false;
        *cost += weight * makespan;
    }
    return true;
}

static bool descend(const Search *search, Layout *layout, Reservation *best, Error *error)
{
    double least;
    if (!find_cost(search, best, &least, error))
        return false;
    double current = least;
    int64_t changes = (int64_t)changes_allowed(search, best);
    for (int64_t made = 0, drawn = 0;
         made < changes && drawn < PROPOSALS_A_CHANGE * changes && !search_is_over(search);
         drawn++) {
        Change change;
        double cost;
        if (!layout_propose(layout, &change))
            continue;
        layout_apply(layout, &change);
        if (!find_cost(search, &layout->held, &cost, error))
            return false;
        if (cost <= fmax(current, least * (1 + SLACK * (double)++made / (double)changes)))
            current = cost;
        else
            layout_undo(layout, &change);
        if (cost >= least * (1 - 1e-9))
            continue;
        least = cost;
        reservation_free(best);
        if (!reservation_copy(best, &layout->held, error))
            return false;
    }
    return true;
}

bool polish(Search *search, Error *error)
{
    const Reservation *leader = race_leader(&search->race);
    if (changes_allowed(search, leader) < FEWEST_CHANGES_A_COPY * (double)reservation_total(leader))
        return true;
    Reservation best = {0};
    Layout layout = {0};
    bool ok = layout_copy_leader(search, &best, error) &&
              layout_init(&layout, search, &best, 0, 3, error) &&
              descend(search, &layout, &best, error) &&
              search_enter(search, &best, "single changes to the best", CANDIDATE_SEARCH, error);
    layout_free(&layout);
    reservation_free(&best);
    return ok;
}
