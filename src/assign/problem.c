/* Lays one sample out for solving, in a workspace that only ever grows. */
#include <stdlib.h>
#include <string.h>

#include "assign/workspace.h"
#include "base/memory.h"

Solver *solver_new(const Instance *instance, Error *error)
{
    Solver *solver = NEW(Solver, 1, error);
    if (!solver)
        return NULL;
    int machines = instance->machines.count;
    Arena *arena = &solver->machine_arena;
    solver->instance = instance;
    solver->machine_count = machines;
    solver->speeds = instance->speeds;
    solver->paces = ARENA_NEW(arena, double, machines);
    solver->first_incident = ARENA_NEW(arena, int, machines + 1);
    solver->work = ARENA_NEW(arena, double, machines);
    solver->capacity = ARENA_NEW(arena, double, machines);
    solver->wanted = ARENA_NEW(arena, double, machines);
    solver->label = ARENA_NEW(arena, int, machines);
    solver->cursor = ARENA_NEW(arena, int, machines);
    solver->queue = ARENA_NEW(arena, int, machines + 1);
    solver->queued = ARENA_NEW(arena, bool, machines);
    solver->active = ARENA_NEW(arena, int, machines);
    solver->inside = ARENA_NEW(arena, bool, machines);
    solver->densest = ARENA_NEW(arena, int, machines);
    solver->shelves.of = ARENA_NEW(arena, Shelf, machines);
    solver->strains = ARENA_NEW(arena, Strain, machines + 2);
    solver->loads = ARENA_NEW(arena, float, machines + 1);
    solver->core = (Core){.tree = ARENA_NEW(arena, Link, machines),
                          .number = ARENA_NEW(arena, int, machines),
                          .speeds = ARENA_NEW(arena, double, machines),
                          .paces = ARENA_NEW(arena, double, machines),
                          .work = ARENA_NEW(arena, double, machines)};
    solver->unrelated = instance->unrelated ? unrelated_new(instance, arena) : NULL;
    solver->entry_room = -1;
    if (!arena_ok(arena, error)) {
        solver_free(solver);
        return NULL;
    }
    for (int machine = 0; machine < machines; machine++)
        solver->paces[machine] = 1 / instance->speeds[machine];
    return solver;
}

void solver_free(Solver *solver)
{
    if (!solver)
        return;
    solver_free(solver->inner);
    unrelated_close(solver->unrelated);
    sample_free(&solver->restricted);
    sample_free(&solver->magnified);
    soonest_free(&solver->soonest);
    arena_free(&solver->machine_arena);
    arena_free(&solver->arena);
    free(solver);
}

static int room_for(int needed, int had)
{
    return needed <= had ? had : needed + needed / 4 + 16;
}

static void make_shelves(Shelves *shelves, int entries, int machines, Arena *arena)
{
    size_t slots = shelves_slots(entries, machines);
    shelves->sizes = ARENA_NEW(arena, float, slots);
    shelves->entries = ARENA_NEW(arena, int, slots);
    for (int way = 0; way < MOST_EXITS; way++)
        shelves->exits[way] = ARENA_NEW(arena, int, slots);
    shelves->exit_counts = ARENA_NEW(arena, int, entries);
}

static bool make_room(Solver *solver, int entries, int arcs, Error *error)
{
    if (entries <= solver->entry_room && arcs <= solver->arc_room)
        return true;
    entries = room_for(entries, solver->entry_room);
    arcs = room_for(arcs, solver->arc_room);
    Arena *arena = &solver->arena;
    arena_free(arena);
    solver->first_arc = ARENA_NEW(arena, int, entries + 1);
    solver->order = ARENA_NEW(arena, SizedEntry, entries);
    solver->order_spare = ARENA_NEW(arena, SizedEntry, entries);
    solver->placed = ARENA_NEW(arena, int, entries);
    solver->parent_arc = ARENA_NEW(arena, int, entries);
    make_shelves(&solver->shelves, entries, solver->machine_count, arena);
    solver->best_machines = ARENA_NEW(arena, int, entries);
    solver->rounded = ARENA_NEW(arena, int, entries);
    solver->arc_machine = ARENA_NEW(arena, int, arcs);
    solver->arc_entry = ARENA_NEW(arena, int, arcs);
    solver->incident = ARENA_NEW(arena, int, arcs);
    solver->candidates = ARENA_NEW(arena, SizedEntry, arcs);
    solver->flow = ARENA_NEW(arena, double, arcs);
    solver->lowest = ARENA_NEW(arena, LowestArc, entries + 1);
    solver->links = ARENA_NEW(arena, Link, entries);
    bundles_make_room(&solver->bundles, entries, arena);
    solver->core.waiting = ARENA_NEW(arena, Link, entries);
    solver->core.entries = ARENA_NEW(arena, int, entries + 1);
    solver->core.sizes = ARENA_NEW(arena, double, entries + 1);
    solver->core.first_arc = ARENA_NEW(arena, int, entries + 2);
    solver->core.flow = ARENA_NEW(arena, double, arcs + 1);
    solver->core.arc_machine = ARENA_NEW(arena, int, arcs + 1);
    solver->pieces = ARENA_NEW(arena, Piece, (size_t)arcs + entries + solver->machine_count);
    solver->entry_room = arena->failed ? -1 : entries;
    solver->arc_room = arcs;
    return arena_ok(arena, error);
}

/* Lists the restricted jobs, and sets `anywhere` if they are few in this sample too. */
static bool set_restricted_apart(Solver *solver, Error *error)
{
    const Sample *sample = solver->sample;
    Sample *restricted = &solver->restricted;
    if (!restricted->jobs && !sample_init(restricted, solver->instance->jobs.count, error))
        return false;
    int64_t pairs = 0;
    for (int entry = 0; entry < sample->count; entry++) {
        int width = solver->reservation->counts[sample->jobs[entry]];
        if (width == solver->machine_count)
            continue;
        restricted->jobs[restricted->count] = sample->jobs[entry];
        restricted->sizes[restricted->count++] = sample->sizes[entry];
        pairs += width;
    }
    int64_t free_pairs = (int64_t)(sample->count - restricted->count) * solver->machine_count;
    solver->anywhere = restricted->count == 0 || restricted_are_few(pairs, free_pairs) ||
                       pairs + free_pairs > LIMIT_ALLOWED;
    return true;
}

bool problem_open(Solver *solver, const Reservation *reservation, const Sample *sample, bool listed,
                  Error *error)
{
    solver->reservation = reservation;
    solver->sample = sample;
    solver->anywhere = reservation->all;
    solver->restricted.count = 0;
    if (reservation->mostly_all && !listed && !set_restricted_apart(solver, error))
        return false;
    bool anywhere = solver->anywhere;
    int arcs = 0;
    int widest = anywhere ? solver->machine_count : 0;
    double total = 0;
    double largest = 0;
    for (int entry = 0; entry < sample->count; entry++) {
        int width = anywhere ? 0 : reservation->counts[sample->jobs[entry]];
        widest = width > widest ? width : widest;
        total += sample->sizes[entry];
        largest = greatest(largest, sample->sizes[entry]);
        arcs += width;
    }
    /* The restricted jobs' parts need room among the pieces. */
    for (int entry = 0; anywhere && entry < solver->restricted.count; entry++)
        arcs += reservation->counts[solver->restricted.jobs[entry]];
    solver->count = sample->count;
    solver->sizes = sample->sizes;
    solver->has_order = false;
    solver->widest = widest;
    solver->total_size = total;
    solver->largest_size = largest;
    if (!make_room(solver, sample->count, arcs, error))
        return false;
    if (!anywhere)
        return problem_list_arcs(solver, INFINITY) || FAIL(error, "a job has no machine");
    if (solver->soonest.instance || soonest_init(&solver->soonest, solver->instance, error))
        return true;
    soonest_free(&solver->soonest);
    solver->soonest.instance = NULL;
    return false;
}

bool problem_list_arcs(Solver *solver, double limit)
{
    const Reservation *reservation = solver->reservation;
    int *arc_machine = solver->arc_machine;
    int arcs = 0;
    solver->has_incidence = false;
    for (int entry = 0; entry < solver->count; entry++) {
        int job = solver->sample->jobs[entry];
        const int *machines = reservation_of(reservation, job);
        int first = solver->first_arc[entry] = arcs;
        int count = reservation->counts[job];
        if (count == 2 && limit == INFINITY) {
            arc_machine[arcs++] = machines[0];
            arc_machine[arcs++] = machines[1];
            continue;
        }
        for (int i = 0; i < count; i++) {
            arc_machine[arcs] = machines[i];
            arcs += limit == INFINITY || solver->sizes[entry] * solver->paces[machines[i]] <= limit;
        }
        if (arcs == first)
            return false;
    }
    solver->first_arc[solver->count] = arcs;
    return true;
}

void problem_need_incidence(Solver *solver)
{
    if (solver->has_incidence)
        return;
    solver->has_incidence = true;
    int *first = solver->first_incident;
    const int *arc_machine = solver->arc_machine;
    int arcs = solver->first_arc[solver->count];
    memset(first, 0, (solver->machine_count + 1) * sizeof *first);
    for (int arc = 0; arc < arcs; arc++)
        first[arc_machine[arc]]++;
    for (int machine = 0; machine < solver->machine_count; machine++)
        first[machine + 1] += first[machine];
    for (int entry = solver->count - 1, arc = arcs - 1; entry >= 0; entry--) {
        for (int end = solver->first_arc[entry]; arc >= end; arc--) {
            solver->incident[--first[arc_machine[arc]]] = arc;
            solver->arc_entry[arc] = entry;
        }
    }
}

void problem_note_loads(Solver *solver)
{
    double scale = solver->instance->total_speed / solver->total_size;
    for (int machine = 0; machine < solver->machine_count; machine++)
        solver->loads[machine] = (float)(load_of(solver, machine) * scale);
}

double problem_offer(Solver *solver)
{
    memset(solver->work, 0, solver->machine_count * sizeof *solver->work);
    for (int entry = 0; entry < solver->count; entry++)
        solver->work[solver->placed[entry]] += solver->sizes[entry];
    double makespan = 0;
    for (int machine = 0; machine < solver->machine_count; machine++)
        makespan = greatest(makespan, solver->work[machine] / solver->speeds[machine]);
    if (makespan < solver->best.makespan) {
        solver->best.makespan = makespan;
        memcpy(solver->best_machines, solver->placed, solver->count * sizeof(int));
    }
    return makespan;
}
