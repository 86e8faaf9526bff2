#include "reserve/copies/polish.h"

#include <math.h>

#include "assign/solver.h"
#include "model/outcomes.h"
#include "reserve/copies/layout.h"

enum {
    MOST_OUTCOMES = 4096,
    FEWEST_MOVES_A_COPY = 8,
    MOST_MOVES_A_COPY = 100,
    PROPOSALS_A_MOVE = 8,
};

static const double SOLVE_WORK = 100; /* for a copy or a machine */

/* A move may cost this share more than the best so far, which leads out of shallow traps. */
static const double SLACK = 0.02;

typedef struct {
    Layout layout;
    Solver *solver;
    Sample sample;
    int outcomes;
} Polisher;

static double moves_allowed(const Polishing *polishing, const Reservation *reservation)
{
    double copies = (double)reservation_total(reservation);
    int outcomes = outcomes_count(polishing->instance, MOST_OUTCOMES);
    double each = SOLVE_WORK * outcomes * (copies + reservation->machine_count);
    return outcomes ? fmin(polishing->work / each, MOST_MOVES_A_COPY * copies) : 0;
}

bool polish_is_possible(const Polishing *polishing, const Reservation *reservation)
{
    return moves_allowed(polishing, reservation) >=
           FEWEST_MOVES_A_COPY * (double)reservation_total(reservation);
}

static bool find_cost(Polisher *polisher, const Task *task, double *cost, Error *error)
{
    *cost = 0;
    for (int index = 0; index < polisher->outcomes; index++) {
        double weight = outcomes_get(polisher->layout.instance, index, &polisher->sample);
        double makespan;
        if (!solver_makespan(polisher->solver, &polisher->layout.held, &polisher->sample, task,
                             &makespan, error))
            return false;
        *cost += weight * makespan;
    }
    return true;
}

static bool descend(Polisher *polisher, int moves, Reservation *best, const Task *task,
                    Error *error)
{
    Layout *layout = &polisher->layout;
    double least;
    if (!find_cost(polisher, task, &least, error))
        return false;
    double current = least;
    for (int made = 0, drawn = 0; made < moves && drawn < PROPOSALS_A_MOVE * moves; drawn++) {
        Move move;
        double cost;
        if (!layout_propose(layout, &move))
            continue;
        layout_apply(layout, &move);
        if (!find_cost(polisher, task, &cost, error))
            return false;
        if (cost <= fmax(current, least * (1 + SLACK * ++made / moves)))
            current = cost;
        else
            layout_undo(layout, &move);
        if (cost >= least * (1 - 1e-9))
            continue;
        least = cost;
        reservation_free(best);
        if (!reservation_copy(best, &layout->held, error))
            return false;
    }
    return true;
}

bool polish(const Polishing *polishing, Reservation *reservation, const Task *task, Error *error)
{
    const Instance *instance = polishing->instance;
    Polisher polisher = {.solver = solver_new(instance, error),
                         .outcomes = outcomes_count(instance, MOST_OUTCOMES)};
    bool ok = polisher.solver && sample_init(&polisher.sample, instance->jobs.count, error) &&
              layout_init(&polisher.layout, instance, reservation, polishing->width, error);
    Random random = random_open(polishing->seed, STREAM_COPIES, 0, 3);
    polisher.layout.dice = random_bits(&random);
    polisher.layout.drops = polishing->drops;
    ok = ok &&
         descend(&polisher, (int)moves_allowed(polishing, reservation), reservation, task, error);
    layout_free(&polisher.layout);
    sample_free(&polisher.sample);
    solver_free(polisher.solver);
    return ok;
}
