#include "exact/exact.h"

#include <math.h>
#include <string.h>

#include "exact/reservations.h"
#include "exact/set_search.h"

#define BOTH_SIDES (EXACT_RESERVATIONS | EXACT_ADAPTIVE)

/* Of the policies that keep to a reservation, for one k: before pruning, and where there is none.
 */
#define MOST_PRUNED_STEPS 6e8
#define MOST_PLAIN_STEPS 6e7

static bool refuse(Error *error, const char *advice)
{
    Error cause = *error;
    return FAIL(error, "%.600s; %s", cause.message, advice);
}

/* Finds the sides that are wanted and in reach. Fails if none is, or one that is needed is not. */
static bool choose_sides(const Instance *instance, const ExactRequest *request, unsigned *sides,
                         Error *error)
{
    unsigned skipped = request->skipped;
    if (instance_is_divisible(instance) && !skipped && !request->needed)
        skipped = EXACT_ADAPTIVE; /* so that a refusal speaks of the reservations */
    *sides = 0;
    for (unsigned side = EXACT_RESERVATIONS; side <= EXACT_ADAPTIVE; side++) {
        if (skipped & side)
            continue;
        if (side == EXACT_ADAPTIVE ? adaptive_check(instance, error)
                                   : reservations_check(instance, EXACT_MACHINES, error)) {
            *sides |= side;
        } else if (request->needed & side) {
            *sides = 0;
            break;
        }
    }
    return *sides != 0 || refuse(error, "\"compare\" gives estimates for any instance");
}

bool exact_check(const Instance *instance, Error *error)
{
    unsigned sides;
    return choose_sides(instance, &(ExactRequest){0}, &sides, error);
}

Optima optima_unknown(int machine_count)
{
    Optima optima = {.machine_count = machine_count, .k = 2, .omniscient = NAN, .adaptive = NAN};
    for (int i = 0; i < EXACT_MACHINES; i++)
        optima.opt_k[i] = optima.adaptive_k[i] = NAN;
    return optima;
}

static bool solve_reservations(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    BestReservations best;
    if (!reservations_solve(&best, instance, EXACT_MACHINES, METHOD_BEST, task, error))
        return false;
    memcpy(optima->opt_k, best.costs, optima->machine_count * sizeof *best.costs);
    optima->omniscient = best.omniscient;
    memcpy(optima->reserved, best.sets, sizeof best.sets);
    return true;
}

static bool is_keeping_in_reach(const Instance *instance, const Kinds *kinds, int k)
{
    int jobs = instance->jobs.count;
    double states = instance_is_correlated(instance) ? pow(k + 1, jobs) * instance->scenario_count
                                                     : set_search_ways(instance, kinds, k, k, 1);
    double steps = set_search_size(instance, kinds, k) * states * k * jobs;
    return steps / machine_saving(instance, kinds) <=
           (kinds->count == jobs && !instance->slots ? MOST_PRUNED_STEPS : MOST_PLAIN_STEPS);
}

/* Leaving some like jobs free beside the others makes more states than it saves. */
static bool bound_by_policy(const SetSearch *search, int decided, double *bound, Error *error)
{
    const Kinds *kinds = search->context;
    int jobs = search->instance->jobs.count;
    *bound = search->floor;
    if (decided < jobs && kinds->count < jobs)
        return true;
    return adaptive_within(search->instance, search->sets, bound, search->task, error);
}

/* With one machine a job there is nothing to adapt, and with all that are allowed there is nothing
 * to keep to. */
static bool solve_kept_policies(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    SetSearch search = {.instance = instance, .task = task, .bound = bound_by_policy};
    Kinds kinds;
    kinds_find_reserving(&kinds, instance);
    search.context = &kinds;
    search.best = INFINITY;
    int widest = set_search_widest(instance);
    task_begin(task, "searching policies within reservations", optima->machine_count);
    for (int k = 1; k <= optima->machine_count; k++, task_advance(task, 1)) {
        search.floor = fmax(optima->adaptive, optima->opt_k[k - 1]);
        if (k == 1 && optima_has(optima, EXACT_RESERVATIONS))
            search.best = optima->opt_k[0];
        else if ((!instance->slots && k >= widest) ||
                 adaptive_is_as_good(search.best, optima->adaptive))
            search.best = optima->adaptive;
        else if (k > widest)
            search.best = optima->adaptive_k[widest - 1];
        else if (!is_keeping_in_reach(instance, &kinds, k))
            continue;
        else if (!set_search_run(&search, k, error))
            return false;
        optima->adaptive_k[k - 1] = search.best;
    }
    return true;
}

static bool solve_policies(Optima *optima, const Instance *instance, const Adaptive **kept,
                           Task *task, Error *error)
{
    const Adaptive *adaptive = adaptive_solve(instance, task, error);
    if (!adaptive)
        return false;
    optima->adaptive = adaptive_optimum(adaptive);
    if (kept)
        *kept = adaptive;
    else
        adaptive_release(adaptive);
    return solve_kept_policies(optima, instance, task, error);
}

bool exact_solve(Optima *optima, const Instance *instance, const ExactRequest *request, Task *task,
                 Error *error)
{
    unsigned sides;
    if (!choose_sides(instance, request, &sides, error))
        return false;
    *optima = optima_unknown(instance->machines.count);
    optima->job_count = instance->jobs.count;
    optima->k = request->k > 0 ? request->k : instance->default_k;
    optima->has_slots = instance->all_have_slots;
    optima->divisible = instance_is_divisible(instance);
    optima->out_of_reach = BOTH_SIDES & ~sides & ~request->skipped;
    return (!(sides & EXACT_RESERVATIONS) || solve_reservations(optima, instance, task, error)) &&
           (!(sides & EXACT_ADAPTIVE) ||
            solve_policies(optima, instance, request->policy, task, error));
}

bool exact_run(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    return exact_solve(optima, instance, &(ExactRequest){0}, task, error);
}

bool optima_has(const Optima *optima, ExactSide side)
{
    return !isnan(side == EXACT_ADAPTIVE ? optima->adaptive : optima->opt_k[0]);
}

static Bounded if_known(double cost)
{
    return isnan(cost) ? (Bounded){NAN, 0, INFINITY} : bounded_exactly(cost);
}

Gaps optima_gaps_at(const Optima *optima, int k)
{
    int machines = optima->machine_count;
    k = k < machines ? k : machines;
    double one = fmin(optima->opt_k[0], optima->adaptive_k[0]);
    Gaps gaps = gaps_between(k, if_known(one), if_known(k == 1 ? one : optima->opt_k[k - 1]),
                             if_known(optima->omniscient), if_known(optima->adaptive));
    gaps.k_lifted = optima->has_slots && k == machines;
    gaps.beyond_opt_m =
        optima->has_slots || optima->opt_k[machines - 1] > optima->omniscient * (1 + GAP_ROUNDING);
    return gaps;
}
