/* Writes JSON as it goes, so that millions of values need no tree. Start with {.stream = ...}.
 * `key` is NULL inside a list and at the top. Whoever closes the stream checks it for errors. */
#ifndef SLBR_FORMAT_JSON_H
#define SLBR_FORMAT_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "base/limits.h"
#include "base/statistics.h"

typedef struct {
    FILE *stream;
    int depth;
    int flat_from; /* the depth from which all stands on one line, or 0 */
    bool started;  /* the innermost container has an item */
    char closers[LIMIT_NESTING];
} JsonWriter;

/* `opening` is '{' or '['. The first puts each item on a line, the second all on one. */
void json_begin(JsonWriter *json, const char *key, char opening);
void json_begin_flat(JsonWriter *json, const char *key, char opening);
void json_end(JsonWriter *json);

/* A number reads back exactly. One that is not finite, and a NULL text, are null. */
void json_put_number(JsonWriter *json, const char *key, double value);
void json_put_whole(JsonWriter *json, const char *key, uint64_t value);
void json_put_text(JsonWriter *json, const char *key, const char *text);
void json_put_flag(JsonWriter *json, const char *key, bool flag);
void json_put_ints(JsonWriter *json, const char *key, const int *values, int count);
void json_put_numbers(JsonWriter *json, const char *key, const double *values, int count);

/* {"mean": ..., "ci95": [low, high]} */
void json_put_estimate(JsonWriter *json, const char *key, Estimate estimate);

#endif
