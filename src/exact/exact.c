/* The limits of the exact search. */
#include "exact/exact.h"

#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "base/text.h"
#include "exact/adaptive.h"
#include "model/outcomes.h"

#define MOST_CELLS 5e7  /* assignments times outcomes, which are all held */
#define MOST_STEPS 4e11 /* of the search for reservations, before pruning */
#define ADVICE "; \"compare\" gives estimates for any instance"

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
    return adaptive_check(instance, error);
}

bool exact_run(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    *optima =
        (Optima){.machine_count = instance->machines.count, .job_count = instance->jobs.count};
    if (!exact_check(instance, error) || !exact_reservations(optima, instance, task, error))
        return false;
    task_begin(task, "searching policies", 0);
    return adaptive_within(instance, NULL, &optima->adaptive, task, error);
}
