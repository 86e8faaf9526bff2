/* Jobs' times in the system, in constant memory: their sum, and a histogram whose cells are at most
 * 0.2% wide. Start from a zeroed one with `unit` set. */
#ifndef SLBR_PROCESS_WAITS_H
#define SLBR_PROCESS_WAITS_H

#include <stdint.h>

enum {
    WAITS_OCTAVES = 44,
    WAITS_OCTAVE_CELLS = 512,
    WAITS_CELLS = WAITS_OCTAVES * WAITS_OCTAVE_CELLS,
};

typedef struct {
    double unit; /* a typical time; the cells reach from 2^-12 to 2^32 of it */
    int64_t count;
    double sum;
    int64_t cells[WAITS_CELLS];
} Waits;

void waits_add(Waits *waits, double time);
void waits_merge(Waits *waits, const Waits *more);

/* The cell of the nearest-rank quantile. */
int waits_cell(const Waits *waits, double fraction);

/* Where a cell begins; a fraction of a cell lies inside it. */
double waits_time(const Waits *waits, double cell);

/* The share of the jobs that lie in later cells. */
double waits_share_above(const Waits *waits, int cell);

#endif
