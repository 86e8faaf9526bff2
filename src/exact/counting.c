/* A tally says how many jobs of each kind have each size, which fixes the omniscient makespan. A
 * reservation costs that, plus its excess over the ways to deal a tally's sizes to the groups of
 * like jobs with one set. The likeliest tallies come first, so that a poor one is soon given up. */
#include <gsl/gsl_sf_gamma.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/order.h"
#include "exact/bounders.h"
#include "model/scenarios.h"

#define MOST_TALLIES 2e5
#define MOST_SOLVES 2e7 /* before pruning */

/* So many jobs of a kind have this size. */
typedef struct {
    int kind;
    int count;
    double size;
} Run;

typedef struct {
    int run_count;
    Run *runs;
    double each;   /* the chance of one way to say which jobs they are */
    double chance; /* of all the ways */
    double omniscient;
} Census;

typedef struct {
    const Instance *instance;
    const Task *task;
    Solver *solver;
    Arena *arena;
    Kinds kinds;
    int tally_count;
    Census *tallies;

    /* The reservation at hand. In `jobs` each group's lie together. */
    Reservation reservation;
    Kinds groups;
    int jobs[EXACT_JOBS];
    int next[EXACT_JOBS]; /* by group: the place of the first job that has no size yet */
    int room[EXACT_JOBS]; /* how many have none */
    double sizes[EXACT_JOBS];
    double excess;
    double too_much;
} Counter;

static double tally_count(const Instance *instance, const Kinds *kinds)
{
    if (instance_is_correlated(instance))
        return instance->scenario_count;
    double count = 1;
    for (int kind = 0; kind < kinds->count; kind++)
        count *= multisets(kinds->of[kind].law->outcome_count, kinds->of[kind].count);
    return count;
}

bool counting_is_in_reach(const Instance *instance, int most_k)
{
    Kinds kinds;
    kinds_find_reserving(&kinds, instance);
    bool correlated = instance_is_correlated(instance);
    double solves = 0;
    for (int k = 1; k <= most_k && set_search_is_needed(instance, k); k++)
        solves +=
            set_search_size(instance, &kinds, k) *
            (correlated ? instance->scenario_count : set_search_ways(instance, &kinds, k, 1, 0));
    return (!correlated || instance_is_divisible(instance)) &&
           tally_count(instance, &kinds) <= MOST_TALLIES &&
           solves / machine_saving(instance, &kinds) <= MOST_SOLVES;
}

/* With scenarios each job is a kind of its own, and each scenario a tally. */
static void list_scenarios(Counter *counter)
{
    const Instance *instance = counter->instance;
    int jobs = instance->jobs.count;
    double chance = 1.0 / instance->scenario_count;
    for (int i = 0; i < instance->scenario_count; i++) {
        Run *runs = ARENA_NEW(counter->arena, Run, jobs);
        for (int job = 0; runs && job < jobs; job++)
            runs[job] = (Run){job, 1, scenario_size(instance, i, job)};
        counter->tallies[counter->tally_count++] = (Census){jobs, runs, chance, chance, 0};
    }
}

/* Gives the kind's `left` jobs sizes from this outcome on, and then the later kinds theirs. */
static void list_tallies(Counter *counter, Census tally, int kind, int outcome, int left)
{
    const Kinds *kinds = &counter->kinds;
    if (left == 0 && kind + 1 < kinds->count) {
        list_tallies(counter, tally, kind + 1, 0, kinds->of[kind + 1].count);
        return;
    }
    if (left == 0) {
        Run *runs = ARENA_NEW(counter->arena, Run, tally.run_count);
        tally.runs = runs ? memcpy(runs, tally.runs, tally.run_count * sizeof *runs) : NULL;
        counter->tallies[counter->tally_count++] = tally;
        return;
    }
    for (const Law *law = kinds->of[kind].law; outcome < law->outcome_count; outcome++) {
        for (int count = 1; count <= left; count++) {
            double chance = pow(law->outcomes[outcome].probability, count);
            Census longer = {tally.run_count + 1, tally.runs, tally.each * chance,
                             tally.chance * chance * gsl_sf_choose(left, count), 0};
            tally.runs[tally.run_count] = (Run){kind, count, law->outcomes[outcome].value};
            list_tallies(counter, longer, kind, outcome + 1, left - count);
        }
    }
}

static bool solve_sizes(const Counter *counter, const Reservation *reservation, double *makespan,
                        Error *error)
{
    int jobs[EXACT_JOBS];
    double entries[EXACT_JOBS];
    Sample sample = {0, jobs, entries};
    SolveOptions options = {.effort = EFFORT_EXACT, .task = counter->task};
    Solution solution;
    sample_from_sizes(&sample, counter->sizes, counter->instance->jobs.count);
    if (!solver_solve(counter->solver, reservation, &sample, &options, &solution, error))
        return false;
    *makespan = solution.makespan;
    return task_continue(counter->task, error);
}

static bool solve_omniscient(Counter *counter, Census *tally, Error *error)
{
    Reservation all = reservation_all(counter->instance);
    int next[EXACT_JOBS] = {0}; /* by kind: where to look for its next job */
    for (const Run *run = tally->runs; run < tally->runs + tally->run_count; run++) {
        for (int left = run->count, *job = &next[run->kind]; left > 0; ++*job) {
            if (counter->kinds.kind_of[*job] == run->kind) {
                counter->sizes[*job] = run->size;
                left--;
            }
        }
    }
    return solve_sizes(counter, &all, &tally->omniscient, error);
}

/* Deals the `left` jobs of a run to the groups from this one on, and then the later runs. */
static bool deal(Counter *counter, const Census *tally, int at, int group, int left, double chance,
                 Error *error)
{
    if (left == 0 && at + 1 < tally->run_count)
        return deal(counter, tally, at + 1, 0, tally->runs[at + 1].count, chance, error);
    if (left == 0) {
        double makespan = 0;
        bool ok = solve_sizes(counter, &counter->reservation, &makespan, error);
        counter->excess += chance * fmax(0, makespan - tally->omniscient);
        return ok;
    }
    bool ok = true;
    for (; ok && group < counter->groups.count && counter->excess < counter->too_much; group++) {
        if (counter->kinds.kind_of[counter->groups.of[group].first] != tally->runs[at].kind)
            continue;
        int next = counter->next[group];
        int room = counter->room[group];
        double ways = 1;
        for (int count = 1; ok && count <= left && count <= room; count++) {
            ways = ways * (room - count + 1) / count;
            counter->sizes[counter->jobs[next + count - 1]] = tally->runs[at].size;
            counter->next[group] = next + count;
            counter->room[group] = room - count;
            ok = deal(counter, tally, at, group + 1, left - count, chance * ways, error);
        }
        counter->next[group] = next;
        counter->room[group] = room;
    }
    return ok;
}

static void form_groups(Counter *counter, const int *sets)
{
    kinds_find(&counter->groups, counter->instance, sets);
    for (int group = 0, place = 0; group < counter->groups.count; group++) {
        counter->next[group] = place;
        counter->room[group] = counter->groups.of[group].count;
        for (int job = 0; job < counter->instance->jobs.count; job++) {
            if (counter->groups.kind_of[job] != group)
                continue;
            counter->jobs[place++] = job;
            reservation_clear(&counter->reservation, job);
            for (int rest = counter->groups.of[group].set; rest; rest &= rest - 1)
                reservation_add(&counter->reservation, job, __builtin_ctz(rest));
        }
    }
}

static bool bound_by_counting(const SetSearch *search, int decided, double *bound, Error *error)
{
    Counter *counter = search->context;
    bool ok = true;
    *bound = search->floor;
    if (decided < counter->instance->jobs.count)
        return true; /* a bound here would take longer than what it prunes */
    form_groups(counter, search->sets);
    counter->excess = 0;
    counter->too_much = search->best - search->floor;
    for (int i = 0; ok && i < counter->tally_count && counter->excess < counter->too_much; i++)
        ok = deal(counter, &counter->tallies[i], -1, 0, 0, counter->tallies[i].each, error);
    *bound += counter->excess;
    return ok;
}

static int likeliest_first(const void *one, const void *other)
{
    return ORDER_OF(((const Census *)other)->chance, ((const Census *)one)->chance);
}

/* Room for every machine for every job. */
static Reservation reservation_in(Arena *arena, const Instance *instance)
{
    int jobs = instance->jobs.count;
    int machines = instance->machines.count;
    Reservation reservation = {.job_count = jobs,
                               .machine_count = machines,
                               .first = ARENA_NEW(arena, int, jobs + 1),
                               .counts = ARENA_NEW(arena, int, jobs),
                               .machines = ARENA_NEW(arena, int, (size_t)jobs *machines)};
    for (int job = 0; reservation.first && job <= jobs; job++)
        reservation.first[job] = job * machines;
    return reservation;
}

bool counting_open(SetSearch *search, Solver *solver, Arena *arena, Error *error)
{
    const Instance *instance = search->instance;
    Counter *counter = ARENA_NEW(arena, Counter, 1);
    if (!counter)
        return FAIL_MEMORY(error);
    *counter =
        (Counter){.instance = instance, .task = search->task, .solver = solver, .arena = arena};
    kinds_find(&counter->kinds, instance, NULL);
    counter->reservation = reservation_in(arena, instance);
    counter->tallies =
        ARENA_NEW(arena, Census, (size_t)lround(tally_count(instance, &counter->kinds)));
    Run runs[EXACT_JOBS] = {0};
    if (counter->tallies && instance_is_correlated(instance))
        list_scenarios(counter);
    else if (counter->tallies)
        list_tallies(counter, (Census){0, runs, 1, 1, 0}, -1, 0, 0);
    if (arena->failed || !counter->tallies)
        return FAIL_MEMORY(error);
    qsort(counter->tallies, counter->tally_count, sizeof(Census), likeliest_first);
    search->bound = bound_by_counting;
    search->context = counter;
    search->floor = 0;
    for (int i = 0; i < counter->tally_count; i++) {
        if (!solve_omniscient(counter, &counter->tallies[i], error))
            return false;
        search->floor += counter->tallies[i].chance * counter->tallies[i].omniscient;
    }
    return true;
}
