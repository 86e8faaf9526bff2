#include "policy/overshoot.h"

enum {
    MOST_TABLES = 256,
};

static bool has_shape_of(const Law *law, const Law *other)
{
    return law->curve == other->curve && law->parameters[0] == other->parameters[0] &&
           law->parameters[1] == other->parameters[1];
}

static void fill(OvershootTable *table, const Law *law)
{
    double mean = law->mean - law->shift;
    table->law = law;
    for (int step = 0; step < OVERSHOOT_STEPS; step++)
        table->values[step] =
            law_overshoot(law, law->shift + 2 * mean * step / (OVERSHOOT_STEPS - step)) / mean;
}

const OvershootTable *const *overshoot_tables(const Instance *instance, Arena *arena, Error *error)
{
    const OvershootTable **of_block =
        ARENA_NEW(arena, const OvershootTable *, instance->block_count);
    OvershootTable *tables[MOST_TABLES];
    int count = 0;
    for (int block = 0; of_block && block < instance->block_count; block++) {
        const Law *law = &instance->blocks[block].law;
        if (!law->curve || law->mean <= law->shift)
            continue;
        int found = 0;
        while (found < count && !has_shape_of(law, tables[found]->law))
            found++;
        if (found == MOST_TABLES)
            continue;
        if (found == count) {
            tables[count++] = ARENA_NEW(arena, OvershootTable, 1);
            if (!tables[found])
                break;
            fill(tables[found], law);
        }
        of_block[block] = tables[found];
    }
    return arena_ok(arena, error) ? of_block : NULL;
}
