/* The order of the steps: each runs only while the bracket is still open. */
#include <string.h>

#include "assign/even.h"
#include "assign/workspace.h"
#include "base/clock.h"

/* Looks at a move or a job. The search gets so many for each job, but large samples fewer. */
enum {
    LOOKS_PER_JOB = 220,
    QUICK_SHARE = 10,
    MOST_LOOKS = 1 << 25,
    LEAST_LOOKS_PER_JOB = 32,
    SMALL_SAMPLE = 32, /* entries, up to which `fast` tries for a proof */
    PROOF_LOOKS = 1 << 13,
    FIRST_EXACT_LOOKS = 1 << 14,
    LONGEST_EXACT_LOOKS = 1 << 27,
};

static void place_greedily(Solver *solver)
{
    if (solver->widest > 1)
        problem_need_order(solver);
    memset(solver->work, 0, solver->machine_count * sizeof *solver->work);
    for (int rank = 0; rank < solver->count; rank++) {
        int entry = solver->widest > 1 ? solver->order[rank].entry : rank;
        double soonest = INFINITY;
        int chosen = 0;
        for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++) {
            int machine = solver->arc_machine[arc];
            double finish = (solver->work[machine] + solver->sizes[entry]) * solver->paces[machine];
            chosen = finish < soonest ? machine : chosen;
            soonest = least(soonest, finish);
        }
        solver->placed[entry] = chosen;
        solver->work[chosen] += solver->sizes[entry];
    }
    problem_offer(solver);
}

void density_raise_bound(Solver *solver)
{
    Solution *best = &solver->best;
    density_find(solver, solver->densest, &best->densest_count);
    Confined confined = density_confined(solver, solver->densest, best->densest_count);
    best->density = confined.size / confined.speed;
    best->densest_size = confined.size;
    best->densest_jobs = confined.jobs;
    raise_bound(solver, best->density, BOUND_DENSITY);
}

static bool has_equal_sizes(const Solver *solver)
{
    double grid = solver->best.grid;
    for (int entry = 0; entry < solver->count; entry++)
        if (solver->sizes[entry] != grid)
            return false;
    return true;
}

static void start_reserved(Solver *solver)
{
    const SolveOptions *options = solver->options;
    bool assigns = options->effort != EFFORT_BOUND;
    bound_largest_job(solver);
    if (assigns)
        place_greedily(solver);
    /* One job at the bound is within k times the density, too. */
    if (is_proved(solver) && !options->needs_density && !options->trace)
        return;
    density_raise_bound(solver);
    if (assigns) {
        round_to_largest_part(solver);
        problem_offer(solver);
    }
    if (assigns && options->trace) {
        memcpy(solver->rounded, solver->placed, solver->count * sizeof(int));
        split_keep_pieces(solver);
    }
    if (!is_proved(solver))
        bound_whole_jobs(solver);
    if (!is_proved(solver) && assigns && has_equal_sizes(solver))
        solve_equal_sizes(solver);
    if (!is_proved(solver)) {
        bound_crowding(solver);
        bound_whole_jobs(solver);
    }
}

static void start_omniscient(Solver *solver)
{
    omniscient_bound(solver);
    bound_whole_jobs(solver);
    if (solver->options->effort == EFFORT_BOUND)
        return;
    omniscient_start(solver);
    if (solver->options->trace)
        omniscient_split(solver);
}

static int64_t search_looks(const Solver *solver)
{
    int64_t looks = (int64_t)LOOKS_PER_JOB * solver->count;
    if (looks > MOST_LOOKS)
        looks = (int64_t)greatest(MOST_LOOKS, (double)LEAST_LOOKS_PER_JOB * solver->count);
    return solver->options->effort == EFFORT_QUICK ? looks / QUICK_SHARE : looks;
}

static void search(Solver *solver)
{
    bool reserved = !solver->reservation->all;
    int64_t looks = search_looks(solver);
    improve(solver, looks / QUICK_SHARE, 0);
    double first = solver->best.makespan;
    if (reserved && !is_proved(solver))
        bound_few_fast(solver);
    bool forces = reserved && solver->options->effort != EFFORT_QUICK && !is_proved(solver) &&
                  bound_forced(solver);
    if (!is_proved(solver) && solver->count <= SMALL_SAMPLE)
        branch_and_bound(solver, PROOF_LOOKS);
    if (!is_proved(solver))
        improve(solver, looks - looks / QUICK_SHARE, 1);
    if (forces && !is_proved(solver) && solver->best.makespan < first)
        bound_forced(solver);
    /* Largest first to the soonest finish is within twice the optimum already. */
    if (reserved && solver->best.makespan > 2 * solver->best.lower_bound) {
        round_within_twice(solver);
        improve(solver, looks, 2);
    }
}

/* The two searches take turns of growing length: one finds, and the other proves. */
static void search_exactly(Solver *solver, double deadline)
{
    int64_t looks = FIRST_EXACT_LOOKS;
    for (uint64_t round = 3; !is_proved(solver); round++) {
        double start = clock_seconds();
        if (start >= deadline || task_cancelled(solver->options->task))
            return;
        branch_and_bound(solver, 3 * looks);
        if (!is_proved(solver))
            improve(solver, looks, round);
        double now = clock_seconds();
        double growth = least(2, (deadline - now) / greatest(now - start, 1e-6));
        looks = (int64_t)greatest(FIRST_EXACT_LOOKS,
                                  least(growth * (double)looks, LONGEST_EXACT_LOOKS));
    }
}

/* One fullest machine keeps its jobs, so the makespan is the same with this step or without. */
static void even_the_rest(Solver *solver)
{
    memcpy(solver->placed, solver->best_machines, solver->count * sizeof(int));
    double makespan = problem_offer(solver);
    int fullest = 0;
    while (solver->work[fullest] / solver->speeds[fullest] < makespan)
        fullest++;
    even_out(&(Loading){solver->instance, solver->reservation, solver->sample,
                        solver->best_machines, solver->work},
             fullest);
}

static void solve(Solver *solver)
{
    const SolveOptions *options = solver->options;
    bool exact = options->effort == EFFORT_EXACT;
    double deadline =
        exact && options->time_limit > 0 ? clock_seconds() + options->time_limit : INFINITY;
    (solver->reservation->all ? start_omniscient : start_reserved)(solver);
    if (options->effort != EFFORT_BOUND && !is_proved(solver))
        search(solver);
    if (exact)
        search_exactly(solver, deadline);
    if (options->effort != EFFORT_BOUND && (options->even || options->trace))
        even_the_rest(solver);
}

bool solver_solve(Solver *solver, const Reservation *reservation, const Sample *sample,
                  const SolveOptions *options, Solution *solution, Error *error)
{
    solver->options = options;
    if (!problem_open(solver, reservation, sample, error))
        return false;
    Solution *best = &solver->best;
    *best = (Solution){.makespan = INFINITY, .density = NAN, .densest = solver->densest};
    bool divisible = instance_is_divisible(solver->instance);
    if (sample->count > 0)
        (divisible ? split_solve : solve)(solver);
    else
        best->makespan = best->density = 0;
    if (options->effort == EFFORT_BOUND) {
        best->makespan = NAN;
    } else {
        best->machines = solver->best_machines;
        best->optimal = is_proved(solver);
        best->lower_bound = best->optimal ? best->makespan : best->lower_bound;
        best->pieces = options->trace || (divisible && options->even) ? solver->pieces : NULL;
        best->rounded = options->trace ? solver->rounded : NULL;
    }
    *solution = *best;
    return task_continue(options->task, error);
}

bool solver_makespan(Solver *solver, const Reservation *reservation, const Sample *sample,
                     double *makespan, Error *error)
{
    static const SolveOptions quick = {.effort = EFFORT_QUICK};
    Solution solution;
    bool ok = solver_solve(solver, reservation, sample, &quick, &solution, error);
    *makespan = ok ? solution.makespan : NAN;
    return ok;
}

static void *copy_into(Arena *arena, const void *items, int count, size_t size)
{
    void *copy = items ? arena_array(arena, count, size) : NULL;
    return copy ? memcpy(copy, items, count * size) : NULL;
}

bool solution_keep(Solution *solution, int entries, Arena *arena, Error *error)
{
    solution->machines = copy_into(arena, solution->machines, entries, sizeof(int));
    solution->densest = copy_into(arena, solution->densest, solution->densest_count, sizeof(int));
    solution->pieces = copy_into(arena, solution->pieces, solution->piece_count, sizeof(Piece));
    solution->rounded = copy_into(arena, solution->rounded, entries, sizeof(int));
    return arena_ok(arena, error);
}
