/* The order of the steps: each runs only while the bracket is still open. */
#include <string.h>

#include "assign/even.h"
#include "assign/workspace.h"
#include "base/clock.h"

/* A gap from which the search takes all its steps. */
#define WIDE_GAP 0.02

#define MAGNIFICATION 0x1p500

/* The local search gets so many steps for each machine of a job, but large samples fewer. Branch
 * and bound counts looks at a job. */
enum {
    STEPS_PER_CHOICE = 6,
    MOST_STEPS_PER_JOB = 24,
    QUICK_SHARE = 6,
    MOST_STEPS = 1 << 21,
    LEAST_STEPS_PER_JOB = 3,
    FIRST_SHARE = 4,   /* one step in so many comes before the costlier bounds */
    SMALL_SAMPLE = 32, /* entries, up to which `fast` tries for a proof */
    PROOF_LOOKS = 1 << 13,
    FIRST_EXACT_LOOKS = 1 << 14,
    LONGEST_EXACT_LOOKS = 1 << 27,
    LOOKS_PER_STEP = 4,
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

static bool has_equal_sizes(const Solver *solver)
{
    for (int entry = 0; entry < solver->count; entry++)
        if (solver->sizes[entry] != solver->largest_size)
            return false;
    return true;
}

/* Solves to optimality the cases that need no density for it. An optimum is within k times that. */
static bool solve_plain_case(Solver *solver)
{
    if (solver->widest == 1)
        raise_bound(solver, solver->best.makespan, BOUND_DENSITY);
    if (is_proved(solver) || !has_equal_sizes(solver))
        return is_proved(solver);
    raise_bound(solver, solver->total_size / solver->instance->total_speed, BOUND_DENSITY);
    bound_crowding(solver);
    bound_whole_jobs(solver);
    if (!is_proved(solver))
        solve_equal_sizes(solver);
    return true;
}

static void start_reserved(Solver *solver)
{
    const SolveOptions *options = solver->options;
    bool assigns = options->effort != EFFORT_BOUND;
    bound_largest_job(solver);
    if (assigns)
        place_greedily(solver);
    if (assigns && !options->needs_density && !options->trace && solve_plain_case(solver))
        return;
    density_raise_bound(solver);
    if (is_cancelled(solver))
        return;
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

static int64_t search_steps(const Solver *solver)
{
    double per_job = least(STEPS_PER_CHOICE * solver->widest, MOST_STEPS_PER_JOB);
    double steps = least(per_job * solver->count,
                         greatest(MOST_STEPS, (double)LEAST_STEPS_PER_JOB * solver->count));
    bool quick = solver->options->effort == EFFORT_QUICK;
    return (int64_t)(quick ? steps / QUICK_SHARE : steps);
}

/* A bracket that rests on perfect splitting hardly ever closes, unless the sizes are on a grid. A
 * search then gains only a part of the gap, so a narrow one gets fewer steps. */
static void improve_if_worthwhile(Solver *solver, int64_t steps, uint64_t round)
{
    const Solution *best = &solver->best;
    bool may_close = best->grid > 0 || (best->bound != BOUND_DENSITY && !solver->anywhere);
    double share = may_close ? 1 : least(1, (best->makespan / best->lower_bound - 1) / WIDE_GAP);
    /* With fewer steps, setting out would cost more than they do. */
    if (!is_proved(solver) && (share == 1 || share * (double)steps >= solver->count / 2.0))
        improve(solver, (int64_t)(share * (double)steps), round);
}

static void search(Solver *solver)
{
    bool reserved = !solver->anywhere;
    int64_t steps = search_steps(solver);
    improve_if_worthwhile(solver, steps / FIRST_SHARE, 0);
    double first = solver->best.makespan;
    if (is_cancelled(solver))
        return;
    if (reserved && !is_proved(solver))
        bound_few_fast(solver);
    bool forces = reserved && solver->options->effort != EFFORT_QUICK && !is_proved(solver) &&
                  forcing_start(solver);
    if (forces)
        forcing_try_best(solver);
    if (!is_proved(solver) && solver->count <= SMALL_SAMPLE && !is_mixed(solver))
        branch_and_bound(solver, PROOF_LOOKS);
    improve_if_worthwhile(solver, steps - steps / FIRST_SHARE, 1);
    if (forces && !is_proved(solver) && solver->best.makespan < first)
        forcing_try_best(solver);
    if (forces)
        forcing_bisect(solver);
    /* Largest first to the soonest finish is within twice the optimum already. */
    if (reserved && solver->best.makespan > 2 * solver->best.lower_bound) {
        round_within_twice(solver);
        improve(solver, steps, 2);
    }
}

/* The two searches take turns of growing length: one finds, and the other proves. */
static void search_exactly(Solver *solver, double deadline)
{
    int64_t looks = FIRST_EXACT_LOOKS;
    for (uint64_t round = 3; !is_proved(solver); round++) {
        double start = clock_seconds();
        if (start >= deadline || is_cancelled(solver))
            return;
        branch_and_bound(solver, 3 * looks);
        if (!is_proved(solver))
            improve(solver, looks / LOOKS_PER_STEP, round);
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
    (solver->anywhere ? start_omniscient : start_reserved)(solver);
    if (is_cancelled(solver))
        return;
    if (options->effort != EFFORT_BOUND && !is_proved(solver))
        search(solver);
    if (exact && !is_mixed(solver))
        search_exactly(solver, deadline);
    if (options->effort != EFFORT_BOUND && (options->even || options->trace))
        even_the_rest(solver);
}

/* Any assignment of all the jobs holds one of the restricted jobs, so their bounds carry over. */
static bool solve_restricted(Solver *solver, Error *error)
{
    SolveOptions options = *solver->options;
    Solution solution;
    options.effort = options.effort == EFFORT_EXACT ? EFFORT_FAST : options.effort;
    options.needs_density = options.even = true;
    options.trace |= instance_is_divisible(solver->instance);
    if (!solver->inner)
        solver->inner = solver_new(solver->instance, error);
    return solver->inner && solver_solve(solver->inner, solver->reservation, &solver->restricted,
                                         &options, &solution, error);
}

static bool open_and_solve(Solver *solver, const Reservation *reservation, const Sample *sample,
                           bool listed, Error *error)
{
    if (!problem_open(solver, reservation, sample, listed, error) ||
        (is_mixed(solver) && !solve_restricted(solver, error)))
        return false;
    Solution *best = &solver->best;
    *best = (Solution){.makespan = INFINITY, .density = NAN, .densest = solver->densest};
    if (sample->count > 0)
        (instance_is_divisible(solver->instance) ? split_solve : solve)(solver);
    else
        best->makespan = best->density = 0;
    return true;
}

/* The exact search and the factor of two need the arcs that the restricted few were spared. */
static bool needs_arcs(const Solver *solver)
{
    Effort effort = solver->options->effort;
    return is_mixed(solver) && effort != EFFORT_BOUND && !is_proved(solver) &&
           (effort == EFFORT_EXACT || solver->best.makespan > 2 * solver->best.lower_bound) &&
           (int64_t)solver->count * solver->machine_count <= LIMIT_ALLOWED;
}

/* Near the least double, loads lose the digits on which every tolerance rests. Such a sample is
 * solved at a larger scale, which a power of two leaves exact. NULL on failure. */
static const Sample *magnify(Solver *solver, const Sample *sample, Error *error)
{
    for (int entry = 0; entry < sample->count; entry++)
        if (sample->sizes[entry] > 1 / MAGNIFICATION)
            return sample;
    Sample *larger = &solver->magnified;
    if (!larger->jobs && !sample_init(larger, solver->instance->jobs.count, error))
        return NULL;
    larger->count = sample->count;
    for (int entry = 0; entry < sample->count; entry++) {
        larger->jobs[entry] = sample->jobs[entry];
        larger->sizes[entry] = sample->sizes[entry] * MAGNIFICATION;
    }
    return larger;
}

static void shrink(Solution *solution)
{
    solution->makespan /= MAGNIFICATION;
    solution->lower_bound /= MAGNIFICATION;
    solution->grid /= MAGNIFICATION;
    solution->density /= MAGNIFICATION;
    solution->densest_size /= MAGNIFICATION;
}

static bool solve_related(Solver *solver, const Reservation *reservation, const Sample *sample,
                          Error *error)
{
    const SolveOptions *options = solver->options;
    if (!open_and_solve(solver, reservation, sample, false, error) ||
        (needs_arcs(solver) && !open_and_solve(solver, reservation, sample, true, error)))
        return false;
    Solution *best = &solver->best;
    bool divisible = instance_is_divisible(solver->instance);
    if (options->effort == EFFORT_BOUND) {
        best->makespan = NAN;
    } else {
        best->machines = solver->best_machines;
        best->optimal = is_proved(solver);
        best->lower_bound = best->optimal ? best->makespan : best->lower_bound;
        best->pieces = options->trace || (divisible && options->even) ? solver->pieces : NULL;
        best->rounded = options->trace ? solver->rounded : NULL;
    }
    return true;
}

bool solver_solve(Solver *solver, const Reservation *reservation, const Sample *sample,
                  const SolveOptions *options, Solution *solution, Error *error)
{
    solver->options = options;
    Solution *best = &solver->best;
    const Sample *solved = magnify(solver, sample, error);
    if (!solved || !(solver->unrelated ? unrelated_solve(solver->unrelated, reservation, solved,
                                                         options, best, error)
                                       : solve_related(solver, reservation, solved, error)))
        return false;
    if (solved != sample)
        shrink(best);
    *solution = *best;
    return task_continue(options->task, error);
}

bool solver_makespan(Solver *solver, const Reservation *reservation, const Sample *sample,
                     const Task *task, double *makespan, Error *error)
{
    SolveOptions quick = {.effort = EFFORT_QUICK, .task = task};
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
    solution->weights = copy_into(arena, solution->weights, solution->weight_count, sizeof(double));
    solution->pieces = copy_into(arena, solution->pieces, solution->piece_count, sizeof(Piece));
    solution->rounded = copy_into(arena, solution->rounded, entries, sizeof(int));
    return arena_ok(arena, error);
}
