/* The syntax of lessons and sheets: "key: value" lines, indented lines that go on, "#" before a
 * comment, and "---" between the parts. */
#ifndef SLBR_READ_ENTRIES_H
#define SLBR_READ_ENTRIES_H

#include "base/arena.h"

typedef struct {
    const char *key; /* NULL for "---" */
    char *value;     /* in the arena; the visitor may change it */
    size_t line;
} KeyLine;

typedef bool KeyLineVisit(void *context, const KeyLine *entry, Error *error);

/* `part` is what follows a "---", such as "a step". A failure gets its line as its place. */
bool entries_read(const char *text, const char *part, Arena *arena, KeyLineVisit *visit,
                  void *context, Error *error);

/* `number` may be NULL. */
bool entries_whole(const char *text, int least, int most, int *number, Error *error);

#endif
