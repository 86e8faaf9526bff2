/* What a session needs of each kind of study. */
#ifndef SLBR_SESSION_RESULT_KIND_H
#define SLBR_SESSION_RESULT_KIND_H

#include "format/json.h"
#include "read/json_span.h"
#include "session/result.h"

/* The study's own JSON. */
void result_to_json(JsonWriter *json, const char *key, const Result *result);

/* Trusts nothing. */
const Result *result_from_json(const char *kind_name, JsonSpan json, const Instance *made_for,
                               Error *error);

/* Whether both say the same of the same instance. False if memory runs out. */
bool result_equals(const Result *a, const Result *b);

#endif
