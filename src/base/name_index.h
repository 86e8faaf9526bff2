/* A hash table from names to numbers. It borrows the names. A zeroed NameIndex is empty. */
#ifndef SLBR_BASE_NAME_INDEX_H
#define SLBR_BASE_NAME_INDEX_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

typedef struct {
    struct NameSlot *slots;
    size_t capacity;
    size_t count;
} NameIndex;

/* The number filed under the first `length` bytes of `name`, or -1. */
int name_index_find(const NameIndex *index, const char *name, size_t length);

/* The name must be new, and outlive the index. */
bool name_index_add(NameIndex *index, const char *name, int number, Error *error);

void name_index_free(NameIndex *index);

/* FNV-1a. Begin with HASH_START, and pass each result on to hash more. */
#define HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t count);

#endif
