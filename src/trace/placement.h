/* Where the jobs of a sample stand at one step: whole, split, or not yet placed. */
#ifndef SLBR_TRACE_PLACEMENT_H
#define SLBR_TRACE_PLACEMENT_H

#include "assign/solver.h"

typedef struct {
    int piece_count;
    Piece *pieces;      /* by machine, and within one in the order that they were given */
    int *machine_first; /* machines + 1 places in `pieces` */
    int *by_entry;      /* the places in `pieces`, grouped by entry */
    int *entry_first;   /* entries + 1 places in `by_entry` */
    double *loads;      /* by machine */
    int *fullest;       /* the machines, by falling load */
    double makespan;
    Arena arena;
} Placement;

/* O(pieces + entries + machines log machines). Free it even after a failure. */
bool placement_build(Placement *placement, const Instance *instance, const Sample *sample,
                     const Piece *pieces, int count, Error *error);
void placement_free(Placement *placement);

/* How much of the entry is on the machine. O(pieces of the entry). */
double placement_part(const Placement *placement, int entry, int machine);

static inline int placement_pieces_of(const Placement *placement, int entry)
{
    return placement->entry_first[entry + 1] - placement->entry_first[entry];
}

static inline const Piece *placement_piece(const Placement *placement, int entry, int index)
{
    return &placement->pieces[placement->by_entry[placement->entry_first[entry] + index]];
}

#endif
