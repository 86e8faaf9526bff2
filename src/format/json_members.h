/* A struct's plain fields as members of a JSON object. One table serves writing and reading, so
 * the two cannot drift apart. A table ends with a row without a key. */
#ifndef SLBR_FORMAT_JSON_MEMBERS_H
#define SLBR_FORMAT_JSON_MEMBERS_H

#include <stddef.h>

#include "format/json.h"
#include "read/json_span.h"

typedef enum {
    MEMBER_INT,    /* from `least` to `most`; writing clamps it, so that it always reads back */
    MEMBER_NUMBER, /* a double; null stands for one that is not finite, and reads as infinity */
    MEMBER_FLAG,
    MEMBER_WORD,     /* an array of `most` chars */
    MEMBER_CHOICE,   /* an enum, written as one of `words`, which ends with NULL */
    MEMBER_SEED,     /* a uint64_t, as a string, since many readers would round it as a number */
    MEMBER_ESTIMATE, /* {mean, ci95}; left out without samples; read as two, or one if no interval
                      */
} MemberType;

typedef struct {
    const char *key;
    size_t offset;
    MemberType type;
    int least;
    int most;
    const char *const *words;
} Member;

/* {"k", MEMBER_AT(Side, k, MEMBER_INT), .least = 1, .most = LIMIT_K} */
#define MEMBER_AT(holder, field, member_type) .offset = offsetof(holder, field), .type = member_type

/* Into the object that is open. */
void members_write(JsonWriter *json, const Member *members, const void *holder);

/* A member that is absent leaves its field as it is. A message names the member. */
bool members_read(JsonSpan object, const Member *members, void *holder, Error *error);

/* The same for a list of objects, and an array of structs of `size` bytes each. */
void members_write_list(JsonWriter *json, const char *key, const Member *members,
                        const void *holders, size_t size, int count);
bool members_read_list(JsonSpan list, const Member *members, void *holders, size_t size, int room,
                       int *count, Error *error);

#endif
