#include "reserve/search/tiers/surrogate.h"

#include <math.h>

#include "reserve/search/tiers/surrogate_kernel.h"

static const float LARGE = 0.6F; /* of a simple bound, on the job's slowest machine */

static bool is_exhaustive(const Problem *problem)
{
    return problem->width > 1 &&
           pow(problem->width, problem->job_count) <= 1 << SURROGATE_MOST_TRIED_JOBS;
}

void surrogate_solve_portably(Surrogate *surrogate, int batch, Lanes *costs, Lanes *prices)
{
    solve_batch(surrogate, batch, costs, prices);
}

void surrogate_init(Surrogate *surrogate, const Training *training, Arena *arena)
{
    const Problem *problem = training->problem;
    *surrogate = (Surrogate){.training = training,
                             .exhaustive = is_exhaustive(problem),
                             .solve = surrogate_solve_portably};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        surrogate->solve = surrogate_solve_avx2;
#endif
    surrogate->levels = lanes_new(arena, problem->machine_count);
    if (problem->width == 1)
        return;
    surrogate->large_above = ARENA_NEW(arena, float, problem->job_count);
    surrogate->rigid = lanes_new(arena, problem->machine_count);
    surrogate->penalties = lanes_new(arena, problem->machine_count);
    surrogate->small_arcs = ARENA_NEW(arena, Arc, problem_slots(problem));
    surrogate->fluid = lanes_new(arena, problem_slots(problem));
    surrogate->large_arcs = ARENA_NEW(arena, Arc, problem_slots(problem));
    surrogate->placed = lanes_new(arena, problem_slots(problem));
    surrogate->large_sizes = lanes_new(arena, problem->job_count);
}

double surrogate_work(const Problem *problem)
{
    const double overhead = 15;
    if (problem->width == 1)
        return overhead + 0.5 * problem->job_count + problem->machine_count;
    double work = overhead + 17.5 * (double)problem_slots(problem) + 3.0 * problem->machine_count;
    return work + (is_exhaustive(problem) ? 1.5 * pow(problem->width, problem->job_count) : 0);
}

void surrogate_use(Surrogate *surrogate, const int *layout)
{
    const Problem *problem = surrogate->training->problem;
    surrogate->layout = layout;
    for (int job = 0; problem->width > 1 && job < problem->job_count; job++) {
        const int *slots = layout + (size_t)job * problem->width;
        int slowest = 0;
        for (int slot = 0; slot < problem->width; slot++)
            slowest = slots[slot] > slowest ? slots[slot] : slowest;
        surrogate->large_above[job] = LARGE * (float)problem->speeds[slowest];
    }
}
