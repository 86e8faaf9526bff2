/* Our second stage on the workload on standard input: solve density|fast|exact
 * Prints the processor's seconds, the answer and the lower bound for each round. */
#include <string.h>
#include <time.h>

#include "assign/workspace.h"
#include "base/memory.h"
#include "tests/bench/workload.h"

static bool describe(Instance *instance, Reservation *reservation, const Workload *load,
                     Error *error)
{
    for (int machine = 0; machine < load->machines; machine++)
        if (!instance_add_machines(instance, NULL, 1, load->speeds[machine], error))
            return false;
    if (!instance_add_jobs(instance, NULL, load->jobs, "1", error) ||
        !instance_finish(instance, error))
        return false;
    *reservation = reservation_all(instance);
    if (load->k > 0 && !reservation_init(reservation, instance, load->k, error))
        return false;
    for (int i = 0; i < load->jobs * load->k; i++)
        reservation_add(reservation, i / load->k, load->reserved[i]);
    return true;
}

/* Adds the loads up again, so that a reported makespan is that of a real assignment. */
static bool check(const Solver *solver, const Solution *solution, Error *error)
{
    double *work = NEW(double, solver->machine_count, error);
    double makespan = 0;
    for (int entry = 0; work && entry < solver->count; entry++) {
        int machine = solution->machines[entry];
        bool allowed =
            reservation_allows(solver->reservation, solver->sample->jobs[entry], machine);
        work[machine] += allowed ? solver->sizes[entry] : INFINITY;
        makespan = fmax(makespan, work[machine] / solver->speeds[machine]);
    }
    free(work);
    return fabs(makespan - solution->makespan) <= 1e-12 * solution->makespan ||
           FAIL(error, "the assignment does not have its makespan");
}

/* The density alone is the same two steps that every solve takes. */
static bool solve_round(Solver *solver, const Reservation *reservation, const Sample *sample,
                        const char *mode, Error *error)
{
    SolveOptions options = {.effort = strcmp(mode, "exact") == 0 ? EFFORT_EXACT : EFFORT_FAST,
                            .time_limit = 10};
    Solution solution = {0};
    clock_t start = clock();
    if (strcmp(mode, "density") == 0) {
        solver->options = &options;
        if (!problem_open(solver, reservation, sample, false, error))
            return false;
        solution.makespan = density_find(solver, solver->densest, &solution.densest_count);
    } else if (!solver_solve(solver, reservation, sample, &options, &solution, error)) {
        return false;
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    printf("%.9f %.17g %.17g\n", seconds, solution.makespan, solution.lower_bound);
    return !solution.machines || check(solver, &solution, error);
}

int main(int count, char **arguments)
{
    Error error = {ERROR_USAGE, "usage: solve density|fast|exact <WORKLOAD"};
    Workload load = workload_read(stdin);
    Reservation reservation = {0};
    Sample sample = {0};
    Instance *instance = count == 2 ? instance_new(NULL, &error) : NULL;
    bool ok = instance && describe(instance, &reservation, &load, &error) &&
              sample_init(&sample, load.jobs, &error);
    Solver *solver = ok ? solver_new(instance, &error) : NULL;
    ok = solver != NULL;
    for (int round = 0; ok && round < load.rounds; round++) {
        sample_from_sizes(&sample, load.sizes + (size_t)round * load.jobs, load.jobs);
        ok = solve_round(solver, &reservation, &sample, arguments[1], &error);
    }
    if (!ok)
        fprintf(stderr, "%s\n", error.message);
    solver_free(solver);
    sample_free(&sample);
    reservation_free(&reservation);
    instance_release(instance);
    workload_free(&load);
    return !ok;
}
