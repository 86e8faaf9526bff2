#include "trace/splitting.h"

#include <stdlib.h>

#include "base/memory.h"

/* The parts are those of `known`, or without it equal. */
static bool list_all_parts(Placement *placement, const Arrivals *arrivals, const Placement *known,
                           Error *error)
{
    const Reservation *reservation = arrivals->reservation;
    int count = 0;
    for (int i = 0; i < arrivals->count; i++)
        count += reservation->counts[arrivals->sample->jobs[arrivals->order[i]]];
    Piece *pieces = NEW(Piece, count, error);
    for (int i = 0, used = 0; pieces && i < arrivals->count; i++) {
        int entry = arrivals->order[i];
        int job = arrivals->sample->jobs[entry];
        for (int copy = 0; copy < reservation->counts[job]; copy++) {
            int machine = reservation_of(reservation, job)[copy];
            pieces[used++] = (Piece){entry, machine,
                                     known ? placement_part(known, entry, machine)
                                           : 1.0 / reservation->counts[job]};
        }
    }
    bool ok = pieces && placement_build(placement, arrivals->instance, arrivals->sample, pieces,
                                        count, error);
    free(pieces);
    return ok;
}

bool split_equally(Placement *placement, const Arrivals *arrivals, Error *error)
{
    return list_all_parts(placement, arrivals, NULL, error);
}

static bool *mark_arrived(const Arrivals *arrivals, Arena *arena)
{
    bool *arrived = ARENA_NEW(arena, bool, arrivals->sample->count);
    for (int i = 0; arrived && i < arrivals->count; i++)
        arrived[arrivals->order[i]] = true;
    return arrived;
}

bool split_as_solved(Placement *placement, const Arrivals *arrivals, const Task *task, Error *error)
{
    const Sample *whole = arrivals->sample;
    Arena arena = {0};
    const bool *arrived = mark_arrived(arrivals, &arena);
    int *entries = ARENA_NEW(&arena, int, arrivals->count);
    Sample some = {0, ARENA_NEW(&arena, int, arrivals->count),
                   ARENA_NEW(&arena, double, arrivals->count)};
    Solver *solver = arena_ok(&arena, error) ? solver_new(arrivals->instance, error) : NULL;
    for (int entry = 0; solver && entry < whole->count; entry++) {
        if (!arrived[entry])
            continue;
        entries[some.count] = entry;
        some.jobs[some.count] = whole->jobs[entry];
        some.sizes[some.count++] = whole->sizes[entry];
    }
    Solution solution;
    bool ok =
        solver && solver_solve(solver, arrivals->reservation, &some,
                               &(SolveOptions){.trace = true, .task = task}, &solution, error);
    for (int i = 0; ok && i < solution.piece_count; i++)
        solution.pieces[i].entry = entries[solution.pieces[i].entry];
    ok = ok && placement_build(placement, arrivals->instance, whole, solution.pieces,
                               solution.piece_count, error);
    solver_free(solver);
    arena_free(&arena);
    return ok;
}

bool split_as_foreseen(Placement *placement, const Arrivals *arrivals, const Solution *solution,
                       Error *error)
{
    Arena arena = {0};
    const bool *arrived = mark_arrived(arrivals, &arena);
    Piece *pieces = ARENA_NEW(&arena, Piece, solution->piece_count);
    bool ok = arena_ok(&arena, error);
    int count = 0;
    for (int i = 0; ok && i < solution->piece_count; i++)
        if (arrived[solution->pieces[i].entry])
            pieces[count++] = solution->pieces[i];
    ok = ok &&
         placement_build(placement, arrivals->instance, arrivals->sample, pieces, count, error);
    arena_free(&arena);
    return ok;
}

bool split_before_last(Placement *placement, const Arrivals *arrivals, const Task *task,
                       Error *error)
{
    Arrivals earlier = *arrivals;
    Placement known = {0};
    earlier.count--;
    bool ok = split_as_solved(&known, &earlier, task, error) &&
              list_all_parts(placement, arrivals, &known, error);
    placement_free(&known);
    return ok;
}

static double gain_of(const Piece *piece, const Placement *after)
{
    return placement_part(after, piece->entry, piece->machine) - piece->part;
}

Outflow largest_outflow(const Placement *before, const Placement *after, const Sample *sample)
{
    Outflow largest = {{0, 0, 0}, 0};
    for (const Piece *piece = before->pieces; piece < before->pieces + before->piece_count;
         piece++) {
        double lost = -gain_of(piece, after);
        if (lost > 1e-6 && lost * sample->sizes[piece->entry] > largest.amount)
            largest = (Outflow){{piece->entry, piece->machine, piece->machine},
                                lost * sample->sizes[piece->entry]};
    }
    double most = 0;
    for (int i = 0; largest.amount > 0 && i < placement_pieces_of(before, largest.move.entry);
         i++) {
        const Piece *piece = placement_piece(before, largest.move.entry, i);
        if (gain_of(piece, after) > most) {
            most = gain_of(piece, after);
            largest.move.to = piece->machine;
        }
    }
    return largest;
}
