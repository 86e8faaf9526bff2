/* From a split of the jobs to whole jobs. */
#include <string.h>

#include "assign/workspace.h"

/* The paper's rounding: the largest of k parts is at least 1/k of the job. */
void round_to_largest_part(Solver *solver)
{
    for (int entry = 0; entry < solver->count; entry++) {
        int largest = solver->first_arc[entry];
        for (int arc = largest + 1; arc < solver->first_arc[entry + 1]; arc++)
            largest = solver->flow[arc] > solver->flow[largest] ? arc : largest;
        solver->placed[entry] = solver->arc_machine[largest];
    }
}

/* A forest over machines (from 0) and jobs (after them), each with the arc to its parent or -1. */
static int *parent_arc(const Solver *solver, int node)
{
    int machines = solver->machine_count;
    return node < machines ? &solver->label[node] : &solver->parent_arc[node - machines];
}

static int parent_of(const Solver *solver, int node)
{
    int arc = *parent_arc(solver, node);
    return node < solver->machine_count ? solver->machine_count + solver->arc_entry[arc]
                                        : solver->arc_machine[arc];
}

static void make_root(const Solver *solver, int node)
{
    for (int carried = -1;;) {
        int arc = *parent_arc(solver, node);
        int parent = arc < 0 ? -1 : parent_of(solver, node);
        *parent_arc(solver, node) = carried;
        if (arc < 0)
            return;
        carried = arc;
        node = parent;
    }
}

/* The arc closes a cycle with the path from its machine up to its job, the root. Shifting work
 * round the cycle keeps every machine's and every job's total, until an arc is empty. */
static void cancel_cycle(const Solver *solver, int closing)
{
    int machines = solver->machine_count;
    int start = solver->arc_machine[closing];
    double moved = solver->flow[closing];
    for (int node = start; *parent_arc(solver, node) >= 0; node = parent_of(solver, node))
        if (node >= machines)
            moved = least(moved, solver->flow[*parent_arc(solver, node)]);
    solver->flow[closing] -= moved;
    for (int node = start, arc; (arc = *parent_arc(solver, node)) >= 0;) {
        int parent = parent_of(solver, node);
        solver->flow[arc] += node < machines ? moved : -moved;
        if (solver->flow[arc] <= 0)
            *parent_arc(solver, node) = -1;
        node = parent;
    }
}

static void add_arc(const Solver *solver, int arc)
{
    int job = solver->machine_count + solver->arc_entry[arc];
    make_root(solver, job);
    int root = solver->arc_machine[arc];
    while (*parent_arc(solver, root) >= 0)
        root = parent_of(solver, root);
    if (root == job)
        cancel_cycle(solver, arc);
    if (solver->flow[arc] > 0)
        *parent_arc(solver, job) = arc;
}

/* Lenstra, Shmoys and Tardos: once the split is a forest, each split job goes to a machine below
 * it, so no machine gains more than one. */
void round_forest(Solver *solver)
{
    problem_need_incidence(solver);
    memset(solver->label, -1, solver->machine_count * sizeof(int));
    memset(solver->parent_arc, -1, solver->count * sizeof(int));
    for (int arc = 0; arc < solver->first_arc[solver->count]; arc++)
        if (solver->flow[arc] > 0)
            add_arc(solver, arc);
    round_to_largest_part(solver);
    for (int machine = 0; machine < solver->machine_count; machine++)
        if (solver->label[machine] >= 0)
            solver->placed[solver->arc_entry[solver->label[machine]]] = machine;
}
