/* Branch and bound: is there an assignment that beats the best? Each one found tightens the
 * capacities and starts the search again; a search that ends without one is the proof. */
#include <string.h>

#include "assign/workspace.h"

enum {
    DEEPEST = 4096, /* entries; the search recurses once for each */
};

typedef enum {
    SEARCH_FOUND,
    SEARCH_NONE,
    SEARCH_TIRED,
} SearchEnd;

typedef struct {
    Solver *solver;
    double *room; /* by machine */
    int64_t effort;
} Tree;

/* Sums in `wanted` the waiting jobs that fit each machine. Returns the entry with the fewest
 * machines that fit, and of those the largest; -1 if one has none, or room is short in all. */
static int choose_entry(Tree *tree)
{
    Solver *solver = tree->solver;
    double *wanted = solver->wanted;
    memset(wanted, 0, solver->machine_count * sizeof *wanted);
    tree->effort -= solver->count + solver->machine_count / 2;
    int chosen = -1;
    int fewest = solver->machine_count + 1;
    double waiting = 0;
    for (int rank = 0; rank < solver->count; rank++) {
        SizedEntry job = solver->order[rank];
        if (solver->placed[job.entry] != UNPLACED)
            continue;
        int fits = 0;
        for (int arc = solver->first_arc[job.entry]; arc < solver->first_arc[job.entry + 1];
             arc++) {
            bool fit = job.size <= tree->room[solver->arc_machine[arc]];
            wanted[solver->arc_machine[arc]] += fit * job.size;
            fits += fit;
        }
        if (fits == 0)
            return -1;
        waiting += job.size;
        chosen = fits < fewest ? job.entry : chosen;
        fewest = fits < fewest ? fits : fewest;
    }
    double usable = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        usable += least(tree->room[machine], wanted[machine]);
    return usable >= waiting * (1 - TOLERANCE / 100) ? chosen : -1;
}

/* A machine with room for all that could still come to it may as well take it. Returns an arc to
 * such a machine from a waiting job, or -1. */
static int find_safe_arc(const Tree *tree)
{
    const Solver *solver = tree->solver;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        if (solver->wanted[machine] == 0 || solver->wanted[machine] > tree->room[machine])
            continue;
        for (int i = solver->first_incident[machine]; i < solver->first_incident[machine + 1];
             i++) {
            int entry = solver->arc_entry[solver->incident[i]];
            if (solver->placed[entry] == UNPLACED && solver->sizes[entry] <= tree->room[machine])
                return solver->incident[i];
        }
    }
    return -1;
}

static SearchEnd search_reserved(Tree *tree, int left)
{
    Solver *solver = tree->solver;
    if (left == 0 || tree->effort <= 0 || is_cancelled(solver))
        return left == 0 ? SEARCH_FOUND : SEARCH_TIRED;
    int entry = choose_entry(tree);
    if (entry < 0)
        return SEARCH_NONE;
    int safe = find_safe_arc(tree);
    entry = safe < 0 ? entry : solver->arc_entry[safe];
    int first = safe < 0 ? solver->first_arc[entry] : safe;
    int count = safe < 0 ? solver->first_arc[entry + 1] - first : 1;
    /* The best assignment's machine first: a better one is often near it. */
    int start = 0;
    while (start + 1 < count && solver->arc_machine[first + start] != solver->best_machines[entry])
        start++;
    for (int i = 0; i < count; i++) {
        int machine = solver->arc_machine[first + (start + i) % count];
        double room = tree->room[machine];
        if (solver->sizes[entry] > room)
            continue;
        tree->room[machine] = room - solver->sizes[entry];
        solver->placed[entry] = machine;
        SearchEnd end = search_reserved(tree, left - 1);
        if (end != SEARCH_NONE)
            return end;
        tree->room[machine] = room;
        solver->placed[entry] = UNPLACED;
    }
    return SEARCH_NONE;
}

/* Under `all`, the machines are filled one at a time, slowest first. */
typedef struct {
    int leaf;     /* the machine's place among the fastest first */
    int from;     /* the first rank that may still join it */
    int left;     /* entries */
    double spare; /* the room that may go unused from here on */
} Filling;

static SearchEnd fill(Tree *tree, Filling at, double smallest_passed);

static SearchEnd close_machine(Tree *tree, Filling at)
{
    double room = tree->room[tree->solver->soonest.machines[at.leaf]];
    if (at.leaf == 0 || room > at.spare)
        return SEARCH_NONE;
    return fill(tree, (Filling){at.leaf - 1, 0, at.left, at.spare - room}, INFINITY);
}

static SearchEnd fill(Tree *tree, Filling at, double smallest_passed)
{
    Solver *solver = tree->solver;
    if (at.left == 0 || tree->effort <= 0 || is_cancelled(solver))
        return at.left == 0 ? SEARCH_FOUND : SEARCH_TIRED;
    int machine = solver->soonest.machines[at.leaf];
    double room = tree->room[machine];
    /* Where the machines left are alike, this one may as well take the largest job. */
    bool forced = at.from == 0 && solver->speeds[machine] == solver->instance->fastest;
    tree->effort -= 1 + (solver->count - at.from) / 2;
    for (int rank = at.from; rank < solver->count; rank++) {
        SizedEntry job = solver->order[rank];
        if (solver->placed[job.entry] != UNPLACED || job.size == smallest_passed ||
            (job.size > room && !forced))
            continue;
        if (job.size > room)
            return SEARCH_NONE;
        tree->room[machine] = room - job.size;
        solver->placed[job.entry] = machine;
        SearchEnd end =
            fill(tree, (Filling){at.leaf, rank + 1, at.left - 1, at.spare}, smallest_passed);
        if (end != SEARCH_NONE)
            return end;
        tree->room[machine] = room;
        solver->placed[job.entry] = UNPLACED;
        if (forced)
            return SEARCH_NONE;
        smallest_passed = job.size;
    }
    /* A machine that a job passed over would still fit on need not be considered. */
    return smallest_passed <= room ? SEARCH_NONE : close_machine(tree, at);
}

static SearchEnd search_anywhere(Tree *tree)
{
    const Solver *solver = tree->solver;
    /* No more machines than jobs are of use, and the fastest are best. */
    int machines = solver->machine_count < solver->count ? solver->machine_count : solver->count;
    double spare = -solver->total_size * (1 - TOLERANCE / 100);
    for (int leaf = 0; leaf < machines; leaf++)
        spare += tree->room[solver->soonest.machines[leaf]];
    return fill(tree, (Filling){machines - 1, 0, solver->count, spare}, INFINITY);
}

void branch_and_bound(Solver *solver, int64_t effort)
{
    Tree tree = {solver, solver->capacity, effort};
    bool anywhere = solver->anywhere;
    if (solver->count > DEEPEST)
        return;
    problem_need_order(solver);
    if (!anywhere)
        problem_need_incidence(solver);
    while (!is_proved(solver)) {
        set_capacities(solver, solver->best.makespan * (1 - TOLERANCE / 2));
        memset(solver->placed, UNPLACED, solver->count * sizeof(int));
        SearchEnd end = anywhere ? search_anywhere(&tree) : search_reserved(&tree, solver->count);
        if (end == SEARCH_NONE)
            raise_bound(solver, solver->best.makespan, BOUND_SEARCH);
        if (end != SEARCH_FOUND)
            return;
        problem_offer(solver);
    }
}
