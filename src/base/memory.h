/* Allocation that reports failure as an Error. Release with free(). */
#ifndef SLBR_BASE_MEMORY_H
#define SLBR_BASE_MEMORY_H

#include <stddef.h>

#include "base/error.h"

/* Zeroed; never NULL for a count of 0. */
void *memory_array(size_t count, size_t size, Error *error);

char *memory_string(const char *text, Error *error);

/* Makes room for `needed` items in the array whose address is `array`, by doubling.
 * New items are not zeroed. On failure the array is as it was. */
bool memory_grow(void *array, size_t *capacity, size_t needed, size_t size, Error *error);

#define NEW(type, count, error) ((type *)memory_array(count, sizeof(type), error))
#define GROW(array, capacity, needed, error)                                                       \
    memory_grow(&(array), &(capacity), needed, sizeof(__typeof__(*(array))), error)

#endif
