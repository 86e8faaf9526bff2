/* The limits of the exact search, and the exact cost of one reservation. */
#include "exact/exact.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "assign/solver.h"
#include "base/text.h"
#include "model/outcomes.h"

#define MOST_CELLS 5e7    /* assignments times outcomes, which are all held */
#define MOST_STEPS 4e11   /* of the search for reservations, before pruning */
#define MOST_STATES 1.2e8 /* of the adaptive search, before merging and pruning */
#define ADVICE "; \"compare\" gives estimates for any instance"

static double multisets(double kinds, int count)
{
    double ways = 1;
    for (int i = 1; i <= count; i++)
        ways *= (kinds + i - 1) / i;
    return ways;
}

/* The ways to reorder machines of equal speed. */
static double machine_symmetry(const Instance *instance)
{
    double ways = 1;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        int equal = 0;
        for (int other = 0; other <= machine; other++)
            equal += instance->speeds[other] == instance->speeds[machine];
        ways *= equal;
    }
    return ways;
}

static double reservation_steps(const Instance *instance, double outcomes)
{
    double steps = 0;
    for (int k = 1; k < instance->machines.count && k < instance->jobs.count; k++) {
        double reservations = 1;
        for (int i = 0; i < instance->block_count; i++)
            reservations *=
                multisets(gsl_sf_choose(instance->machines.count, k), instance->blocks[i].count);
        steps += reservations * k * outcomes;
    }
    return steps / machine_symmetry(instance);
}

static double adaptive_states(const Instance *instance)
{
    double machines = instance->machines.count;
    if (instance_is_correlated(instance))
        return pow(machines + 1, instance->jobs.count) * instance->scenario_count;
    double states = 1;
    for (int i = 0; i < instance->block_count; i++)
        states *= multisets(1 + machines * instance->blocks[i].law.outcome_count,
                            instance->blocks[i].count);
    return states;
}

bool exact_check(const Instance *instance, Error *error)
{
    int machines = instance->machines.count;
    int jobs = instance->jobs.count;
    if (machines > EXACT_MACHINES || jobs > EXACT_JOBS)
        return FAIL(error,
                    "too large to solve exactly: it has %s machines and %s jobs, and the limits "
                    "are %d and %d" ADVICE,
                    text_count(machines).text, text_count(jobs).text, EXACT_MACHINES, EXACT_JOBS);
    for (int i = 0; i < instance->block_count; i++)
        if (instance->blocks[i].law.curve)
            return FAIL(error,
                        "cannot be solved exactly: the size of %.200s has infinitely many "
                        "outcomes" ADVICE,
                        roster_name(&instance->jobs, instance->blocks[i].first).text);
    double outcomes = outcomes_count(instance, (int)MOST_CELLS);
    if (outcomes == 0 || outcomes * pow(machines, jobs) > MOST_CELLS)
        return FAIL(error,
                    "too large to solve exactly: assignments times outcomes pass the limit of "
                    "%s" ADVICE,
                    text_count((int64_t)MOST_CELLS).text);
    if (reservation_steps(instance, outcomes) > MOST_STEPS)
        return FAIL(error,
                    "too large to solve exactly: the reservations take more than %.0e steps" ADVICE,
                    MOST_STEPS);
    return adaptive_states(instance) <= MOST_STATES ||
           FAIL(error, "too large to solve exactly: a policy has more than %.1e states" ADVICE,
                MOST_STATES);
}

bool exact_run(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    *optima =
        (Optima){.machine_count = instance->machines.count, .job_count = instance->jobs.count};
    return exact_check(instance, error) && exact_reservations(optima, instance, task, error) &&
           exact_adaptive(optima, instance, task, error);
}

bool exact_cost(const Instance *instance, const Reservation *reservation, double *cost, Task *task,
                Error *error)
{
    if (!exact_check(instance, error))
        return false;
    SolveOptions options = {.effort = EFFORT_EXACT, .task = task};
    Solver *solver = solver_new(instance, error);
    Sample sample = {0};
    bool ok = solver && sample_init(&sample, instance->jobs.count, error);
    *cost = 0;
    for (int i = 0, count = outcomes_count(instance, (int)MOST_CELLS); ok && i < count; i++) {
        Solution solution;
        double probability = outcomes_get(instance, i, &sample);
        ok = solver_solve(solver, reservation, &sample, &options, &solution, error);
        *cost += ok ? probability * solution.makespan : 0;
    }
    sample_free(&sample);
    solver_free(solver);
    return ok;
}
