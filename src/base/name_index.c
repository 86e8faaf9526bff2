#include "base/name_index.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

typedef struct NameSlot {
    const char *name;
    uint32_t hash;
    int number;
} NameSlot;

uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count)
{
    const unsigned char *byte = bytes;
    for (size_t i = 0; i < count; i++)
        hash = (hash ^ byte[i]) * UINT64_C(0x100000001b3);
    return hash;
}

static uint32_t hash_name(const char *name, size_t length)
{
    uint64_t hash = hash_bytes(HASH_START, name, length);
    return (uint32_t)(hash ^ (hash >> 32));
}

int name_index_find(const NameIndex *index, const char *name, size_t length)
{
    if (index->count == 0)
        return -1;
    uint32_t hash = hash_name(name, length);
    size_t mask = index->capacity - 1;
    for (size_t at = hash & mask; index->slots[at].name; at = (at + 1) & mask) {
        const NameSlot *slot = &index->slots[at];
        if (slot->hash == hash && strncmp(slot->name, name, length) == 0 && !slot->name[length])
            return slot->number;
    }
    return -1;
}

static void place(NameSlot *slots, size_t capacity, NameSlot slot)
{
    size_t at = slot.hash & (capacity - 1);
    while (slots[at].name)
        at = (at + 1) & (capacity - 1);
    slots[at] = slot;
}

static bool enlarge(NameIndex *index, Error *error)
{
    size_t capacity = index->capacity ? 2 * index->capacity : 16;
    NameSlot *slots = NEW(NameSlot, capacity, error);
    if (!slots)
        return false;
    for (size_t at = 0; at < index->capacity; at++)
        if (index->slots[at].name)
            place(slots, capacity, index->slots[at]);
    free(index->slots);
    index->slots = slots;
    index->capacity = capacity;
    return true;
}

bool name_index_add(NameIndex *index, const char *name, int number, Error *error)
{
    if (2 * index->count >= index->capacity && !enlarge(index, error))
        return false;
    place(index->slots, index->capacity, (NameSlot){name, hash_name(name, strlen(name)), number});
    index->count++;
    return true;
}

void name_index_free(NameIndex *index)
{
    free(index->slots);
    *index = (NameIndex){0};
}
