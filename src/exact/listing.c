/* A table holds the makespan of every assignment under every outcome. Giving the first job a set
 * folds its machines' slices into their minimum, which is the table of the jobs that remain. If
 * those could still go anywhere the cost would be a lower bound, which prunes. */
#include <math.h>
#include <string.h>

#include "exact/bounders.h"
#include "model/outcomes.h"

#define MOST_CELLS 5e7  /* assignments times outcomes, which are all held */
#define MOST_STEPS 4e11 /* before pruning */

/* The bound knows nothing of slots, and so prunes little. */
#define MOST_STEPS_WITH_SLOTS 1e10

typedef struct {
    const Instance *instance;
    const Task *task;
    int machines;
    int jobs;
    int outcomes;
    int allowed[EXACT_JOBS];
    double *tables[EXACT_JOBS + 1]; /* by the jobs decided; weighted by probability */
    size_t rows[EXACT_JOBS + 1];
    double *least; /* by outcome */
} Tree;

static void fill(const Tree *tree, const double *sizes, double *work, int job, double makespan,
                 double *cell, double weight)
{
    if (job == tree->jobs) {
        *cell = makespan < INFINITY ? weight * makespan : INFINITY;
        return;
    }
    for (int machine = 0; machine < tree->machines; machine++) {
        double before = work[machine];
        work[machine] += instance_work(tree->instance, job, machine, sizes[job]);
        double load = tree->allowed[job] >> machine & 1
                          ? instance_load(tree->instance, machine, work[machine])
                          : INFINITY;
        fill(tree, sizes, work, job + 1, fmax(makespan, load),
             cell + machine * tree->rows[job + 1] * tree->outcomes, weight);
        work[machine] = before;
    }
}

static void fill_table(const Tree *tree)
{
    int jobs[EXACT_JOBS];
    double entries[EXACT_JOBS];
    double sizes[EXACT_JOBS];
    Sample sample = {0, jobs, entries};
    for (int outcome = 0; outcome < tree->outcomes && !task_cancelled(tree->task); outcome++) {
        double work[EXACT_MACHINES] = {0};
        double weight = outcomes_get(tree->instance, outcome, &sample);
        sample_to_sizes(&sample, sizes, tree->jobs);
        fill(tree, sizes, work, 0, 0, tree->tables[0] + outcome, weight);
    }
}

static void keep_least(double *restrict least, const double *restrict other, size_t count)
{
    for (size_t i = 0; i < count; i++)
        least[i] = other[i] < least[i] ? other[i] : least[i];
}

static double bound_at(const Tree *tree, int decided)
{
    const double *table = tree->tables[decided];
    memcpy(tree->least, table, tree->outcomes * sizeof *table);
    for (size_t row = 1; row < tree->rows[decided]; row++)
        keep_least(tree->least, table + row * tree->outcomes, tree->outcomes);
    double cost = 0;
    for (int outcome = 0; outcome < tree->outcomes; outcome++)
        cost += tree->least[outcome];
    return cost;
}

static void fold(const Tree *tree, int job, int set)
{
    size_t cells = tree->rows[job + 1] * tree->outcomes;
    memcpy(tree->tables[job + 1], tree->tables[job] + __builtin_ctz(set) * cells,
           cells * sizeof(double));
    while ((set &= set - 1) != 0)
        keep_least(tree->tables[job + 1], tree->tables[job] + __builtin_ctz(set) * cells, cells);
}

static bool bound_by_folding(const SetSearch *search, int decided, double *bound, Error *error)
{
    (void)error;
    fold(search->context, decided - 1, search->sets[decided - 1]);
    *bound = bound_at(search->context, decided);
    return true;
}

bool listing_is_in_reach(const Instance *instance, int most_k)
{
    int machines = instance->machines.count;
    int jobs = instance->jobs.count;
    double outcomes = outcomes_count(instance, (int)MOST_CELLS);
    double steps = 0;
    Kinds kinds;
    kinds_find_reserving(&kinds, instance);
    for (int k = 1; k <= most_k && set_search_is_needed(instance, k); k++)
        steps +=
            k < jobs || instance->slots ? set_search_size(instance, &kinds, k) * k * outcomes : 0;
    return !instance_is_divisible(instance) && outcomes > 0 &&
           outcomes * pow(machines, jobs) <= MOST_CELLS &&
           steps / machine_orders(instance, &kinds) <=
               (instance->slots ? MOST_STEPS_WITH_SLOTS : MOST_STEPS);
}

bool listing_open(SetSearch *search, Arena *arena, Error *error)
{
    const Instance *instance = search->instance;
    Tree *tree = ARENA_NEW(arena, Tree, 1);
    if (!tree)
        return FAIL_MEMORY(error);
    *tree = (Tree){.instance = instance,
                   .task = search->task,
                   .machines = instance->machines.count,
                   .jobs = instance->jobs.count,
                   .outcomes = outcomes_count(instance, INT32_MAX)};
    for (int job = 0; job < tree->jobs; job++)
        tree->allowed[job] = allowed_set(instance, job);
    for (int decided = tree->jobs; decided >= 0; decided--) {
        tree->rows[decided] = decided == tree->jobs ? 1 : tree->rows[decided + 1] * tree->machines;
        tree->tables[decided] = ARENA_NEW(arena, double, tree->rows[decided] * tree->outcomes);
    }
    tree->least = ARENA_NEW(arena, double, tree->outcomes);
    if (arena->failed || !tree->tables[0])
        return FAIL_MEMORY(error);
    fill_table(tree);
    search->bound = bound_by_folding;
    search->context = tree;
    search->floor = bound_at(tree, 0);
    return task_continue(search->task, error);
}
