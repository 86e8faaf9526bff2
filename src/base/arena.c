#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHARED_BLOCK = 16384,
    ALIGNMENT = _Alignof(max_align_t),
#ifdef __SANITIZE_ADDRESS__
    LARGEST_SHARED = 0, /* so that the sanitizer sees the end of every array */
#else
    LARGEST_SHARED = 512,
#endif
};

typedef struct ArenaBlock {
    struct ArenaBlock *older;
    max_align_t items[];
} ArenaBlock;

static void *add_block(Arena *arena, size_t bytes)
{
    ArenaBlock *block = calloc(1, sizeof *block + bytes);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->older = arena->blocks;
    arena->blocks = block;
    return block->items;
}

void *arena_array(Arena *arena, size_t count, size_t size)
{
    if (count > SIZE_MAX / 4 / size) {
        arena->failed = true;
        return NULL;
    }
    size_t bytes = (count ? count : 1) * size;
    if (bytes > LARGEST_SHARED)
        return add_block(arena, bytes);

    bytes = (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->left) {
        char *block = add_block(arena, SHARED_BLOCK);
        if (!block)
            return NULL;
        arena->next = block;
        arena->left = SHARED_BLOCK;
    }
    void *array = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return array;
}

char *arena_string(Arena *arena, const char *text)
{
    size_t bytes = strlen(text) + 1;
    char *copy = arena_array(arena, bytes, 1);
    return copy ? memcpy(copy, text, bytes) : NULL;
}

void arena_free(Arena *arena)
{
    /* The arena may itself lie in one of its blocks. */
    ArenaBlock *block = arena->blocks;
    *arena = (Arena){0};
    while (block) {
        ArenaBlock *older = block->older;
        free(block);
        block = older;
    }
}
