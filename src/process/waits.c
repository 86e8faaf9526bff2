#include "process/waits.h"

#include <math.h>

enum {
    OCTAVES_BELOW = 12,
};

void waits_add(Waits *waits, double time)
{
    int exponent;
    double fraction = 2 * frexp(time / waits->unit, &exponent) - 1;
    int octave = exponent - 1 + OCTAVES_BELOW;
    int cell = octave * WAITS_OCTAVE_CELLS + (int)(fraction * WAITS_OCTAVE_CELLS);
    waits->cells[time == 0 || cell < 0 ? 0 : cell < WAITS_CELLS ? cell : WAITS_CELLS - 1]++;
    waits->count++;
    waits->sum += time;
}

void waits_merge(Waits *waits, const Waits *more)
{
    waits->count += more->count;
    waits->sum += more->sum;
    for (int cell = 0; cell < WAITS_CELLS; cell++)
        waits->cells[cell] += more->cells[cell];
}

int waits_cell(const Waits *waits, double fraction)
{
    int64_t rank = (int64_t)fmax(1, ceil(fraction * (double)waits->count - 1e-9));
    int cell = 0;
    while (cell < WAITS_CELLS - 1 && (rank -= waits->cells[cell]) > 0)
        cell++;
    return cell;
}

double waits_time(const Waits *waits, double cell)
{
    double octaves = cell / WAITS_OCTAVE_CELLS;
    int octave = (int)octaves;
    return cell < 1 ? 0 : waits->unit * ldexp(1 + octaves - octave, octave - OCTAVES_BELOW);
}

double waits_share_above(const Waits *waits, int cell)
{
    int64_t above = 0;
    while (++cell < WAITS_CELLS)
        above += waits->cells[cell];
    return (double)above / (double)waits->count;
}
