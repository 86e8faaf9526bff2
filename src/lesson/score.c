#include "lesson/score.h"

#include <limits.h>

#include "assign/solver.h"
#include "model/outcomes.h"

#define TIE 1e-9

bool score_reservation(Reservation *reservation, const Instance *instance, const int *sets,
                       Error *error)
{
    if (!reservation_init(reservation, instance, instance->machines.count, error))
        return false;
    for (int job = 0; job < instance->jobs.count; job++)
        for (int rest = sets[job]; rest; rest &= rest - 1)
            reservation_add(reservation, job, __builtin_ctz(rest));
    return true;
}

static bool assign_day(DayAssignment *day, Solver *solver, const Instance *instance,
                       const Reservation *reservation, const Sample *sample, Error *error)
{
    Solution solution;
    if (!solver_solve(solver, reservation, sample, &(SolveOptions){.effort = EFFORT_EXACT},
                      &solution, error))
        return false;
    *day = (DayAssignment){.makespan = solution.makespan};
    for (int job = 0; job < instance->jobs.count; job++)
        day->machines[job] = -1;
    for (int entry = 0; entry < sample->count; entry++) {
        int machine = solution.machines[entry];
        day->machines[sample->jobs[entry]] = machine;
        day->loads[machine] +=
            instance_time(instance, sample->jobs[entry], machine, sample->sizes[entry]);
    }
    return true;
}

static void add_day(Score *score, const Instance *instance, const Sample *sample, double chance,
                    const DayAssignment *yours, const DayAssignment *best)
{
    double margin = yours->makespan - best->makespan;
    double widest = score->yours.makespan - score->best.makespan;
    score->cost += chance * yours->makespan;
    if (margin <= TIE)
        return;
    score->behind += chance;
    if (margin > widest + TIE || (margin > widest - TIE && chance > score->chance)) {
        score->chance = chance;
        score->yours = *yours;
        score->best = *best;
        sample_to_sizes(sample, score->sizes, instance->jobs.count);
    }
}

bool score_answer(Score *score, const Instance *instance, const Reservation *yours,
                  const Reservation *best, Error *error)
{
    *score = (Score){0};
    if (!reservation_check(yours, instance, error))
        return false;
    Solver *solver = solver_new(instance, error);
    Sample sample = {0};
    bool ok = solver && sample_init(&sample, instance->jobs.count, error);
    for (int i = 0, count = outcomes_count(instance, INT_MAX); ok && i < count; i++) {
        DayAssignment days[2];
        double chance = outcomes_get(instance, i, &sample);
        ok = assign_day(&days[0], solver, instance, yours, &sample, error) &&
             assign_day(&days[1], solver, instance, best, &sample, error);
        if (ok)
            add_day(score, instance, &sample, chance, &days[0], &days[1]);
    }
    sample_free(&sample);
    solver_free(solver);
    return ok;
}
