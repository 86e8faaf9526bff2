/* OPT_AD by dynamic programming over what a policy can know: how many jobs of each kind are left,
 * the work on the machines, in order among like ones, and which scenarios fit the sizes seen. */
#include "exact/adaptive.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/order.h"
#include "exact/grain.h"
#include "exact/state_table.h"
#include "model/scenarios.h"

struct Adaptive {
    atomic_int holders;
    Adaptive *self; /* through which holders of a const pointer count themselves */
    const Instance *instance;
    Kinds kinds;
    int digits[EXACT_JOBS];    /* by kind: what one of its jobs adds to a state's `left` */
    double scale;              /* all work and every cost here is in grains */
    double *sizes[EXACT_JOBS]; /* by kind and outcome */
    double *scenarios;         /* by scenario and job */
    StateTable table;          /* of the states with two jobs left or more */
    double optimum;
    Arena arena;
};

/* One thread's way through the states. */
typedef struct {
    const Adaptive *adaptive;
    int jobs_left;
    int left[EXACT_JOBS]; /* by kind */
    bool failed;

    /* While solving; else NULL. */
    StateTable *table;
    const Task *task;
    Error *error;
} Walk;

/* The scenarios that are still possible, in any order; none where the jobs are independent. */
typedef struct {
    int *scenarios;
    int count;
} Belief;

static double makespan_of(const Instance *instance, const double *work)
{
    double makespan = 0;
    for (int machine = 0; machine < instance->machines.count; machine++)
        makespan = greatest(makespan, instance_load(instance, machine, work[machine]));
    return makespan;
}

/* In grains. On unrelated machines it is rounded, so that sums stay exact in any order. */
static double work_of(const Adaptive *adaptive, int job, int machine, double grains)
{
    const Instance *instance = adaptive->instance;
    return instance->unrelated ? in_grains(instance_work(instance, job, machine, grains), 1)
                               : grains;
}

static void sort_like_machines(const Adaptive *adaptive, double *work)
{
    const int *like = adaptive->kinds.like;
    for (int machine = 1; machine < adaptive->instance->machines.count; machine++) {
        double own = work[machine];
        int place = machine;
        for (; like[place] >= 0 && work[like[place]] < own; place = like[place])
            work[place] = work[like[place]];
        work[place] = own;
    }
}

/* Takes the scenarios in which the job has this size off the front of `rest`. */
static Belief split_off(Belief *rest, const Adaptive *adaptive, int job, double size)
{
    Belief part = {rest->scenarios, 0};
    for (int at = 0; at < rest->count; at++) {
        int scenario = rest->scenarios[at];
        if (adaptive->scenarios[(size_t)scenario * adaptive->instance->jobs.count + job] == size) {
            rest->scenarios[at] = part.scenarios[part.count];
            part.scenarios[part.count++] = scenario;
        }
    }
    *rest = (Belief){rest->scenarios + part.count, rest->count - part.count};
    return part;
}

static int first_of(Belief belief)
{
    int first = belief.count > 0 ? belief.scenarios[0] : 0;
    for (int at = 1; at < belief.count; at++)
        first = belief.scenarios[at] < first ? belief.scenarios[at] : first;
    return first;
}

static double cost_from(Walk *walk, const PolicyState *state, Belief belief);

static double cost_of_move(Walk *walk, const PolicyState *state, Belief belief, int kind,
                           int machine)
{
    const Adaptive *adaptive = walk->adaptive;
    const Instance *instance = adaptive->instance;
    const JobKind *jobs = &adaptive->kinds.of[kind];
    bool last = --walk->jobs_left == 0;
    double so_far = last ? makespan_of(instance, state->work) : 0;
    double cost = 0;
    Belief rest = belief;
    walk->left[kind]--;
    for (int i = 0; i < jobs->law->outcome_count; i++) {
        double chance = jobs->law->outcomes[i].probability;
        double work = state->work[machine] +
                      work_of(adaptive, jobs->first, machine, adaptive->sizes[kind][i]);
        Belief narrowed = belief;
        if (belief.count > 0) {
            narrowed = split_off(&rest, adaptive, jobs->first, jobs->law->outcomes[i].value);
            chance = (double)narrowed.count / belief.count;
        }
        if (last) {
            cost += chance * greatest(so_far, instance_load(instance, machine, work));
        } else if (chance > 0) {
            PolicyState next = *state;
            next.left -= adaptive->digits[kind];
            next.scenario = first_of(narrowed);
            next.work[machine] = work;
            sort_like_machines(adaptive, next.work);
            cost += chance * cost_from(walk, &next, narrowed);
        }
    }
    walk->left[kind]++;
    walk->jobs_left++;
    return cost;
}

static double cost_of_best_move(Walk *walk, const PolicyState *state, Belief belief)
{
    const Kinds *kinds = &walk->adaptive->kinds;
    double best = INFINITY;
    for (int kind = 0; kind < kinds->count; kind++) {
        for (int rest = walk->left[kind] > 0 ? kinds->of[kind].set : 0; rest; rest &= rest - 1) {
            int machine = __builtin_ctz(rest);
            int like = kinds->like[machine];
            if (like >= 0 && state->work[like] == state->work[machine])
                continue;
            double cost = cost_of_move(walk, state, belief, kind, machine);
            best = cost < best ? cost : best;
        }
    }
    return best;
}

static double cost_from(Walk *walk, const PolicyState *state, Belief belief)
{
    double cost;
    if (walk->jobs_left == 1)
        return cost_of_best_move(walk, state, belief);
    if (state_table_find(&walk->adaptive->table, state, &cost))
        return cost;
    if (walk->failed || !walk->table)
        return NAN;
    cost = cost_of_best_move(walk, state, belief);
    walk->failed = walk->failed || !task_continue(walk->task, walk->error) ||
                   !state_table_add(walk->table, state, cost, walk->error);
    return cost;
}

/* Before the first move. The caller frees the belief's scenarios. */
static bool start_walk(Walk *walk, PolicyState *state, Belief *belief, Error *error)
{
    const Adaptive *adaptive = walk->adaptive;
    *state = (PolicyState){0};
    walk->jobs_left = adaptive->instance->jobs.count;
    for (int kind = 0; kind < adaptive->kinds.count; kind++) {
        walk->left[kind] = adaptive->kinds.of[kind].count;
        state->left += walk->left[kind] * adaptive->digits[kind];
    }
    *belief = (Belief){NULL, adaptive->instance->scenario_count};
    if (belief->count == 0)
        return true;
    belief->scenarios = NEW(int, belief->count, error);
    for (int i = 0; belief->scenarios && i < belief->count; i++)
        belief->scenarios[i] = i;
    return belief->scenarios != NULL;
}

static bool list_sizes(Adaptive *adaptive, Error *error)
{
    const Instance *instance = adaptive->instance;
    size_t jobs_count = instance->jobs.count;
    adaptive->scale = grain_scale(instance);
    adaptive->scenarios = ARENA_NEW(&adaptive->arena, double, instance->scenario_count *jobs_count);
    for (int i = 0; adaptive->scenarios && i < instance->scenario_count; i++)
        scenario_sizes(instance, i, adaptive->scenarios + i * jobs_count);
    for (int kind = 0; kind < adaptive->kinds.count; kind++) {
        const JobKind *jobs = &adaptive->kinds.of[kind];
        adaptive->digits[kind] = kind == 0 ? 1 : adaptive->digits[kind - 1] * (jobs[-1].count + 1);
        adaptive->sizes[kind] = ARENA_NEW(&adaptive->arena, double, jobs->law->outcome_count);
        for (int i = 0; adaptive->sizes[kind] && i < jobs->law->outcome_count; i++)
            adaptive->sizes[kind][i] = in_grains(jobs->law->outcomes[i].value, adaptive->scale);
    }
    return arena_ok(&adaptive->arena, error);
}

static const Adaptive *solve(const Instance *instance, const int *sets, const Task *task,
                             Error *error)
{
    Adaptive *adaptive = NEW(Adaptive, 1, error);
    if (!adaptive)
        return NULL;
    adaptive->self = adaptive;
    atomic_init(&adaptive->holders, 1);
    adaptive->instance = instance_retain(instance);
    kinds_find(&adaptive->kinds, instance, sets);
    Walk walk = {.adaptive = adaptive, .table = &adaptive->table, .task = task, .error = error};
    PolicyState state;
    Belief belief = {0};
    bool ok = list_sizes(adaptive, error) &&
              state_table_init(&adaptive->table, instance->machines.count, error) &&
              start_walk(&walk, &state, &belief, error);
    if (ok && walk.jobs_left > 0)
        adaptive->optimum = cost_from(&walk, &state, belief) / adaptive->scale;
    free(belief.scenarios);
    if (ok && !walk.failed)
        return adaptive;
    adaptive_release(adaptive);
    return NULL;
}

const Adaptive *adaptive_solve(const Instance *instance, Task *task, Error *error)
{
    task_begin(task, "searching policies", 0);
    return adaptive_check(instance, error) ? solve(instance, NULL, task, error) : NULL;
}

bool adaptive_within(const Instance *instance, const int *sets, double *cost, const Task *task,
                     Error *error)
{
    const Adaptive *adaptive = solve(instance, sets, task, error);
    if (!adaptive)
        return false;
    *cost = adaptive->optimum;
    adaptive_release(adaptive);
    return true;
}

const Adaptive *adaptive_retain(const Adaptive *adaptive)
{
    if (adaptive)
        atomic_fetch_add(&adaptive->self->holders, 1);
    return adaptive;
}

void adaptive_release(const Adaptive *adaptive)
{
    Adaptive *own = adaptive ? adaptive->self : NULL;
    if (!own || atomic_fetch_sub(&own->holders, 1) > 1)
        return;
    state_table_free(&own->table);
    arena_free(&own->arena);
    instance_release(own->instance);
    free(own);
}

const Instance *adaptive_instance(const Adaptive *adaptive)
{
    return adaptive->instance;
}

double adaptive_optimum(const Adaptive *adaptive)
{
    return adaptive->optimum;
}

static bool is_outcome(const Law *law, double size)
{
    for (int i = 0; i < law->outcome_count; i++)
        if (law->outcomes[i].value == size)
            return true;
    return false;
}

/* Replays the position, and is false if it cannot occur. The machines keep their numbers. */
static bool walk_to(Walk *walk, PolicyState *state, Belief *belief, const Position *position)
{
    const Adaptive *adaptive = walk->adaptive;
    Error error;
    bool possible = start_walk(walk, state, belief, &error);
    for (int job = 0; possible && job < adaptive->instance->jobs.count; job++) {
        if (!position->placed[job])
            continue;
        int kind = adaptive->kinds.kind_of[job];
        double size = position->sizes[job];
        walk->jobs_left--;
        walk->left[kind]--;
        state->left -= adaptive->digits[kind];
        state->work[position->machines[job]] +=
            work_of(adaptive, job, position->machines[job], in_grains(size, adaptive->scale));
        if (belief->count > 0) {
            Belief rest = *belief;
            *belief = split_off(&rest, adaptive, job, size);
            possible = belief->count > 0;
        } else {
            possible = is_outcome(adaptive->kinds.of[kind].law, size);
        }
    }
    return possible;
}

double adaptive_move_cost(const Adaptive *adaptive, const Position *position, int job, int machine)
{
    Walk walk = {.adaptive = adaptive};
    PolicyState state;
    Belief belief;
    double cost = NAN;
    if (walk_to(&walk, &state, &belief, position) && !position->placed[job] &&
        instance_allows(adaptive->instance, job, machine))
        cost = cost_of_move(&walk, &state, belief, adaptive->kinds.kind_of[job], machine);
    free(belief.scenarios);
    return cost / adaptive->scale;
}

static PolicyMove best_for_job(Walk *walk, const PolicyState *state, Belief belief, int job)
{
    const Adaptive *adaptive = walk->adaptive;
    const Instance *instance = adaptive->instance;
    int kind = adaptive->kinds.kind_of[job];
    double costs[EXACT_MACHINES];
    double least = INFINITY;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        costs[machine] = adaptive->kinds.of[kind].set >> machine & 1
                             ? cost_of_move(walk, state, belief, kind, machine) / adaptive->scale
                             : NAN;
        least = fmin(least, costs[machine]);
    }
    PolicyMove best = {-1, -1, NAN};
    double mean = adaptive->kinds.of[kind].law->mean * adaptive->scale;
    double soonest = INFINITY;
    for (int machine = 0; machine < instance->machines.count; machine++) {
        double end = instance_load(
            instance, machine, state->work[machine] + instance_work(instance, job, machine, mean));
        if (adaptive_is_as_good(costs[machine], least) && (best.job < 0 || end < soonest)) {
            best = (PolicyMove){job, machine, costs[machine]};
            soonest = end;
        }
    }
    return best;
}

PolicyMove adaptive_best_move(const Adaptive *adaptive, const Position *position)
{
    Walk walk = {.adaptive = adaptive};
    PolicyState state;
    Belief belief;
    PolicyMove best = {-1, -1, NAN};
    bool tried[EXACT_JOBS] = {0};
    bool possible = walk_to(&walk, &state, &belief, position);
    if (possible && walk.jobs_left == 0)
        best.cost = makespan_of(adaptive->instance, state.work) / adaptive->scale;
    for (int job = 0; possible && job < adaptive->instance->jobs.count; job++) {
        if (position->placed[job] || tried[adaptive->kinds.kind_of[job]])
            continue;
        tried[adaptive->kinds.kind_of[job]] = true;
        PolicyMove move = best_for_job(&walk, &state, belief, job);
        if (!adaptive_is_as_good(best.cost, move.cost))
            best = move;
    }
    free(belief.scenarios);
    return best;
}

double adaptive_chance(const Adaptive *adaptive, const Position *position, int job, int outcome)
{
    const Instance *instance = adaptive->instance;
    const Outcome *own = &instance_law(instance, job)->outcomes[outcome];
    if (!instance_is_correlated(instance))
        return own->probability;
    Walk walk = {.adaptive = adaptive};
    PolicyState state;
    Belief belief;
    double chance = NAN;
    if (walk_to(&walk, &state, &belief, position)) {
        Belief rest = belief;
        chance = (double)split_off(&rest, adaptive, job, own->value).count / belief.count;
    }
    free(belief.scenarios);
    return chance;
}
