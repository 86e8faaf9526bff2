/* Names that differ only by Unicode normalization, or by a no-break space for a space, are one. */
#ifndef SLBR_READ_NAMES_H
#define SLBR_READ_NAMES_H

#include "base/arena.h"
#include "model/roster.h"

/* The spelling that all such names share: the name itself if it is ASCII, else `room`'s text. */
const char *name_normal(const char *name, Name *room);

/* Finds a roster's members by any spelling. It borrows the roster. */
typedef struct {
    const Roster *roster;
    NameIndex others; /* the normal spellings of the members that are spelt otherwise */
    Arena arena;
} NameFinder;

/* O(the names' bytes). Free the finder even after a failure. */
bool name_finder_open(NameFinder *finder, const Roster *roster, Error *error);

/* The member, or -1. */
int name_finder_find(const NameFinder *finder, const char *name);
void name_finder_free(NameFinder *finder);

#endif
