#include <string.h>

#include "assign/workspace.h"

/* Only an empty slot may have size 0. */
#define LEAST_SIZE 1e-20

/* A machine on which the job alone takes as long as the best makespan is no exit. */
static inline bool is_exit(const Solver *solver, int entry, int machine)
{
    return (machine != solver->placed[entry]) &
           (solver->sizes[entry] * solver->paces[machine] < solver->best.makespan);
}

static void share_slots(Solver *solver)
{
    Shelf *of = solver->shelves.of;
    for (int machine = 0; machine < solver->machine_count; machine++)
        of[machine] = (Shelf){.room = SHELF_WINDOW};
    for (int entry = 0; entry < solver->count; entry++)
        of[solver->placed[entry]].room += 2;
    for (int machine = 1; machine < solver->machine_count; machine++)
        of[machine].first = of[machine - 1].first + of[machine - 1].room;
}

static void empty_slots(const Shelves *shelves, size_t slots)
{
    memset(shelves->sizes, 0, slots * sizeof *shelves->sizes);
    for (int way = 0; way < shelves->width; way++) {
        int *exits = shelves->exits[way];
        int filler = way == 0 ? shelves->back : shelves->closed;
        for (size_t slot = 0; slot < slots; slot++)
            exits[slot] = filler;
    }
}

static int list_exits(const Solver *solver, int entry, int slot)
{
    const Shelves *shelves = &solver->shelves;
    int count = 0;
    for (int arc = solver->first_arc[entry]; arc < solver->first_arc[entry + 1]; arc++) {
        int machine = solver->arc_machine[arc];
        bool open = is_exit(solver, entry, machine);
        if (count < shelves->width)
            shelves->exits[count][slot] = open ? machine : shelves->closed;
        count += open;
    }
    return count;
}

void shelves_fill(Solver *solver)
{
    Shelves *shelves = &solver->shelves;
    bool anywhere = solver->anywhere;
    int exits = anywhere || solver->widest < 2 ? 1 : solver->widest - 1;
    shelves->width = exits < MOST_EXITS ? exits : MOST_EXITS;
    shelves->back = solver->machine_count;
    shelves->closed = solver->machine_count + 1;
    /* In units of the grid, floats see an exact fit as one. */
    shelves->scale =
        solver->best.grid > 0 ? 1 / solver->best.grid : solver->count / solver->total_size;
    share_slots(solver);
    empty_slots(shelves, shelves_slots(solver->count, solver->machine_count));
    for (int entry = 0; entry < solver->count; entry++) {
        Shelf *shelf = &shelves->of[solver->placed[entry]];
        int slot = shelf->first + shelf->count;
        int count = anywhere ? solver->machine_count - 1 : list_exits(solver, entry, slot);
        if (is_restricted(solver, entry)) {
            /* It is never pushed back, to a machine that it may not be allowed. */
            count = solver->reservation->counts[solver->sample->jobs[entry]] - 1;
            shelves->exits[0][slot] = count > 0 ? shelves->closed : shelves->back;
        }
        shelves->exit_counts[entry] = count;
        shelves->sizes[slot] =
            (float)((count > 0) * greatest(solver->sizes[entry] * shelves->scale, LEAST_SIZE));
        shelves->entries[slot] = entry;
        shelf->count += count > 0;
    }
}
