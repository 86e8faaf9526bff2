/* Push-relabel on the machines alone: work moves from one to another through a job that has both.
 * A label is a lower bound on the moves from a machine to one with room. */
#include <string.h>

#include "assign/workspace.h"

enum {
    STUCK = 1 << 30,
    NARROW = 8, /* machines of a job, up to which looking at all costs less than keeping track */
    UNKNOWN = -1,
};

void flow_activate_all(Solver *solver)
{
    solver->active_count = solver->machine_count;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->active[machine] = machine;
}

static inline bool is_overfull(const Solver *solver, int machine, double slack)
{
    return solver->work[machine] > solver->capacity[machine] * (1 + slack);
}

/* Makes the labels exact, by a search backwards from the machines with room. */
static void relabel_all(Solver *solver)
{
    int *label = solver->label;
    int *queue = solver->queue;
    const int *arc_machine = solver->arc_machine;
    bool wide = solver->widest > NARROW;
    int end = 0;
    if (wide)
        memset(solver->lowest, UNKNOWN, solver->count * sizeof *solver->lowest);
    for (int i = 0; i < solver->active_count; i++) {
        int machine = solver->active[i];
        bool has_room = solver->work[machine] < solver->capacity[machine];
        label[machine] = has_room ? 0 : STUCK;
        solver->cursor[machine] = solver->first_incident[machine];
        queue[end] = machine;
        end += has_room;
    }
    for (int next = 0; next < end && end < solver->active_count; next++) {
        int machine = queue[next];
        for (int i = solver->first_incident[machine]; i < solver->first_incident[machine + 1];
             i++) {
            int entry = solver->arc_entry[solver->incident[i]];
            if (wide && solver->lowest[entry].arc != UNKNOWN)
                continue;
            if (wide)
                solver->lowest[entry] = (LowestArc){solver->incident[i], label[machine]};
            for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++) {
                if (label[arc_machine[arc]] == STUCK && solver->flow[arc] > 0) {
                    label[arc_machine[arc]] = label[machine] + 1;
                    queue[end++] = arc_machine[arc];
                }
            }
        }
    }
}

/* A ring of the overfull machines, in `queue`. */
typedef struct {
    Solver *solver;
    double slack;
    int next;
    int end;
    int64_t looks;
} Pusher;

static void enqueue(Pusher *pusher, int machine)
{
    Solver *solver = pusher->solver;
    if (solver->queued[machine] || solver->label[machine] == STUCK ||
        !is_overfull(solver, machine, pusher->slack))
        return;
    solver->queued[machine] = true;
    solver->queue[pusher->end] = machine;
    pusher->end = pusher->end == solver->machine_count ? 0 : pusher->end + 1;
}

/* Labels only rise, so the search goes on from the last find, and ends at one as low as that was.
 */
static int lowest_arc(const Solver *solver, int entry)
{
    LowestArc *last = &solver->lowest[entry];
    int first = solver->first_arc[entry];
    int end = solver->first_arc[entry + 1];
    int start = last->arc == UNKNOWN ? first : last->arc;
    LowestArc found = {start, solver->label[solver->arc_machine[start]]};
    for (int step = 1, arc = start; step < end - first && found.label > last->label; step++) {
        arc = arc + 1 < end ? arc + 1 : first;
        if (solver->label[solver->arc_machine[arc]] < found.label)
            found = (LowestArc){arc, solver->label[solver->arc_machine[arc]]};
    }
    *last = found;
    return found.arc;
}

/* The arc of the same job whose machine has the lowest label, or -1 if it has no other. For a wide
 * job it may be `own` itself, which only makes a label rise more slowly. */
static inline int lowest_other_arc(const Solver *solver, int own)
{
    int entry = solver->arc_entry[own];
    if (solver->first_arc[entry + 1] - solver->first_arc[entry] > NARROW)
        return lowest_arc(solver, entry);
    int lowest = -1;
    for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
        if (arc != own && (lowest < 0 || solver->label[solver->arc_machine[arc]] <
                                             solver->label[solver->arc_machine[lowest]]))
            lowest = arc;
    return lowest;
}

static void relabel(Pusher *pusher, int machine)
{
    Solver *solver = pusher->solver;
    int lowest = STUCK;
    for (int i = solver->first_incident[machine]; i < solver->first_incident[machine + 1]; i++) {
        int own = solver->incident[i];
        int other = solver->flow[own] > 0 ? lowest_other_arc(solver, own) : -1;
        if (other >= 0 && solver->label[solver->arc_machine[other]] < lowest) {
            lowest = solver->label[solver->arc_machine[other]];
            solver->cursor[machine] = i;
        }
    }
    solver->label[machine] = lowest >= solver->active_count ? STUCK : lowest + 1;
    pusher->looks += 2 + solver->first_incident[machine + 1] - solver->first_incident[machine];
}

static void discharge(Pusher *pusher, int machine)
{
    Solver *solver = pusher->solver;
    double excess = solver->work[machine] - solver->capacity[machine];
    int end = solver->first_incident[machine + 1];
    for (int i = solver->cursor[machine]; i < end; i++) {
        int own = solver->incident[i];
        int other = solver->flow[own] > 0 ? lowest_other_arc(solver, own) : -1;
        if (other < 0 || solver->label[solver->arc_machine[other]] >= solver->label[machine])
            continue;
        double moved = least(excess, solver->flow[own]);
        solver->flow[own] -= moved;
        solver->flow[other] += moved;
        solver->work[solver->arc_machine[other]] += moved;
        enqueue(pusher, solver->arc_machine[other]);
        excess -= moved;
        if (excess == 0) {
            solver->work[machine] = solver->capacity[machine];
            solver->cursor[machine] = i;
            return;
        }
    }
    solver->work[machine] = solver->capacity[machine] + excess;
    relabel(pusher, machine);
    enqueue(pusher, machine);
}

/* Pushes until the labels have gone stale; false if there was nothing to push. */
static bool push_round(Solver *solver, double slack)
{
    Pusher pusher = {.solver = solver, .slack = slack};
    int64_t stale = 0;
    for (int i = 0; i < solver->active_count; i++) {
        int machine = solver->active[i];
        solver->queued[machine] = false;
        stale += 1 + solver->first_incident[machine + 1] - solver->first_incident[machine];
        enqueue(&pusher, machine);
    }
    bool any = pusher.end != 0;
    while (pusher.next != pusher.end && pusher.looks <= stale / 2) {
        int machine = solver->queue[pusher.next];
        pusher.next = pusher.next == solver->machine_count ? 0 : pusher.next + 1;
        solver->queued[machine] = false;
        discharge(&pusher, machine);
    }
    return any;
}

static bool any_overfull(const Solver *solver, double slack)
{
    for (int i = 0; i < solver->active_count; i++)
        if (is_overfull(solver, solver->active[i], slack))
            return true;
    return false;
}

bool flow_settle(Solver *solver, double slack)
{
    do {
        if (!any_overfull(solver, slack) || is_cancelled(solver))
            return true;
        problem_need_incidence(solver);
        relabel_all(solver);
    } while (push_round(solver, slack));

    /* The others keep labels below STUCK, so later searches pass them by. */
    int kept = 0;
    for (int i = 0; i < solver->active_count; i++)
        if (solver->label[solver->active[i]] == STUCK)
            solver->active[kept++] = solver->active[i];
    solver->active_count = kept;
    return false;
}
