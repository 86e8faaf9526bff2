#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *memory_array(size_t count, size_t size, Error *error)
{
    void *array = calloc(count ? count : 1, size);
    if (!array)
        FAIL_MEMORY(error);
    return array;
}

char *memory_string(const char *text, Error *error)
{
    char *copy = strdup(text);
    if (!copy)
        FAIL_MEMORY(error);
    return copy;
}

bool memory_grow(void *array, size_t *capacity, size_t needed, size_t size, Error *error)
{
    if (needed <= *capacity)
        return true;
    size_t wanted = needed > 2 * *capacity ? needed : 2 * *capacity;
    if (wanted > SIZE_MAX / 2 / size)
        return FAIL_MEMORY(error);
    void *items;
    memcpy(&items, array, sizeof items);
    items = realloc(items, wanted * size);
    if (!items)
        return FAIL_MEMORY(error);
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}
