#include "reserve/bounds/potential.h"

#include <math.h>

bool tilted_init(Tilted *tilted, const GridKinds *kinds, Arena *arena, Error *error)
{
    for (int i = 0; i < kinds->count; i++) {
        tilted[i].weights = ARENA_NEW(arena, double, kinds->of[i].cell_count);
        tilted[i].sizes = ARENA_NEW(arena, double, kinds->of[i].cell_count);
    }
    return arena_ok(arena, error);
}

/* Relative to the cell's lower end. `decay` is that of one step. */
static double weigh(CellChance chance, double step, double decay, double *size)
{
    double weight = chance.low + chance.high * decay;
    *size = step * (chance.cell + (weight > 0 ? chance.high * decay / weight : 0));
    return weight;
}

static void tilt(Tilted *tilted, const GridKind *kind, double step, double rate, double price)
{
    double decay = exp(-rate * step);
    double power = 1;
    double total = 0;
    tilted->small = weigh(kind->own, step, decay, &tilted->small_mean);
    tilted->large = 0;
    for (int i = 0, last = 0; i < kind->cell_count; last = kind->cells[i++].cell) {
        int cell = kind->cells[i].cell;
        power = cell == last + 1 ? power * decay : exp(-rate * step * cell);
        tilted->weights[i] = power * weigh(kind->cells[i], step, decay, &tilted->sizes[i]);
        tilted->large += tilted->weights[i];
        total += tilted->weights[i] * tilted->sizes[i];
    }
    /* Any positive number would do for the sum, so long as the price is set against the same. */
    tilted->large = fmax(tilted->large, 1e-280);
    tilted->large_mean = total / tilted->large;
    double scale = exp(price);
    for (int i = 0; i < kind->cell_count; i++)
        tilted->weights[i] = tilted->weights[i] / tilted->large * scale;
}

void tilted_set(Tilted *tilted, const GridKinds *kinds, const double *prices)
{
    for (int i = 0; i < kinds->count; i++)
        tilt(&tilted[i], &kinds->of[i], kinds->step, prices[RATE], prices[i]);
}

bool potential_init(Potential *potential, const GridKinds *kinds, unsigned allowed, Arena *arena,
                    Error *error)
{
    *potential =
        (Potential){allowed, ARENA_NEW(arena, double, kinds->cells),
                    ARENA_NEW(arena, int, kinds->cells), ARENA_NEW(arena, double, kinds->cells)};
    return arena_ok(arena, error);
}

/* The mean value after one more job, of which the first `fitting` cells fit. */
static double value_after(const GridKind *kind, const double *weights, int fitting,
                          const double *here)
{
    double sums[4] = {0};
    int i = 0;
    if (fitting > 0 && kind->cells[fitting - 1].cell - kind->cells[0].cell == fitting - 1) {
        const double *first = here - kind->cells[0].cell;
        for (; i + 4 <= fitting; i += 4)
            for (int lane = 0; lane < 4; lane++)
                sums[lane] += weights[i + lane] * first[-i - lane];
    }
    for (; i < fitting; i++)
        sums[i % 4] += weights[i] * here[-kind->cells[i].cell];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

double potential_solve(const Potential *potential, const GridKinds *kinds, const Tilted *tilted,
                       int cells)
{
    int fitting[MOST_KINDS] = {0};
    double work = 0;
    for (int cell = 0; cell < cells; cell++) {
        double best = cell > 0 ? potential->values[cell - 1] : 1;
        potential->choices[cell] = -1;
        for (int i = 0; i < kinds->count && isfinite(best); i++) {
            const GridKind *kind = &kinds->of[i];
            fitting[i] += fitting[i] < kind->cell_count && kind->cells[fitting[i]].cell == cell;
            if (!(potential->kinds >> i & 1))
                continue;
            double value =
                value_after(kind, tilted[i].weights, fitting[i], potential->values + cell);
            work += fitting[i] + 8;
            if (value > best) {
                best = value;
                potential->choices[cell] = i;
            }
        }
        potential->values[cell] = best;
    }
    return work;
}

void potential_add_slopes(const Potential *potential, const GridKinds *kinds, const Tilted *tilted,
                          int cells, double *slopes)
{
    const double *values = potential->values;
    double *visits = potential->visits;
    for (int cell = cells - 1; cell >= 0; cell--) {
        int choice = potential->choices[cell];
        double here = visits[cell];
        visits[cell] = 0;
        if (choice < 0 && cell > 0)
            visits[cell - 1] += here;
        if (choice < 0 || !(here > 1e-9))
            continue;
        const GridKind *kind = &kinds->of[choice];
        const Tilted *law = &tilted[choice];
        double scale = here / values[cell];
        double size = 0;
        for (int i = 0; i < kind->cell_count && kind->cells[i].cell <= cell; i++) {
            double share = scale * law->weights[i] * values[cell - kind->cells[i].cell];
            visits[cell - kind->cells[i].cell] += share;
            size += share * law->sizes[i];
        }
        slopes[choice] += here;
        slopes[RATE] += here * law->large_mean - size;
    }
}
