/* A lower bound from forced moves. Under a target, a job with one machine that has room must go
 * there, which may force others. If a job runs out of machines, the target is too low. Each large
 * job is also tried on each of its machines, to see whether that alone ends so. */
#include <string.h>

#include "assign/workspace.h"

enum {
    NO_ROOM = -2,
    LOOKS_PER_ARC = 24, /* for one target */
    BISECTIONS = 4,
};

typedef struct {
    Solver *solver;
    double *room;
    SizedEntry *trail; /* each job that was placed, with the room that its machine had */
    int placed;
    int64_t looks;
} Forcing;

static void place(Forcing *forcing, int entry, int machine)
{
    forcing->trail[forcing->placed++] = (SizedEntry){forcing->room[machine], entry};
    forcing->room[machine] -= forcing->solver->sizes[entry];
    forcing->solver->placed[entry] = machine;
}

static void undo(Forcing *forcing, int placed)
{
    while (forcing->placed > placed) {
        SizedEntry step = forcing->trail[--forcing->placed];
        forcing->room[forcing->solver->placed[step.entry]] = step.size;
        forcing->solver->placed[step.entry] = UNPLACED;
    }
}

/* Places the job if it has just one machine with room; false if it has none. */
static bool force(Forcing *forcing, int entry)
{
    const Solver *solver = forcing->solver;
    int only = NO_ROOM;
    for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++)
        if (solver->sizes[entry] <= forcing->room[solver->arc_machine[arc]])
            only = only == NO_ROOM ? solver->arc_machine[arc] : UNPLACED;
    if (only >= 0)
        place(forcing, entry, only);
    return only != NO_ROOM;
}

/* Follows up the placements from this one on; false at a dead end. */
static bool follow(Forcing *forcing, int from)
{
    const Solver *solver = forcing->solver;
    for (int step = from; step < forcing->placed; step++) {
        int machine = solver->placed[forcing->trail[step].entry];
        int end = solver->first_incident[machine + 1];
        forcing->looks -= end - solver->first_incident[machine];
        for (int i = solver->first_incident[machine];
             i < end && solver->candidates[i].size > forcing->room[machine]; i++) {
            int entry = solver->candidates[i].entry;
            if (solver->placed[entry] == UNPLACED && !force(forcing, entry))
                return false;
        }
    }
    return true;
}

/* Like force(), but a machine counts only if the job's going there is no dead end. */
static bool probe(Forcing *forcing, int entry)
{
    const Solver *solver = forcing->solver;
    int before = forcing->placed;
    int only = NO_ROOM;
    for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++) {
        int machine = solver->arc_machine[arc];
        if (solver->sizes[entry] > forcing->room[machine])
            continue;
        place(forcing, entry, machine);
        bool lives = follow(forcing, before);
        undo(forcing, before);
        if (lives && only >= 0)
            return true;
        only = lives ? machine : only;
    }
    if (only >= 0)
        place(forcing, entry, only);
    return only >= 0 && follow(forcing, before);
}

static bool is_too_low(Solver *solver, double target)
{
    Forcing forcing = {solver, solver->capacity, solver->order_spare, 0,
                       (int64_t)LOOKS_PER_ARC * solver->first_arc[solver->count]};
    set_capacities(solver, target);
    memset(solver->placed, UNPLACED, solver->count * sizeof(int));
    for (int entry = 0; entry < solver->count; entry++)
        if (!force(&forcing, entry))
            return true;
    if (!follow(&forcing, 0))
        return true;
    for (int before = -1; forcing.placed > before;) {
        before = forcing.placed;
        for (int rank = 0; rank < solver->count && forcing.looks > 0 && !is_cancelled(solver);
             rank++)
            if (solver->placed[solver->order[rank].entry] == UNPLACED &&
                !probe(&forcing, solver->order[rank].entry))
                return true;
    }
    return false;
}

static void list_candidates(Solver *solver)
{
    problem_need_order(solver);
    problem_need_incidence(solver);
    memcpy(solver->cursor, solver->first_incident, solver->machine_count * sizeof(int));
    for (const SizedEntry *job = solver->order; job < solver->order + solver->count; job++)
        for (int arc = solver->first_arc[job->entry]; arc < solver->first_arc[job->entry + 1];
             arc++)
            solver->candidates[solver->cursor[solver->arc_machine[arc]]++] = *job;
}

/* Where many small jobs share each machine, nothing is ever forced: this finds that out. */
bool forcing_start(Solver *solver)
{
    const Solution *best = &solver->best;
    double target = best->lower_bound + (best->makespan - best->lower_bound) / 8;
    list_candidates(solver);
    if (!is_too_low(solver, target))
        return false;
    raise_bound(solver, target, BOUND_FORCED);
    return true;
}

void forcing_try_best(Solver *solver)
{
    if (is_too_low(solver, solver->best.makespan * (1 - TOLERANCE / 2)))
        raise_bound(solver, solver->best.makespan, BOUND_FORCED);
}

void forcing_bisect(Solver *solver)
{
    double high = solver->best.makespan;
    for (int step = 0; step < BISECTIONS && !is_proved(solver) && !is_cancelled(solver); step++) {
        double target = (solver->best.lower_bound + high) / 2;
        if (is_too_low(solver, target))
            raise_bound(solver, target, BOUND_FORCED);
        else
            high = target;
    }
}
