/* A short cut to an exactly even split of a large densest set.
 *
 * At the density that set has no room to spare, so a flow must match every small excess with a
 * small gap far away, which is slow. But after the sweeps most of its jobs lie well on both of
 * their machines, and a spanning tree of such jobs can carry all those errors in one pass. The
 * machines on the tree, the core, then act as one, and only the few others need a flow. */
#include <string.h>

#include "assign/workspace.h"

/* A link is used if both its arcs hold this share of the mean size. */
#define AMPLE 0.05

enum {
    MOST_SCANS = 12,
};

/* Scans the waiting links, and keeps those that touch the tree at neither end. */
static int grow_tree(Core *core, int waiting_count)
{
    int *restrict outside = core->number;
    Link *restrict waiting = core->waiting;
    Link *restrict tree = core->tree;
    int count = core->tree_count;
    int kept = 0;
    for (int i = 0; i < waiting_count; i++) {
        Link link = waiting[i];
        int giver = outside[link.giver];
        int taker = outside[link.taker];
        int machines = (link.giver ^ link.taker) & -taker;
        int arcs = (link.from ^ link.to) & -taker;
        tree[count] =
            (Link){link.giver ^ machines, link.taker ^ machines, link.from ^ arcs, link.to ^ arcs};
        count += giver ^ taker;
        outside[link.giver] = outside[link.taker] = giver & taker;
        waiting[kept] = link;
        kept += giver & taker;
    }
    core->tree_count = count;
    return kept;
}

static void find_tree(Solver *solver, int root)
{
    Core *core = &solver->core;
    double ample = AMPLE * solver->total_size / solver->count;
    int waiting = 0;
    for (const Link *link = solver->links; link < solver->links + solver->link_count; link++) {
        core->waiting[waiting] = *link;
        waiting += least(solver->flow[link->from], solver->flow[link->to]) > ample;
    }
    for (int machine = 0; machine < solver->machine_count; machine++)
        core->number[machine] = machine != root;
    core->tree_count = 0;
    for (int scan = 0, before = -1; scan < MOST_SCANS && core->tree_count > before; scan++) {
        before = core->tree_count;
        waiting = grow_tree(core, waiting);
    }
}

static int merge_machines(Solver *solver)
{
    Core *core = &solver->core;
    double speed = 0;
    double work = 0;
    int count = 1;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        int outside = core->number[machine];
        int number = core->number[machine] = outside * count;
        core->speeds[number] = solver->speeds[machine];
        core->paces[number] = solver->paces[machine];
        core->work[number] = solver->work[machine];
        speed += (1 - outside) * solver->speeds[machine];
        work += (1 - outside) * solver->work[machine];
        count += outside;
    }
    core->speeds[0] = speed;
    core->paces[0] = 1 / speed;
    core->work[0] = work;
    return count;
}

/* Lists the jobs that have a machine outside the core. One more job stands for all the others. */
static int merge_jobs(Solver *solver)
{
    Core *core = &solver->core;
    const int *first_arc = solver->first_arc;
    int count = 0;
    for (int entry = 0; entry < solver->count; entry++) {
        int outside = core->number[solver->arc_machine[first_arc[entry]]] |
                      core->number[solver->arc_machine[first_arc[entry + 1] - 1]];
        for (int arc = first_arc[entry] + 1; arc < first_arc[entry + 1] - 1; arc++)
            outside |= core->number[solver->arc_machine[arc]];
        core->entries[count] = entry;
        count += outside > 0;
    }
    double confined = core->work[0];
    int arcs = 0;
    for (int i = 0; i < count; i++) {
        int entry = core->entries[i];
        double in_core = 0;
        core->first_arc[i] = arcs;
        core->sizes[i] = solver->sizes[entry];
        for (int arc = first_arc[entry]; arc < first_arc[entry + 1]; arc++) {
            int number = core->arc_machine[arcs] = core->number[solver->arc_machine[arc]];
            core->flow[arcs] = solver->flow[arc];
            in_core += (number == 0) * solver->flow[arc];
            arcs += number > 0;
        }
        core->arc_machine[arcs] = 0;
        core->flow[arcs] = in_core;
        arcs += arcs - core->first_arc[i] < first_arc[entry + 1] - first_arc[entry];
        confined -= in_core;
    }
    core->first_arc[count] = arcs;
    core->first_arc[count + 1] = arcs + 1;
    core->arc_machine[arcs] = 0;
    core->sizes[count] = core->flow[arcs] = greatest(confined, 0);
    return count + 1;
}

bool core_contract(Solver *solver, int root, Solver *small)
{
    const Core *core = &solver->core;
    find_tree(solver, root);
    if (core->tree_count <= solver->machine_count / CORE_SHARE)
        return false;
    solver->has_incidence = false;
    *small = *solver;
    small->machine_count = merge_machines(solver);
    small->count = merge_jobs(solver);
    small->speeds = core->speeds;
    small->paces = core->paces;
    small->work = core->work;
    small->sizes = core->sizes;
    small->flow = core->flow;
    small->first_arc = core->first_arc;
    small->arc_machine = core->arc_machine;
    return true;
}

static void set_flow(Solver *solver, int arc, double flow)
{
    solver->work[solver->arc_machine[arc]] += flow - solver->flow[arc];
    solver->flow[arc] = flow;
}

/* A job's part in the core keeps its proportions. */
static void take_back_job(Solver *solver, int index)
{
    const Core *core = &solver->core;
    int first = solver->first_arc[core->entries[index]];
    int end = solver->first_arc[core->entries[index] + 1];
    int small_arc = core->first_arc[index];
    int inner = -1;
    double had = 0;
    for (int arc = first; arc < end; arc++) {
        if (core->number[solver->arc_machine[arc]] > 0) {
            set_flow(solver, arc, core->flow[small_arc++]);
        } else {
            had += solver->flow[arc];
            inner = arc;
        }
    }
    if (inner < 0 || core->flow[small_arc] == had)
        return;
    for (int arc = first; arc < end; arc++)
        if (core->number[solver->arc_machine[arc]] == 0)
            set_flow(solver, arc,
                     core->flow[small_arc] * (had > 0 ? solver->flow[arc] / had : arc == inner));
}

/* From the leaves to the root, each member passes on what it has above the load. It is tried out
 * on a copy first, since a tree that fails has heaped the errors up. */
static bool carry(Solver *solver, double load)
{
    const Link *tree = solver->core.tree;
    double *above = solver->capacity;
    for (int machine = 0; machine < solver->machine_count; machine++)
        above[machine] = solver->work[machine] - load * solver->speeds[machine];
    for (int i = solver->core.tree_count - 1; i >= 0; i--) {
        double moved = above[tree[i].giver];
        if (least(solver->flow[tree[i].from] - moved, solver->flow[tree[i].to] + moved) < 0)
            return false;
        above[tree[i].taker] += moved;
    }
    for (int i = solver->core.tree_count - 1; i >= 0; i--) {
        double moved = above[tree[i].giver];
        solver->flow[tree[i].from] -= moved;
        solver->flow[tree[i].to] += moved;
        solver->work[tree[i].giver] -= moved;
        solver->work[tree[i].taker] += moved;
    }
    return true;
}

bool core_expand(Solver *solver, const Solver *small, double slack)
{
    const Core *core = &solver->core;
    for (int index = 0; index < small->count - 1; index++)
        take_back_job(solver, index);
    /* Every member but the root ends a little high, which leaves the root room for rounding. */
    return carry(solver, core->work[0] / core->speeds[0] * (1 + slack));
}
