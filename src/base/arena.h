/* Many allocations that are checked once and released together. A zeroed Arena is empty. */
#ifndef SLBR_BASE_ARENA_H
#define SLBR_BASE_ARENA_H

#include <stddef.h>

#include "base/error.h"

typedef struct {
    struct ArenaBlock *blocks;
    char *next; /* the unused part of the newest shared block */
    size_t left;
    bool failed;
} Arena;

/* Zeroed. On failure these return NULL, and arena_ok() fails from then on. */
void *arena_array(Arena *arena, size_t count, size_t size);
char *arena_string(Arena *arena, const char *text);

#define ARENA_NEW(arena, type, count) ((type *)arena_array(arena, count, sizeof(type)))

static inline bool arena_ok(const Arena *arena, Error *error)
{
    return !arena->failed || FAIL_MEMORY(error);
}

void arena_free(Arena *arena);

#endif
