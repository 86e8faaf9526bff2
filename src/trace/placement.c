#include "trace/placement.h"

#include <stdlib.h>

typedef struct {
    double load;
    int machine;
} Ranked;

static int fuller_first(const void *left, const void *right)
{
    const Ranked *a = left;
    const Ranked *b = right;
    if (a->load != b->load)
        return a->load > b->load ? -1 : 1;
    return a->machine - b->machine;
}

static void rank_machines(Placement *placement, Ranked *ranked, int count)
{
    for (int machine = 0; machine < count; machine++)
        ranked[machine] = (Ranked){placement->loads[machine], machine};
    qsort(ranked, count, sizeof *ranked, fuller_first);
    for (int rank = 0; rank < count; rank++)
        placement->fullest[rank] = ranked[rank].machine;
    placement->makespan = ranked[0].load;
}

/* Turns counts into the ends of their groups; filling backwards then leaves the starts. */
static void accumulate(int *counts, int group_count)
{
    for (int group = 0; group < group_count; group++)
        counts[group + 1] += counts[group];
}

static void group_pieces(Placement *placement, const Piece *pieces, int machines, int entries)
{
    int count = placement->piece_count;
    for (int i = 0; i < count; i++) {
        placement->machine_first[pieces[i].machine]++;
        placement->entry_first[pieces[i].entry]++;
    }
    accumulate(placement->machine_first, machines);
    accumulate(placement->entry_first, entries);
    for (int i = count - 1; i >= 0; i--) {
        int place = --placement->machine_first[pieces[i].machine];
        placement->pieces[place] = pieces[i];
        placement->by_entry[--placement->entry_first[pieces[i].entry]] = place;
    }
}

bool placement_build(Placement *placement, const Instance *instance, const Sample *sample,
                     const Piece *pieces, int count, Error *error)
{
    int machines = instance->machines.count;
    *placement = (Placement){.piece_count = count};
    Arena *arena = &placement->arena;
    placement->pieces = ARENA_NEW(arena, Piece, count);
    placement->machine_first = ARENA_NEW(arena, int, machines + 1);
    placement->by_entry = ARENA_NEW(arena, int, count);
    placement->entry_first = ARENA_NEW(arena, int, sample->count + 1);
    placement->loads = ARENA_NEW(arena, double, machines);
    placement->fullest = ARENA_NEW(arena, int, machines);
    Ranked *ranked = ARENA_NEW(arena, Ranked, machines);
    if (!arena_ok(arena, error))
        return false;

    group_pieces(placement, pieces, machines, sample->count);
    for (int i = 0; i < count; i++)
        placement->loads[pieces[i].machine] +=
            instance_work(instance, sample->jobs[pieces[i].entry], pieces[i].machine,
                          pieces[i].part * sample->sizes[pieces[i].entry]);
    for (int machine = 0; machine < machines; machine++)
        placement->loads[machine] /= instance->speeds[machine];
    rank_machines(placement, ranked, machines);
    return true;
}

void placement_free(Placement *placement)
{
    arena_free(&placement->arena);
    *placement = (Placement){0};
}

double placement_part(const Placement *placement, int entry, int machine)
{
    for (int i = 0; i < placement_pieces_of(placement, entry); i++)
        if (placement_piece(placement, entry, i)->machine == machine)
            return placement_piece(placement, entry, i)->part;
    return 0;
}
