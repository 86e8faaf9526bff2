/* OPT_k by branch and bound over the jobs' machine sets.
 *
 * A table holds the makespan of every assignment under every outcome. Giving the first job a set
 * folds its machines' slices into their minimum, which is the table of the jobs that remain. If
 * those could still go anywhere the cost would be a lower bound, which prunes. */
#include <math.h>
#include <string.h>

#include "exact/exact.h"
#include "model/outcomes.h"

#define TIE 1e-13

typedef struct {
    const Instance *instance;
    Task *task;
    int machines;
    int jobs;
    int outcomes;
    double *tables[EXACT_JOBS + 1]; /* by the jobs decided; weighted by probability */
    size_t rows[EXACT_JOBS + 1];
    double *least; /* by outcome */
    int k;
    int sets[EXACT_JOBS];
    double best;
    int *best_sets;
    double floor; /* the omniscient cost */
} Tree;

static void fill(const Tree *tree, const double *sizes, double *work, int job, double makespan,
                 double *cell, double weight)
{
    if (job == tree->jobs) {
        *cell = weight * makespan;
        return;
    }
    for (int machine = 0; machine < tree->machines; machine++) {
        double before = work[machine];
        work[machine] += sizes[job];
        fill(tree, sizes, work, job + 1,
             fmax(makespan, work[machine] / tree->instance->speeds[machine]),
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

/* Of the reservations that differ only by swapping like jobs or like machines, one has its rows
 * and its columns both in order (Flener et al., CP 2002); the others are passed over. */
static bool is_in_order(const Tree *tree, int job, int set)
{
    if (exact_is_twin(tree->instance, job) && set < tree->sets[job - 1])
        return false;
    for (int machine = 0; machine < tree->machines; machine++) {
        for (int earlier = 0; earlier < machine && (set >> machine & 1); earlier++) {
            bool alike = tree->instance->speeds[earlier] == tree->instance->speeds[machine];
            for (int other = 0; other < job && alike; other++)
                alike = (tree->sets[other] >> earlier & 1) == (tree->sets[other] >> machine & 1);
            if (alike && !(set >> earlier & 1))
                return false;
        }
    }
    return true;
}

/* The next larger number with as many bits (Gosper). */
static int next_set(int set)
{
    int carried = set + (set & -set);
    return carried | ((set ^ carried) / (set & -set)) >> 2;
}

static void search(Tree *tree, int job)
{
    for (int set = (1 << tree->k) - 1; set < 1 << tree->machines; set = next_set(set)) {
        if (tree->best <= tree->floor * (1 + TIE) || task_cancelled(tree->task))
            return;
        if (!is_in_order(tree, job, set))
            continue;
        tree->sets[job] = set;
        fold(tree, job, set);
        double bound = bound_at(tree, job + 1);
        if (bound >= tree->best * (1 - TIE))
            continue;
        if (job + 1 < tree->jobs) {
            search(tree, job + 1);
        } else {
            tree->best = bound;
            memcpy(tree->best_sets, tree->sets, sizeof tree->sets);
        }
    }
}

bool exact_reservations(Optima *optima, const Instance *instance, Task *task, Error *error)
{
    Tree tree = {.instance = instance,
                 .task = task,
                 .machines = instance->machines.count,
                 .jobs = instance->jobs.count,
                 .outcomes = outcomes_count(instance, INT32_MAX),
                 .best = INFINITY};
    Arena arena = {0};
    for (int decided = tree.jobs; decided >= 0; decided--) {
        tree.rows[decided] = decided == tree.jobs ? 1 : tree.rows[decided + 1] * tree.machines;
        tree.tables[decided] = ARENA_NEW(&arena, double, tree.rows[decided] * tree.outcomes);
    }
    tree.least = ARENA_NEW(&arena, double, tree.outcomes);
    bool ok = arena_ok(&arena, error) && tree.tables[0];
    task_begin(task, "searching reservations", tree.machines);
    if (ok) {
        fill_table(&tree);
        tree.floor = bound_at(&tree, 0);
    }
    /* The best with fewer machines is the one to beat. */
    for (tree.k = 1; ok && tree.k <= tree.machines; tree.k++) {
        tree.best_sets = optima->reserved[tree.k - 1];
        if (tree.k > 1)
            memcpy(tree.best_sets, optima->reserved[tree.k - 2], sizeof tree.sets);
        search(&tree, 0);
        optima->opt_k[tree.k - 1] = tree.best;
        task_advance(task, 1);
    }
    arena_free(&arena);
    return ok && task_continue(task, error);
}
