#include "exact/state_table.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum {
    FIRST_CAPACITY = 1024,
};

static bool is_free(const char *slot)
{
    return memcmp(slot, &(int){0}, sizeof(int)) == 0;
}

static size_t stride_of(const StateTable *table)
{
    return table->key_bytes + sizeof(double);
}

/* The key's slot, or the free one where it belongs. */
static char *slot_of(const StateTable *table, const void *key)
{
    uint64_t hash = 0;
    for (size_t at = 0; at < table->key_bytes; at += sizeof hash) {
        uint64_t word;
        memcpy(&word, (const char *)key + at, sizeof word);
        hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
        hash ^= hash >> 32;
    }
    for (hash = hash * UINT64_C(0x9e3779b97f4a7c15) >> 32;; hash++) {
        char *slot = table->slots + (hash & (table->capacity - 1)) * stride_of(table);
        if (is_free(slot) || memcmp(slot, key, table->key_bytes) == 0)
            return slot;
    }
}

static bool grow(StateTable *table, Error *error)
{
    size_t stride = stride_of(table);
    StateTable larger = *table;
    larger.capacity = table->capacity ? 2 * table->capacity : FIRST_CAPACITY;
    larger.slots = memory_array(larger.capacity, stride, error);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < table->capacity; i++) {
        const char *slot = table->slots + i * stride;
        if (!is_free(slot))
            memcpy(slot_of(&larger, slot), slot, stride);
    }
    free(table->slots);
    table->slots = larger.slots;
    table->capacity = larger.capacity;
    return true;
}

bool state_table_init(StateTable *table, int machines, Error *error)
{
    *table = (StateTable){.key_bytes = offsetof(PolicyState, work) + machines * sizeof(double)};
    return grow(table, error);
}

void state_table_free(StateTable *table)
{
    free(table->slots);
    *table = (StateTable){0};
}

bool state_table_find(const StateTable *table, const PolicyState *state, double *cost)
{
    const char *slot = slot_of(table, state);
    memcpy(cost, slot + table->key_bytes, sizeof *cost);
    return !is_free(slot);
}

bool state_table_add(StateTable *table, const PolicyState *state, double cost, Error *error)
{
    if (table->count >= table->capacity * 3 / 4 && !grow(table, error))
        return false;
    char *slot = slot_of(table, state);
    memcpy(slot, state, table->key_bytes);
    memcpy(slot + table->key_bytes, &cost, sizeof cost);
    table->count++;
    return true;
}
