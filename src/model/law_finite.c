/* Laws with finitely many outcomes: numbers, bernoulli, discrete and empirical. */
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/order.h"
#include "model/law_kind.h"

static int compare_outcomes(const void *left, const void *right)
{
    const Outcome *a = left;
    const Outcome *b = right;
    if (a->value != b->value)
        return a->value < b->value ? -1 : 1;
    /* A total order, so that sums do not depend on the C library's sort. */
    return ORDER_OF(a->probability, b->probability);
}

/* Sorts, merges equal values and drops impossible ones. Returns how many are left. */
static int merge_outcomes(Outcome *outcomes, int count)
{
    qsort(outcomes, count, sizeof *outcomes, compare_outcomes);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (outcomes[i].probability == 0)
            continue;
        if (kept > 0 && outcomes[kept - 1].value == outcomes[i].value)
            outcomes[kept - 1].probability += outcomes[i].probability;
        else
            outcomes[kept++] = outcomes[i];
    }
    return kept;
}

static void accumulate(Outcome *outcomes, int count)
{
    double total = 0;
    for (int i = count - 1; i >= 0; i--)
        total += outcomes[i].probability;
    double weight = 0;
    double mass = 0;
    for (int i = count - 1; i >= 0; i--) {
        weight += outcomes[i].probability;
        mass += outcomes[i].probability * outcomes[i].value;
        outcomes[i].probability /= total;
        outcomes[i].survival = weight / total;
        outcomes[i].tail = mass / total;
    }
}

bool law_from_outcomes(Law *law, Outcome *outcomes, int count, Arena *arena, Error *error)
{
    count = merge_outcomes(outcomes, count);
    if (count == 0)
        return FAIL(error, "a law needs at least one outcome");
    accumulate(outcomes, count);
    Outcome *kept = ARENA_NEW(arena, Outcome, count);
    if (!kept)
        return FAIL_MEMORY(error);
    memcpy(kept, outcomes, count * sizeof *kept);

    *law = (Law){.mean = kept[0].tail,
                 .positive = 1,
                 .highest = kept[count - 1].value,
                 .outcome_count = count,
                 .outcomes = kept};
    if (kept[0].value == 0) {
        law->zero = kept[0].probability;
        law->positive = count > 1 ? kept[1].survival : 0;
    }
    for (int i = 0; i < count; i++) {
        double offset = kept[i].value - law->mean;
        law->variance += kept[i].probability * offset * offset;
    }
    if (count > 1 && law->variance < DBL_MIN)
        law->variance = DBL_MIN;
    return true;
}

bool law_from_values(Law *law, const double *values, int count, int zeros, Arena *arena,
                     Error *error)
{
    Outcome *outcomes = NEW(Outcome, count + 1, error);
    if (!outcomes)
        return false;
    for (int i = 0; i < count; i++)
        outcomes[i] = (Outcome){.value = values[i], .probability = 1};
    outcomes[count].probability = zeros;
    bool ok = law_from_outcomes(law, outcomes, count + 1, arena, error);
    free(outcomes);
    return ok;
}

const Outcome *law_outcome_from(const Law *law, double x)
{
    int low = 0;
    int high = law->outcome_count;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (law->outcomes[middle].value < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low < law->outcome_count ? &law->outcomes[low] : NULL;
}

double law_draw_outcome(const Law *law, Random *random)
{
    int low = law->outcomes[0].value == 0;
    int high = law->outcome_count - 1;
    if (low == high)
        return law->highest;
    /* The last outcome whose survival is above the draw. */
    double draw = random_unit(random) * law->positive;
    while (low < high) {
        int middle = high - (high - low) / 2;
        if (law->outcomes[middle].survival > draw)
            low = middle;
        else
            high = middle - 1;
    }
    return law->outcomes[low].value;
}
