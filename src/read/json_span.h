/* Walks large JSON in place. Jansson's tree takes some hundreds of bytes a value, so the long
 * lists are walked here and only strings and small parts go to Jansson. Nothing is allocated. */
#ifndef SLBR_READ_JSON_SPAN_H
#define SLBR_READ_JSON_SPAN_H

#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

/* The bytes of one value. A zeroed span is a value that is absent. */
typedef struct {
    const char *start;
    const char *end;
} JsonSpan;

/* Checks the nesting and the punctuation of the whole text, naming the line and the column of a
 * fault. Numbers and strings are checked when they are read. O(length). */
bool json_span_open(JsonSpan *span, const char *bytes, size_t length, Error *error);

/* Whether the value begins with '{', '[' or '"'. */
static inline bool json_span_is(JsonSpan span, char opening)
{
    return span.start && *span.start == opening;
}

/* Whether it is exactly this text, as for `true`, `null` or `"all"`. */
bool json_span_equals(JsonSpan span, const char *text);

/* for (JsonWalk walk = json_walk(span); json_walk_next(&walk);) visits a list's items or an
 * object's members, and nothing of any other value. */
typedef struct {
    JsonSpan key; /* with its quotes; absent in a list */
    JsonSpan value;
    int index;
    const char *next;
    const char *end;
    bool keyed;
} JsonWalk;

JsonWalk json_walk(JsonSpan span);
bool json_walk_next(JsonWalk *walk);

/* O(its bytes). */
int json_span_count(JsonSpan span);

/* A member to pick out of an object; `value` stays absent if the object lacks it. */
typedef struct {
    const char *key;
    JsonSpan *value;
} JsonField;

/* Fails unless the span is an object. Other members are passed over. */
bool json_span_fields(JsonSpan span, const JsonField *fields, int count, Error *error);

/* The same, and gives the key of the first other member, or an absent span. */
bool json_span_known_fields(JsonSpan span, const JsonField *fields, int count, JsonSpan *unknown,
                            Error *error);

/* These fail if the value is absent or of another type. The caller adds the place. */
bool json_span_list(JsonSpan span, Error *error);
bool json_span_number(JsonSpan span, double *number, Error *error);
bool json_span_int(JsonSpan span, int least, int most, int *number, Error *error);
bool json_span_flag(JsonSpan span, bool *flag, Error *error);

/* Release with free(). */
char *json_span_string(JsonSpan span, Error *error);

#endif
