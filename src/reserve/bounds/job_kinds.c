#include "reserve/bounds/job_kinds.h"

#include <math.h>

#include "base/order.h"

#define MERGED_WORK 0.95       /* the share of the mean work that merged kinds try to cover */
#define STEEPEST 600.0         /* the highest rate times the room, at which exp() still holds */
#define RATE_RATIO 1.2         /* between the fluid's points */
#define JUST_BELOW (1 - 1e-12) /* so that a size on the grid falls in its own cell */

enum {
    FEWEST_CELLS = 64,
    MOST_CELLS = 8192,
    MOST_MERGED_CELLS = 1024,
};

/* The size of the job that a unit of work belongs to, on average. */
static double weighted_size(const Law *law)
{
    if (!(law->mean > 0))
        return 0;
    return isfinite(law->variance) ? law->mean + law->variance / law->mean
                                   : fmax(law_quantile(law, 0.99), law->mean / law->positive);
}

/* The ratio of sizes within a kind at which the kinds reach down to most of the work. */
static double merging_ratio(const Instance *instance, const Keyed *ranked)
{
    double left = MERGED_WORK * instance->total_mean;
    int last = 0;
    for (; last + 1 < instance->block_count && ranked[last + 1].key > 0 && left > 0; last++) {
        const JobBlock *block = &instance->blocks[ranked[last].item];
        left -= block->count * block->law.mean;
    }
    return pow(ranked[0].key / ranked[last].key, 1.0 / MOST_KINDS) / JUST_BELOW;
}

static void sort_into_kinds(GridKinds *kinds, const Instance *instance, const Keyed *ranked,
                            bool merging)
{
    double ratio = merging ? merging_ratio(instance, ranked) : 0;
    double largest = INFINITY;
    for (const Keyed *next = ranked; next < ranked + instance->block_count; next++) {
        bool joins = next->key * ratio >= largest;
        kinds->kind_of[next->item] = -1;
        if (!(next->key > 0) || (!joins && kinds->count == MOST_KINDS))
            continue;
        if (!joins) {
            largest = next->key;
            kinds->count++;
        }
        GridKind *kind = &kinds->of[kinds->count - 1];
        kinds->kind_of[next->item] = kinds->count - 1;
        kind->count += instance->blocks[next->item].count;
        kind->merged = joins;
    }
}

static bool divides(double step, const Law *law)
{
    for (int i = 0; i < law->outcome_count; i++) {
        double steps = law->outcomes[i].value / step;
        if (fabs(steps - round(steps)) > 1e-13 * steps)
            return false;
    }
    return law->outcome_count > 0;
}

/* The longest step that leaves every size whole, if there is one. Else one of about `least` that
 * leaves the largest size of the first finite law whole. */
static double choose_step(const Instance *instance, const Keyed *ranked, int count, double least)
{
    double anchor = 0;
    for (int i = count - 1; i >= 0; i--)
        if (instance->blocks[ranked[i].item].law.outcome_count > 0)
            anchor = instance->blocks[ranked[i].item].law.highest;
    if (anchor < least)
        return least;
    for (int parts = 1; anchor / parts >= least; parts++) {
        int whole = 0;
        while (whole < count && divides(anchor / parts, &instance->blocks[ranked[whole].item].law))
            whole++;
        if (whole == count || parts == MOST_CELLS)
            return anchor / parts;
    }
    return anchor / floor(anchor / least);
}

static double pass_work(const GridKinds *kinds, const Instance *instance, const Keyed *ranked,
                        int cells)
{
    double work = 0;
    for (int i = 0; i < kinds->count; i++) {
        int outcomes = instance->blocks[ranked[i].item].law.outcome_count;
        work +=
            cells * (2 + fmin(outcomes && !kinds->of[i].merged ? outcomes : cells, cells / 2.0));
    }
    return work;
}

static void add_cell(GridKind *kind, CellChance chance)
{
    if (chance.cell == 0)
        kind->own = chance;
    else if (chance.low + chance.high > 0)
        kind->cells[kind->cell_count++] = chance;
}

static void cut_law(GridKind *kind, const Law *law, double step, int cells)
{
    double survival = 1;
    double tail = law->mean;
    for (int cell = 0; cell < cells; cell++) {
        double next_survival = law_survival(law, (cell + 1) * step);
        double next_tail = law_tail(law, (cell + 1) * step);
        double chance = fmax(survival - next_survival, 0);
        /* The subtractions lose digits, so this errs towards the lower end. */
        double high = (tail - next_tail - 1e-13 * law->mean) / step - cell * chance;
        high = fmin(fmax(high, 0), chance);
        add_cell(kind, (CellChance){cell, chance - high, high});
        survival = next_survival;
        tail = next_tail;
    }
}

/* Given that it is not 0, the kind's size is stochastically below each member's. It is 0 with the
 * members' mean chance: by concavity, that errs the safe way. */
static void cut_least_law(GridKinds *kinds, int index, const Instance *instance, double *least)
{
    GridKind *kind = &kinds->of[index];
    double positive = 0;
    for (int cell = 0; cell < kinds->cells; cell++)
        least[cell] = 1;
    for (int block = 0; block < instance->block_count; block++) {
        const Law *law = &instance->blocks[block].law;
        if (kinds->kind_of[block] != index)
            continue;
        positive += instance->blocks[block].count * law->positive / kind->count;
        for (int cell = 0; cell < kinds->cells && least[cell] > 0; cell++)
            least[cell] =
                fmin(least[cell], law_survival(law, (cell + 1) * kinds->step) / law->positive);
    }
    double survival = 1;
    for (int cell = 0; cell < kinds->cells; cell++) {
        double next = fmin(survival, positive * least[cell]);
        add_cell(kind, (CellChance){cell, survival - next, 0});
        survival = next;
    }
}

/* Of all laws with this least size, mean and variance, the one on two points has the largest mean
 * of exp(-rate x size) (Bennett). A job of infinite variance is left out. */
static void add_fluid(GridKinds *kinds, const JobBlock *block)
{
    const Law *law = &block->law;
    double lowest = law->outcome_count > 0 ? law->outcomes[0].value : 0;
    double rest = fmax(law->mean - lowest, 0);
    double far = rest > 0 ? rest + law->variance / rest : 1;
    for (int point = 1; point < FLUID_POINTS && isfinite(law->variance); point++) {
        double rate = kinds->rates[point];
        kinds->fluid[point] +=
            block->count * (log1p(rest / far * expm1(-rate * far)) - rate * lowest);
    }
}

bool job_kinds_make(GridKinds *kinds, const Instance *instance, double room, double work,
                    bool merging, Arena *arena, Error *error)
{
    Keyed *ranked = ARENA_NEW(arena, Keyed, instance->block_count);
    double *least = ARENA_NEW(arena, double, MOST_CELLS + 2);
    *kinds = (GridKinds){.kind_of = ARENA_NEW(arena, int, instance->block_count)};
    if (!arena_ok(arena, error))
        return false;
    for (int block = 0; block < instance->block_count; block++)
        ranked[block] = (Keyed){weighted_size(&instance->blocks[block].law), block};
    keyed_rank(ranked, instance->block_count, kinds->kind_of); /* only `ranked` is used */
    sort_into_kinds(kinds, instance, ranked, merging);

    int cells = merging ? MOST_MERGED_CELLS : MOST_CELLS;
    while (cells > FEWEST_CELLS && pass_work(kinds, instance, ranked, cells) > work)
        cells -= cells / 8;
    kinds->step = choose_step(instance, ranked, kinds->count, room / cells) * JUST_BELOW;
    kinds->cells = (int)(room / kinds->step) + 1;
    for (int i = 0; i < kinds->count; i++)
        kinds->of[i].cells = ARENA_NEW(arena, CellChance, kinds->cells);
    if (!arena_ok(arena, error))
        return false;
    for (int point = 1; point < FLUID_POINTS; point++)
        kinds->rates[point] = STEEPEST / room * pow(RATE_RATIO, point + 1 - FLUID_POINTS);
    for (int block = 0; block < instance->block_count; block++) {
        int index = kinds->kind_of[block];
        if (index < 0)
            add_fluid(kinds, &instance->blocks[block]);
        else if (!kinds->of[index].merged)
            cut_law(&kinds->of[index], &instance->blocks[block].law, kinds->step, kinds->cells);
    }
    for (int i = 0; i < kinds->count; i++)
        if (kinds->of[i].merged)
            cut_least_law(kinds, i, instance, least);
    return true;
}

/* It is convex, so a chord lies above it. */
double job_kinds_fluid(const GridKinds *kinds, double rate, double *slope)
{
    int point = 1;
    while (point + 1 < FLUID_POINTS && kinds->rates[point] < rate)
        point++;
    *slope = (kinds->fluid[point] - kinds->fluid[point - 1]) /
             (kinds->rates[point] - kinds->rates[point - 1]);
    return kinds->fluid[point - 1] + *slope * (rate - kinds->rates[point - 1]);
}
