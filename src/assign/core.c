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

/* The share of the core's load below which an outsider is left out. */
#define LIGHT 0.95

enum {
    TRUNK_SHARE = 4, /* one machine in so many */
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

/* Returns how many links still wait. */
static int grow_tree_to(Core *core, int waiting, int enough)
{
    for (int scan = 0, before = -1;
         scan < MOST_SCANS && core->tree_count > before && core->tree_count < enough; scan++) {
        before = core->tree_count;
        waiting = grow_tree(core, waiting);
    }
    return waiting;
}

/* The trunk carries the most, so it is made of wide links. The others wait at the list's end. */
static void find_tree(Solver *solver, int root)
{
    Core *core = &solver->core;
    double ample = AMPLE * solver->total_size / solver->count;
    double wide = greatest(wide_width(solver), ample);
    const Link *links = solver->links;
    Link *waiting = core->waiting;
    int link_count = solver->link_count;
    int count = 0;
    int narrow = link_count;
    for (int i = 0; i < link_count; i++) {
        double width = link_width(solver, links[i]);
        waiting[count] = waiting[narrow - 1] = links[i];
        count += width > wide;
        narrow -= (width > ample) - (width > wide);
    }
    for (int machine = 0; machine < solver->machine_count; machine++)
        core->number[machine] = machine != root;
    core->tree_count = 0;
    count = grow_tree_to(core, count, solver->machine_count / TRUNK_SHARE);
    memmove(core->waiting + count, core->waiting + narrow, (link_count - narrow) * sizeof(Link));
    grow_tree_to(core, count + link_count - narrow, solver->machine_count);
}

/* Outsiders with less than this load have room to spare, and nearly always all of their jobs. They
 * are left out with those jobs: a set without them has the same density either way. */
static void leave_out_light(Solver *solver, double light)
{
    int *restrict number = solver->core.number;
    for (int machine = 0; machine < solver->machine_count; machine++)
        number[machine] *= load_of(solver, machine) < light ? -1 : 1;
}

static int merge_machines(Solver *solver)
{
    Core *core = &solver->core;
    double speed = 0;
    double work = 0;
    int count = 1;
    for (int machine = 0; machine < solver->machine_count; machine++) {
        int outside = core->number[machine] > 0;
        int inside = core->number[machine] == 0;
        int number = outside * count;
        core->number[machine] = number - (core->number[machine] < 0);
        core->speeds[number] = solver->speeds[machine];
        core->paces[number] = solver->paces[machine];
        core->work[number] = solver->work[machine];
        speed += inside * solver->speeds[machine];
        work += inside * solver->work[machine];
        count += outside;
    }
    core->speeds[0] = speed;
    core->paces[0] = 1 / speed;
    core->work[0] = work;
    return count;
}

/* Lists the jobs that have a machine outside the core, and none that is left out. One more job
 * stands for those within the core. */
static int merge_jobs(Solver *solver)
{
    Core *core = &solver->core;
    const int *first_arc = solver->first_arc;
    const int *arc_machine = solver->arc_machine;
    const int *numbers = core->number;
    int *restrict entries = core->entries;
    int count = 0;
    double confined = 0;
    for (int entry = 0, end = solver->count; entry < end; entry++) {
        int last = first_arc[entry + 1] - 1;
        int outside = numbers[arc_machine[first_arc[entry]]] | numbers[arc_machine[last]];
        for (int arc = first_arc[entry] + 1; arc < last; arc++)
            outside |= numbers[arc_machine[arc]];
        entries[count] = entry;
        count += outside > 0;
        confined += (outside == 0) * solver->sizes[entry];
    }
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
    }
    core->first_arc[count] = arcs;
    core->first_arc[count + 1] = arcs + 1;
    core->arc_machine[arcs] = 0;
    core->sizes[count] = core->flow[arcs] = confined;
    return count + 1;
}

bool core_contract(Solver *solver, int root, Solver *small)
{
    const Core *core = &solver->core;
    find_tree(solver, root);
    if (core->tree_count <= solver->machine_count / CORE_SHARE)
        return false;
    leave_out_light(solver, LIGHT * load_of(solver, root));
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
