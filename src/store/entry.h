/* What the database says of a stored session without opening it. */
#ifndef SLBR_STORE_ENTRY_H
#define SLBR_STORE_ENTRY_H

#include <stdint.h>

#include "base/arena.h"

typedef struct {
    int64_t stamp;    /* names this very content: never 0, and new at each change */
    bool recovery;    /* unsaved work, kept apart from the named sessions */
    bool only_viewed; /* a recovery that holds no more than where the user was */
    int64_t origin;   /* of a recovery: the stamp of the save that it went on from, or 0 */
    const char *name;
    const char *note;
    const char *instance; /* its name */
    int machines;
    int jobs;
    int plans;
    const char *results; /* their kinds, as in "comparison, sweep" */
    int64_t saved_at;    /* seconds since 1970 */
} StoreEntry;

/* Newest first. A zeroed StoreListing is empty. */
typedef struct {
    int count;
    StoreEntry *entries;
    size_t capacity;
    Arena arena;
} StoreListing;

void store_listing_free(StoreListing *listing);

#endif
